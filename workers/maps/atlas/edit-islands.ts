import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { faceOf } from '../../mesh/surface.js';
import { splitAlong } from './chart.js';
import { cornerUvsOf, piecesOf } from './corner-uvs.js';
import { islandOf, type Island } from './island.js';
import { checkSpacing } from './options.js';
import { packIslands, type Spacing } from './packing/pack.js';
import { roundedIsland } from './rounding.js';
import { uvSeams } from './seams/user-edges.js';
import { collidingIslands, isOneToOne } from './validity.js';

function islandsOfPiece(piece: Piece, cornerUvs: Float64Array): Island[] {
  return splitAlong(piece, uvSeams(piece, cornerUvs)).map((part) => {
    const uvs = new Float64Array(2 * part.vertexCount);
    for (let h = 0; h < part.triangles.length; h++) {
      const corner = piece.sourceCorners[3 * part.faces[faceOf(h)] + (h % 3)];
      uvs[2 * part.triangles[h]] = cornerUvs[2 * corner];
      uvs[2 * part.triangles[h] + 1] = cornerUvs[2 * corner + 1];
    }
    if (!uvs.every(Number.isFinite))
      throw new HoloformError('bad-input', 'Some faces have no UVs. Unwrap the mesh first.');
    return islandOf(part, uvs);
  });
}

function islandsByPiece(mesh: RepairedMesh, cornerUvs: Float64Array): Island[][] {
  return piecesOf(mesh).map((piece) => islandsOfPiece(piece, cornerUvs));
}

/** The island of each of the file's polygons: -1 for one without area. Islands are the faces that are joined in UV. */
export function findIslands(mesh: RepairedMesh, cornerUvs: Float64Array): { faceIslands: Int32Array; count: number } {
  const faceIslands = new Int32Array(mesh.source.faceStarts.length - 1).fill(-1);
  let count = 0;
  for (const piece of piecesOf(mesh)) {
    for (const { faces } of splitAlong(piece, uvSeams(piece, cornerUvs))) {
      for (const face of faces) faceIslands[piece.sourceFaces[face]] = count;
      count++;
    }
  }
  return { faceIslands, count };
}

/** An island that the user has mirrored as a whole covers nothing twice. */
function coversNothingTwice(island: Island): boolean {
  return isOneToOne(island) || isOneToOne({ ...island, uvs: island.uvs.map((value, at) => (at % 2 ? value : -value)) });
}

/** The islands, numbered as by `findIslands`, that fold, or that touch themselves or another. Exact. */
export function overlappingIslands(mesh: RepairedMesh, cornerUvs: Float64Array): number[] {
  const islands = islandsByPiece(mesh, cornerUvs).flat();
  const collides = collidingIslands(islands);
  return [...islands.keys()].filter((i) => collides[i] === 1 || !coversNothingTwice(islands[i]));
}

/** Packs the islands as they are: each keeps its shape, and its size beside the others. */
export function repackIslands(
  mesh: RepairedMesh,
  cornerUvs: Float64Array,
  spacing: Spacing,
  context: Context,
): Float64Array {
  checkSpacing(spacing);
  const packed = packIslands(islandsByPiece(mesh, cornerUvs), spacing, context);
  return cornerUvsOf(
    mesh,
    packed.map((islands) => islands.map((island) => (isOneToOne(island) && roundedIsland(island)) || island)),
  );
}
