import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { sourceCornerUvs } from '../../mesh/repair/corner-uvs.js';
import type { Island } from './island.js';

/** Duplicate and back-side faces get room of their own, so the atlas treats them as pieces. */
export function piecesOf(mesh: RepairedMesh): Piece[] {
  return [...mesh.pieces, ...mesh.duplicates];
}

/** From the islands of each of `piecesOf` to u, v for each corner of the file. */
export function cornerUvsOf(mesh: RepairedMesh, islands: Island[][]): Float64Array {
  const byHalfedge = piecesOf(mesh).map((piece, i) => {
    const halfedgeUvs = new Float64Array(2 * piece.triangles.length);
    for (const { faces, triangles, uvs } of islands[i]) {
      for (let h = 0; h < triangles.length; h++) {
        const at = 2 * (3 * faces[(h / 3) | 0] + (h % 3));
        halfedgeUvs[at] = uvs[2 * triangles[h]];
        halfedgeUvs[at + 1] = uvs[2 * triangles[h] + 1];
      }
    }
    return halfedgeUvs;
  });
  return sourceCornerUvs(mesh, byHalfedge.slice(0, mesh.pieces.length), byHalfedge.slice(mesh.pieces.length));
}
