import { boundaryLoops, type Connectivity } from '../../mesh/surface.js';

/** Triangles that are joined in the plane. */
export interface Island extends Connectivity {
  /** The piece's triangle for each triangle. */
  faces: Int32Array;
  /** u, v for each vertex. */
  uvs: Float64Array;
  /** The vertices of each boundary, with the island on their left. */
  loops: Int32Array[];
}

export function islandOf(mesh: Connectivity & { faces: Int32Array }, uvs: Float64Array): Island {
  const { vertexCount, triangles, twins, faces } = mesh;
  return {
    vertexCount,
    triangles,
    twins,
    faces,
    uvs,
    loops: boundaryLoops(mesh).map((loop) => loop.map((h) => triangles[h])),
  };
}

/** Positive where the three points turn counter-clockwise. */
export function doubleArea(uvs: Float64Array, a: number, b: number, c: number): number {
  return (
    (uvs[2 * b] - uvs[2 * a]) * (uvs[2 * c + 1] - uvs[2 * a + 1]) -
    (uvs[2 * b + 1] - uvs[2 * a + 1]) * (uvs[2 * c] - uvs[2 * a])
  );
}

/** Positive for a counter-clockwise loop. */
export function loopArea(uvs: Float64Array, loop: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 2; i < loop.length; i++) sum += doubleArea(uvs, loop[0], loop[i - 1], loop[i]);
  return sum / 2;
}

/** Folded triangles count too. */
export function coveredArea(uvs: Float64Array, triangles: Int32Array): number {
  let sum = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    sum += Math.abs(doubleArea(uvs, triangles[h], triangles[h + 1], triangles[h + 2]));
  }
  return sum / 2;
}

export function sortedByPlace(uvs: Float64Array, points: Iterable<number>): number[] {
  return [...points].sort((a, b) => uvs[2 * a] - uvs[2 * b] || uvs[2 * a + 1] - uvs[2 * b + 1]);
}

/** Andrew's monotone chain, counter-clockwise, on points that are `sortedByPlace`. */
export function convexHull(uvs: Float64Array, sorted: number[]): number[] {
  const hull: number[] = [];
  for (let i = 0, floor = 1; i < 2 * sorted.length - 1; i++) {
    if (i === sorted.length) floor = hull.length;
    const point = sorted[i < sorted.length ? i : 2 * sorted.length - 2 - i];
    while (hull.length > floor && doubleArea(uvs, hull[hull.length - 2], hull[hull.length - 1], point) <= 0) hull.pop();
    hull.push(point);
  }
  if (hull.length > 1) hull.pop();
  return hull;
}

/** The least u and v, and then the greatest. */
export function boundsOf(uvs: Float64Array): [number, number, number, number] {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < uvs.length; at += 2) {
    left = Math.min(left, uvs[at]);
    right = Math.max(right, uvs[at]);
    bottom = Math.min(bottom, uvs[at + 1]);
    top = Math.max(top, uvs[at + 1]);
  }
  return [left, bottom, right, top];
}

/** Scale and turn about the origin, and then shift. */
export interface Pose {
  x: number;
  y: number;
  angle: number;
}

export function posed(uvs: Float64Array, { x, y, angle }: Pose, scale = 1): Float64Array {
  const cos = scale * Math.cos(angle);
  const sin = scale * Math.sin(angle);
  const moved = new Float64Array(uvs.length);
  for (let at = 0; at < uvs.length; at += 2) {
    moved[at] = cos * uvs[at] - sin * uvs[at + 1] + x;
    moved[at + 1] = sin * uvs[at] + cos * uvs[at + 1] + y;
  }
  return moved;
}
