import type { Context } from '../../core/context.js';
import { factorize } from '../../linalg/cholesky.js';
import { doubleCover } from '../../mesh/double-cover.js';
import { IntrinsicTriangulation } from '../../mesh/intrinsic-triangulation.js';
import { laplacian } from '../../mesh/laplacian.js';
import { angleDefects, cotanWeights, vertexAreas } from '../../mesh/metric.js';
import type { Surface } from '../../mesh/surface.js';

export const PROFILE_LENGTH = 32;

/**
 * The logarithmic scale u that would spread the curvature K evenly over the area, L u = K - mean K, is high on limbs
 * and low on the body. This gives its means over equal shares of the area, from low to high, about a mean of 0.
 *
 * It depends on the metric alone, and noise barely moves it, since curvature that cancels nearby has no reach. It is
 * not a conformal invariant, which is why it can tell spheres apart.
 */
export function curvatureProfile(surface: Surface, context: Context): number[] {
  const intrinsic = new IntrinsicTriangulation(surface.twins.includes(-1) ? doubleCover(surface) : surface);
  intrinsic.makeDelaunay(context);
  const closed = intrinsic.surface();
  const areas = vertexAreas(closed);
  const defects = angleDefects(closed);
  const meanCurvature = total(defects) / total(areas);
  const scales = defects.map((defect, v) => (v === 0 ? 0 : defect - meanCurvature * areas[v]));
  factorize(laplacian(closed, cotanWeights(closed), [0]), context).solve(scales);

  const means = meansByShare(scales, areas);
  const mean = total(means) / PROFILE_LENGTH;
  return Array.from(means, (value) => value - mean);
}

function meansByShare(values: Float64Array, areas: Float64Array): Float64Array {
  const order = Int32Array.from(values.keys()).sort((u, v) => values[u] - values[v]);
  const shareArea = total(areas) / PROFILE_LENGTH;
  const means = new Float64Array(PROFILE_LENGTH);
  let from = 0;
  for (const v of order) {
    const to = from + areas[v] / shareArea;
    for (let share = Math.floor(from); share < Math.min(to, PROFILE_LENGTH); share++) {
      means[share] += values[v] * (Math.min(to, share + 1) - Math.max(from, share));
    }
    from = to;
  }
  return means;
}

function total(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}
