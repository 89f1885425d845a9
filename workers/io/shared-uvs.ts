import { FloatList, IntList } from './number-list.js';

export interface SharedUvs {
  /** u, v for each distinct point. */
  uvs: Float64Array;
  /** The point at each corner; -1 where the corner has no finite UVs. */
  indices: Int32Array;
}

/** Keeps the search linear at a vertex where thousands of islands meet. */
const LONGEST_SEARCH = 64;

/** Corners of one vertex that have equal UVs share a point, so that other programs see islands and not loose faces. */
export function shareUvs(corners: Int32Array, vertexCount: number, cornerUvs: Float64Array): SharedUvs {
  const indices = new Int32Array(corners.length).fill(-1);
  const latestAt = new Int32Array(vertexCount).fill(-1);
  const earlier = new IntList();
  const uvs = new FloatList();
  for (let c = 0; c < corners.length; c++) {
    const u = cornerUvs[2 * c];
    const v = cornerUvs[2 * c + 1];
    if (!Number.isFinite(u + v)) continue;
    let point = latestAt[corners[c]];
    for (let tries = 1; point >= 0 && (uvs.items[2 * point] !== u || uvs.items[2 * point + 1] !== v); tries++) {
      point = tries < LONGEST_SEARCH ? earlier.items[point] : -1;
    }
    if (point < 0) {
      point = earlier.length;
      earlier.push(latestAt[corners[c]]);
      latestAt[corners[c]] = point;
      uvs.push(u);
      uvs.push(v);
    }
    indices[c] = point;
  }
  return { uvs: uvs.items.subarray(0, uvs.length), indices };
}
