import type { Context } from '../../core/context.js';
import type { RepairedMesh } from '../../mesh/piece.js';
import { sourceCornerUvs } from '../../mesh/repair/corner-uvs.js';
import type { Island } from './island.js';
import { packIslands, type Spacing } from './packing/pack.js';
import { isOneToOne } from './validity.js';

export function placeIslands(islands: Island[][], spacing: Spacing, context: Context): Island[][] {
  const packed = packIslands(islands.flat(), spacing, context);
  let i = 0;
  return islands.map((list) =>
    list.map((island) => {
      const uvs = packed[i++];
      for (const grid of [1e7, 1e10]) {
        const r = { ...island, uvs: uvs.map((x) => Math.round(x * grid) / grid) };
        if (isOneToOne(r)) return r;
        if (process.env.DBG) console.log('grid fails', grid);
      }
      return { ...island, uvs };
    }),
  );
}

/** From the islands of each piece, and then of each piece of duplicates, to u, v for each corner of the file. */
export function cornerUvsOf(mesh: RepairedMesh, islands: Island[][]): Float64Array {
  const byHalfedge = [...mesh.pieces, ...mesh.duplicates].map((piece, i) => {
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
