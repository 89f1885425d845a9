// What the window draws. Triangles share no corners, so that UVs may jump and creases stay sharp. Corner 3t + k of
// triangle t also names the edge from it to the triangle's next corner. Triangles come in the order of a space-filling
// curve, so a run of them is a compact patch, and a tree of boxes over them needs no sorting.

import type { LayoutKind } from '../maps/layout.js';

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

export type Heat = 'angle' | 'area';

/** The ends of the heat maps' scales: a ratio of stretches, and a power of two. An atlas is held to a finer one. */
export function heatRanges(layout: LayoutKind): Record<Heat, [number, number]> {
  return layout === 'atlas' ? { angle: [1, 1.2], area: [-1, 1] } : { angle: [1, 1.4], area: [-4, 4] };
}
