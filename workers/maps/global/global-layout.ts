import type { Context } from '../../core/context.js';
import type { ConformalStructure } from '../../forms/structure.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { sourceCornerUvs } from '../../mesh/repair/corner-uvs.js';
import type { Layout, PieceLayout } from '../layout.js';
import { arrange } from './arrange.js';
import { mapPiece, preparePiece, type PieceMap } from './piece-map.js';
import { pieceRequests, type GlobalLayoutOptions, type PieceRequest } from './requests.js';
import { shortfalls } from './shortfalls.js';

/** The conformal structure of one of the mesh's pieces. Coefficients refer to its basis. */
export type StructureOf = (pieceIndex: number) => ConformalStructure;

/** One conformal map for each piece, cut only as far as its topology demands; see docs/method/global-map.md. */
export function globalLayout(
  mesh: RepairedMesh,
  options: GlobalLayoutOptions,
  structureOf: StructureOf,
  context: Context,
): Layout {
  const requests = pieceRequests(mesh, options);
  const maps = mesh.pieces.map((piece, i) => {
    const prepared = preparePiece(piece, requests[i], () => structureOf(i), context);
    return mapPiece(prepared, requests[i], context);
  });
  return layoutOfMaps(mesh, requests, maps, context);
}

/** Puts the pieces' maps side by side, and warns where they fall short of their requests. */
export function layoutOfMaps(mesh: RepairedMesh, requests: PieceRequest[], maps: PieceMap[], context: Context): Layout {
  for (const message of shortfalls(mesh, requests, maps)) context.warn(message);
  const placed = arrange(
    maps.map(({ map }) => map),
    requests[0].tileArea !== undefined,
  );
  const cornerUvs = sourceCornerUvs(
    mesh,
    placed.map((whole) => [whole]),
  );
  return { cornerUvs, pieces: maps.map((map, i) => report(mesh.pieces[i], map)) };
}

function report({ sourceVertices }: Piece, { zeros, punctures, coefficients }: PieceMap): PieceLayout {
  return {
    zeros: zeros.map(({ vertex, order }) => ({ vertex: sourceVertices[vertex], order })),
    punctures: punctures.map((vertex) => sourceVertices[vertex]),
    ...(coefficients && { coefficients }),
  };
}
