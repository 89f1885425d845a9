// What the window draws. Triangles share no corners, so that UVs may jump and creases stay sharp. Corner 3t + k of
// triangle t also names the edge from it to the triangle's next corner. Triangles come in the order of a space-filling
// curve, so a run of them is a compact patch, and a tree of boxes over them needs no sorting.

export { moveUv, type Similarity } from '../jobs/project/similarity.js';

export interface Body {
  /** x, y, z for each corner, within the unit ball. */
  positions: Float32Array;
  /**
   * For each corner its normal, at any length, and a fourth number: how open to the light it lies, from 0 to 255, plus
   * 256 times a bit for each of the triangle's edges that is an edge of the file's polygon.
   */
  normals: Int16Array;
}

export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** The ends of the two heat maps' scales. The angle's is a ratio of stretches, the area's a power of two. */
export const HEAT_RANGES = { angle: [1, 1.4], area: [-2, 2] } as const;

export type Heat = keyof typeof HEAT_RANGES;
