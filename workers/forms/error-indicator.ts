import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Context } from '../core/context.js';
import { seededRandom } from '../core/random.js';
import { cotanWeights } from '../mesh/metric.js';
import type { Surface } from '../mesh/surface.js';
import { combineForms, type HarmonicForms } from './harmonic.js';
import { hodgeStar } from './hodge-star.js';
import type { Periods } from './period-matrix.js';

const MAX_PROBES = 8;

/**
 * Where the error is. Let α be a harmonic form of the mesh, and β the one with the periods that *α should have. On
 * the true surface they would be equal; on the mesh ∫ |*α - β|² is the sum of both forms' excess energies, and each
 * face has its share of that. Returns those shares, summed over a few forms and up to a common factor.
 */
export function faceErrors(surface: Surface, solution: HarmonicForms & Periods, context: Context): Float64Array {
  const weights = cotanWeights(surface);
  const errors = new Float64Array(weights.length / 3);
  for (const periods of worstForms(solution)) {
    context.progress('Finding where the error is');
    const alpha = combineForms(surface, solution, periods);
    const beta = combineForms(surface, solution, hodgeStar(solution.exactGram, periods));
    for (let f = 0, h = 0; f < errors.length; f++, h += 3) {
      let energy = 0;
      for (let k = h; k < h + 3; k++) energy += weights[k] * (alpha[k] * alpha[k] + beta[k] * beta[k]);
      const twiceWedge = alpha[h] * beta[h + 1] - alpha[h + 1] * beta[h];
      errors[f] += Math.max(0, energy - twiceWedge);
    }
  }
  return errors;
}

/** Random forms of like energy, each passed through M⁻¹ (G - M), which brings out those that set the error bound. */
function worstForms({ gram, exactGram }: HarmonicForms & Periods): number[][] {
  const size = gram.length;
  const random = seededRandom(size);
  const upperFactor = new CholeskyDecomposition(exactGram).lowerTriangularMatrix.transpose();
  const signs = Matrix.rand(MAX_PROBES, size, { random: () => (random() < 0.5 ? -1 : 1) });
  const covectors = size <= MAX_PROBES ? upperFactor : signs.mmul(upperFactor);
  // M⁻¹ = J' M J, which is the star after J.
  const solve = (rows: Matrix): number[][] =>
    rows
      .to2DArray()
      .map((row) => hodgeStar(exactGram, [...row.slice(size / 2), ...row.slice(0, size / 2).map((x) => -x)]));
  return solve(new Matrix(solve(covectors)).mmul(Matrix.sub(gram, exactGram)));
}
