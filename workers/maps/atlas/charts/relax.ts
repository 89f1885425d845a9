import type { Context } from '../../../core/context.js';
import type { CholeskyFactor } from '../../../linalg/cholesky.js';
import { faceArea } from '../../../mesh/metric.js';
import type { Surface } from '../../../mesh/surface.js';
import { minimize, type Objective } from '../minimize.js';

export const FLATTEN_STAGE = 'Flattening the charts';

/** The weight of the squared log of the area ratio, beside the ratio of the stretches. */
const AREA_WEIGHT = 0.3;
/** The stretch ratio has a kink at 1, which is rounded off over this width. */
const ROUNDING = 0.01;
/** Of the mean distortion, a step must gain this much. */
const TOLERANCE = 5e-6;

/**
 * The mean over the surface of 2|b| / √det + weight (ln det)², where z -> az + b z̄ is the map on a triangle and
 * det = |a|² - |b|². The first term is the ratio of the stretches less 1, to first order. Both grow without bound as a
 * triangle collapses.
 */
class Distortion implements Objective {
  readonly firstStep: number;
  private readonly triangles: Int32Array;
  /** For each triangle, laid with its first side l along x and its apex at (x, y): 1/l, x/l, 1/y, share of the area. */
  private readonly frames: Float64Array;
  private readonly factor: CholeskyFactor;
  private readonly context: Context;

  constructor({ triangles, lengths }: Surface, factor: CholeskyFactor, context: Context) {
    this.triangles = triangles;
    this.factor = factor;
    this.context = context;
    const frames = (this.frames = new Float64Array((4 * triangles.length) / 3));
    let total = 0;
    for (let f = 0; 3 * f < triangles.length; f++) {
      const base = lengths[3 * f];
      const area = faceArea(lengths, f);
      frames[4 * f] = 1 / base;
      frames[4 * f + 1] = (base ** 2 + lengths[3 * f + 2] ** 2 - lengths[3 * f + 1] ** 2) / (2 * base ** 2);
      frames[4 * f + 2] = base / (2 * area);
      total += frames[4 * f + 3] = area;
    }
    for (let at = 3; at < frames.length; at += 4) frames[at] /= total;
    this.firstStep = total * ROUNDING;
  }

  precondition(vector: Float64Array): void {
    this.context.progress(FLATTEN_STAGE);
    this.factor.solve(vector, 2);
  }

  evaluate(uvs: Float64Array, gradient: Float64Array): number {
    const { triangles, frames } = this;
    gradient.fill(0);
    let sum = 0;
    for (let h = 0, at = 0; h < triangles.length; h += 3, at += 4) {
      const i = 2 * triangles[h];
      const j = 2 * triangles[h + 1];
      const k = 2 * triangles[h + 2];
      const along = frames[at];
      const foot = frames[at + 1];
      const across = frames[at + 2];
      const share = frames[at + 3];
      const sideU = uvs[j] - uvs[i];
      const sideV = uvs[j + 1] - uvs[i + 1];
      const ux = sideU * along;
      const vx = sideV * along;
      const uy = (uvs[k] - uvs[i] - foot * sideU) * across;
      const vy = (uvs[k + 1] - uvs[i + 1] - foot * sideV) * across;
      const det = ux * vy - uy * vx;
      if (!(det > 0)) return Infinity;
      const real = ux - vy;
      const imaginary = vx + uy;
      const shear = (real * real + imaginary * imaginary) / det;
      const angle = Math.sqrt(shear + ROUNDING * ROUNDING);
      const log = Math.log(det);
      sum += share * (angle + AREA_WEIGHT * log * log);

      const byShear = share / (angle * det);
      const byDet = (share * 2 * AREA_WEIGHT * log) / det - (byShear * shear) / 2;
      const apexU = (byShear * imaginary - byDet * vx) * across;
      const apexV = (byDet * ux - byShear * real) * across;
      const headU = (byShear * real + byDet * vy) * along - foot * apexU;
      const headV = (byShear * imaginary - byDet * uy) * along - foot * apexV;
      gradient[i] -= headU + apexU;
      gradient[i + 1] -= headV + apexV;
      gradient[j] += headU;
      gradient[j + 1] += headV;
      gradient[k] += apexU;
      gradient[k + 1] += apexV;
    }
    return sum;
  }
}

/**
 * On coarse triangles the conformal map's angles are right only on average. This lowers their error, and that of the
 * areas, directly and in place. No triangle may be flipped at the start, and none is at the end.
 */
export function relax(
  surface: Surface,
  map: { uvs: Float64Array; factor: CholeskyFactor },
  steps: number,
  context: Context,
): void {
  minimize(new Distortion(surface, map.factor, context), map.uvs, steps, TOLERANCE);
}
