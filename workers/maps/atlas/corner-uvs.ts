import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { sourceCornerUvs } from '../../mesh/repair/corner-uvs.js';
import type { Island } from './island.js';

/** Duplicate and back-side faces get room of their own, so the atlas treats them as pieces. */
export function piecesOf(mesh: RepairedMesh): Piece[] {
  return [...mesh.pieces, ...mesh.duplicates];
}

/** From the islands of each of `piecesOf` to u, v for each corner of the file. */
export function cornerUvsOf(mesh: RepairedMesh, islands: Island[][]): Float64Array {
  return sourceCornerUvs(mesh, islands.slice(0, mesh.pieces.length), islands.slice(mesh.pieces.length));
}
