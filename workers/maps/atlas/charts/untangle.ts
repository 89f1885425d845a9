import { bucketByKey } from '../../../core/buckets.js';
import { faceArea } from '../../../mesh/metric.js';
import { faceOf, next, previous, type Surface } from '../../../mesh/surface.js';
import { doubleArea } from '../island.js';

/** A triangle is crushed under this share of the area that its shape and the size of its image call for. */
const CRUSHED = 0.1;
const RESTORED = 0.3;
const PUSHES_EACH = 500;

/**
 * Opens folded and crushed triangles in place, each by the least move of its corners, and then any neighbour that the
 * move has crushed. Folds of a conformal map are few and shallow, so this nearly always ends with none.
 */
export function untangle({ vertexCount, triangles, lengths }: Surface, uvs: Float64Array): void {
  const sideOf = (h: number, axis: number): number => uvs[2 * triangles[next(h)] + axis] - uvs[2 * triangles[h] + axis];
  const imageSquares = (f: number): number => {
    let sum = 0;
    for (let h = 3 * f; h < 3 * f + 3; h++) sum += sideOf(h, 0) ** 2 + sideOf(h, 1) ** 2;
    return sum;
  };
  const areaOf = (f: number): number => doubleArea(uvs, triangles[3 * f], triangles[3 * f + 1], triangles[3 * f + 2]);
  const dueArea = (f: number): number =>
    (2 * faceArea(lengths, f) * imageSquares(f)) /
    (lengths[3 * f] ** 2 + lengths[3 * f + 1] ** 2 + lengths[3 * f + 2] ** 2);

  const pending: number[] = [];
  for (let f = 0; 3 * f < triangles.length; f++) if (areaOf(f) < CRUSHED * dueArea(f)) pending.push(f);
  if (pending.length === 0) return;
  const { starts, items } = bucketByKey(triangles, vertexCount);
  const isPending = new Uint8Array(triangles.length / 3);
  for (const f of pending) isPending[f] = 1;
  const limit = Math.min(PUSHES_EACH * pending.length, PUSHES_EACH + triangles.length);
  const normals = new Float64Array(6);
  for (let i = 0; i < pending.length && i < limit; i++) {
    const f = pending[i];
    isPending[f] = 0;
    if (areaOf(f) >= CRUSHED * dueArea(f)) continue;
    // The gradient of the doubled area at a corner is the opposite side, turned.
    const push = (RESTORED * dueArea(f) - areaOf(f)) / imageSquares(f);
    for (let k = 0; k < 3; k++) {
      normals[2 * k] = -sideOf(3 * f + k, 1);
      normals[2 * k + 1] = sideOf(3 * f + k, 0);
    }
    for (let k = 0; k < 3; k++) {
      const vertex = triangles[previous(3 * f + k)];
      uvs[2 * vertex] += push * normals[2 * k];
      uvs[2 * vertex + 1] += push * normals[2 * k + 1];
    }
    for (let h = 3 * f; h < 3 * f + 3; h++) {
      for (let at = starts[triangles[h]]; at < starts[triangles[h] + 1]; at++) {
        const other = faceOf(items[at]);
        if (isPending[other] || areaOf(other) >= CRUSHED * dueArea(other)) continue;
        isPending[other] = 1;
        pending.push(other);
      }
    }
  }
}
