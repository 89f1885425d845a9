import type { Context } from '../../core/context.js';
import { cornerAngle } from '../../mesh/metric.js';
import { next, previous, type Surface } from '../../mesh/surface.js';

/** The residual that is left, as a share of the first. */
const ACCURACY = 1e-9;
const STEPS_PER_ROOT_OF_SIZE = 40;

/**
 * Floater's mean value weights: each inner vertex's share for the head of each halfedge that leaves it. They are
 * positive and sum to 1, and they keep a flat mesh as it is. Halfedges that leave the boundary get 0.
 */
export function meanValueWeights({ vertexCount, triangles, twins, lengths }: Surface): Float64Array {
  const weights = new Float64Array(triangles.length);
  const sums = new Float64Array(vertexCount);
  for (let h = 0; h < triangles.length; h++) {
    const tangent = Math.tan(cornerAngle(lengths, h) / 2);
    const following = twins[previous(h)];
    weights[h] += tangent / lengths[h];
    if (following >= 0) weights[following] += tangent / lengths[following];
    sums[triangles[h]] += twins[h] < 0 ? Infinity : tangent / lengths[h] + tangent / lengths[previous(h)];
  }
  return weights.map((weight, h) => weight / sums[triangles[h]]);
}

/**
 * One coordinate of Floater's embedding: each inner vertex is its neighbours' weighted mean, and the boundary has the
 * given values, which are 0 inside. The weights are not symmetric, so this is van der Vorst's BiCGSTAB.
 */
export function embedInterior(
  mesh: Surface,
  weights: Float64Array,
  boundary: Float64Array,
  context: Context,
): Float64Array {
  const size = mesh.vertexCount;
  const heads = mesh.triangles.map((_, h) => mesh.triangles[next(h)]);
  const setOffsetsFromMean = (offsets: Float64Array, values: Float64Array): void => {
    offsets.fill(0);
    for (let h = 0; h < heads.length; h++) {
      offsets[mesh.triangles[h]] += weights[h] * (values[mesh.triangles[h]] - values[heads[h]]);
    }
  };

  const x = boundary.slice();
  const [residual, direction, moved, smoothed] = [0, 1, 2, 3].map(() => new Float64Array(size));
  setOffsetsFromMean(moved, x);
  addScaled(residual, -1, moved);
  direction.set(residual);
  const shadow = residual.slice();
  const goal = ACCURACY ** 2 * inner(residual, residual);
  const stepLimit = STEPS_PER_ROOT_OF_SIZE * Math.sqrt(size);
  for (let step = 0, rho = inner(shadow, residual); step < stepLimit; step++) {
    if (inner(residual, residual) <= goal) return x;
    context.progress('Flattening a sliced handle');
    setOffsetsFromMean(moved, direction);
    const alpha = rho / inner(shadow, moved);
    if (!Number.isFinite(alpha)) break;
    addScaled(x, alpha, direction);
    addScaled(residual, -alpha, moved);
    setOffsetsFromMean(smoothed, residual);
    const omega = inner(smoothed, residual) / inner(smoothed, smoothed) || 0;
    addScaled(x, omega, residual);
    addScaled(residual, -omega, smoothed);
    const earlierRho = rho;
    rho = inner(shadow, residual);
    const beta = (rho / earlierRho) * (alpha / omega);
    for (let v = 0; v < size; v++) direction[v] = residual[v] + beta * (direction[v] - omega * moved[v]);
  }
  // Any inner values give the same periods, so the diffusion only has further to go.
  context.warn(
    "Floater's embedding of a handle did not settle, so its diffusion starts from the boundary values alone.",
  );
  return boundary;
}

function inner(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < first.length; i++) sum += first[i] * second[i];
  return sum;
}

function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}
