import type { CutMesh } from '../mesh/cut.js';
import { previous, type Connectivity } from '../mesh/surface.js';

/** A map of a surface to the plane, which jumps across the seams of the cut. */
export interface FlatMap {
  cut: CutMesh;
  /** u, v for each vertex of the cut mesh. */
  uvs: Float64Array;
}

export interface Box {
  u: number;
  v: number;
  width: number;
  height: number;
}

export function boxOf(uvs: Float64Array): Box {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let i = 0; i < uvs.length; i += 2) {
    if (uvs[i] < left) left = uvs[i];
    if (uvs[i] > right) right = uvs[i];
    if (uvs[i + 1] < bottom) bottom = uvs[i + 1];
    if (uvs[i + 1] > top) top = uvs[i + 1];
  }
  return { u: left, v: bottom, width: right - left, height: top - bottom };
}

export function signedArea({ cut: { triangles }, uvs }: FlatMap, face: number): number {
  const a = 2 * triangles[3 * face];
  const b = 2 * triangles[3 * face + 1];
  const c = 2 * triangles[3 * face + 2];
  return ((uvs[b] - uvs[a]) * (uvs[c + 1] - uvs[a + 1]) - (uvs[b + 1] - uvs[a + 1]) * (uvs[c] - uvs[a])) / 2;
}

/** The sum of the squares of a triangle's sides in the plane. */
export function squaredSides({ cut: { triangles }, uvs }: FlatMap, face: number): number {
  const a = 2 * triangles[3 * face];
  const b = 2 * triangles[3 * face + 1];
  const c = 2 * triangles[3 * face + 2];
  return squaredDistance(uvs, a, b) + squaredDistance(uvs, b, c) + squaredDistance(uvs, c, a);
}

function squaredDistance(uvs: Float64Array, from: number, to: number): number {
  const u = uvs[to] - uvs[from];
  const v = uvs[to + 1] - uvs[from + 1];
  return u * u + v * v;
}

/** Counts a place as often as it is covered. */
export function flatArea(map: FlatMap): number {
  let area = 0;
  for (let f = 0; f < map.cut.triangles.length / 3; f++) area += signedArea(map, f);
  return area;
}

/** Multiplies every point, as a complex number, by re + i im. In place. */
export function multiplyPoints(uvs: Float64Array, re: number, im: number): void {
  for (let i = 0; i < uvs.length; i += 2) {
    const u = uvs[i];
    uvs[i] = re * u - im * uvs[i + 1];
    uvs[i + 1] = im * u + re * uvs[i + 1];
  }
}

/** The halfedges that leave a vertex, counter-clockwise from its entry in `outgoingHalfedges`. */
export function fanFrom({ twins }: Connectivity, first: number): number[] {
  const fan = [first];
  for (let h = twins[previous(first)]; h >= 0 && h !== first; h = twins[previous(h)]) fan.push(h);
  return fan;
}

/** Moves all copies of the fan's vertex alike, so that every seam keeps its jump. */
export function moveVertex({ cut, uvs }: FlatMap, fan: number[], du: number, dv: number): void {
  for (const copy of new Set(fan.map((h) => cut.triangles[h]))) {
    uvs[2 * copy] += du;
    uvs[2 * copy + 1] += dv;
  }
}
