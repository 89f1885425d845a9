import { bucketByKey } from '../../../core/buckets.js';
import { faceArea } from '../../../mesh/metric.js';
import { faceOf, next, previous, type Connectivity, type Surface } from '../../../mesh/surface.js';
import { doubleArea } from '../island.js';

/** A triangle is crushed under this share of the area that its shape and the size of its image call for. */
const CRUSHED = 0.1;
/** A push overshoots by this factor, so that the pushes of the neighbours do not undo it at once. */
const OVERSHOOT = 3;
const PUSHES_EACH = 500;

/** The least doubled area that a triangle may have, given the sum of the squares of its sides in the plane. */
type AreaFloor = (face: number, squares: number) => number;

function squaredSides(uvs: Float64Array, a: number, b: number, c: number): number {
  let sum = 0;
  for (let k = 0; k < 2; k++) {
    const p = uvs[2 * b + k] - uvs[2 * a + k];
    const q = uvs[2 * c + k] - uvs[2 * a + k];
    sum += p * p + q * q + (p - q) * (p - q);
  }
  return sum;
}

/**
 * Opens the triangles that lie under their floor, in place, each by the least move of its corners, and then any
 * neighbour that the move has crushed. It gives up after a number of pushes, so the caller must check the result.
 */
export function openTriangles({ vertexCount, triangles }: Connectivity, uvs: Float64Array, floorOf: AreaFloor): void {
  // The multiple of the doubled area's gradient that would open the triangle; 0 where it is open.
  const pushOf = (f: number): number => {
    const squares = squaredSides(uvs, triangles[3 * f], triangles[3 * f + 1], triangles[3 * f + 2]);
    const area = doubleArea(uvs, triangles[3 * f], triangles[3 * f + 1], triangles[3 * f + 2]);
    const floor = floorOf(f, squares);
    return area < floor ? (OVERSHOOT * floor - area) / squares : 0;
  };
  const pending: number[] = [];
  for (let f = 0; 3 * f < triangles.length; f++) if (pushOf(f) > 0) pending.push(f);
  if (pending.length === 0) return;

  const { starts, items } = bucketByKey(triangles, vertexCount);
  const isPending = new Uint8Array(triangles.length / 3);
  for (const f of pending) isPending[f] = 1;
  const limit = Math.min(PUSHES_EACH * pending.length, PUSHES_EACH + triangles.length);
  const moves = new Float64Array(6);
  for (let i = 0; i < pending.length && i < limit; i++) {
    const f = pending[i];
    const push = pushOf(f);
    isPending[f] = 0;
    // The gradient at a corner is the opposite side, turned.
    for (let k = 0; k < 3; k++) {
      const from = 2 * triangles[next(3 * f + k)];
      const to = 2 * triangles[previous(3 * f + k)];
      moves[2 * k] = push * (uvs[from + 1] - uvs[to + 1]);
      moves[2 * k + 1] = push * (uvs[to] - uvs[from]);
    }
    for (let at = 0; at < 6; at++) uvs[2 * triangles[3 * f + (at >> 1)] + (at & 1)] += moves[at];
    for (let h = 3 * f; h < 3 * f + 3; h++) {
      for (let at = starts[triangles[h]]; at < starts[triangles[h] + 1]; at++) {
        const other = faceOf(items[at]);
        if (isPending[other] || !(pushOf(other) > 0)) continue;
        isPending[other] = 1;
        pending.push(other);
      }
    }
  }
}

/** The folds of a conformal map are few and shallow, so this mostly ends with none. */
export function openCrushed(surface: Surface, uvs: Float64Array): void {
  const { lengths } = surface;
  openTriangles(surface, uvs, (f, squares) => {
    const ownSquares = lengths[3 * f] ** 2 + lengths[3 * f + 1] ** 2 + lengths[3 * f + 2] ** 2;
    return (CRUSHED * 2 * faceArea(lengths, f) * squares) / ownSquares;
  });
}
