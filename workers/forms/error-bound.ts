import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Context } from '../core/context.js';
import { seededRandom } from '../core/random.js';
import { dot, hodgeStar } from './hodge-star.js';

const LANCZOS_STEPS = 48;
/**
 * How far above the estimate, relative to it, the first proof is tried: where Lanczos ran to its end, and where not.
 */
const [EXACT_MARGIN, ROUGH_MARGIN] = [1e-8, 5e-4];

/**
 * A t, barely above the least, with G < exp(2t) J' G⁻¹ J: that is max ln v over the eigenvalues ±iv of J⁻¹ G. An
 * estimate proposes it, and a Cholesky factorization of the difference proves it. Infinite if none does.
 */
export function provedGap(gram: Matrix, dualGram: Matrix, context: Context): number {
  const estimate = Math.max(0, Math.log(largestSquaredStretch(gram.to2DArray(), context)) / 2);
  const share = gram.rows / 2 <= LANCZOS_STEPS ? EXACT_MARGIN : ROUGH_MARGIN;
  for (let margin = share * estimate + Number.EPSILON; margin < 1e3; margin *= 16) {
    context.progress('Proving the error bound');
    const difference = Matrix.mul(dualGram, Math.exp(2 * (estimate + margin))).sub(gram);
    if (new CholeskyDecomposition(difference).isPositiveDefinite()) return estimate + margin;
  }
  return Infinity;
}

/** Σ G_ii (G⁻¹)_ii: by how much relative errors in the entries can grow in the eigenvalues. */
export function scaledCondition(gram: Matrix, dualGram: Matrix): number {
  const size = gram.rows;
  const dualDiagonal = dualGram.diag();
  return gram.diag().reduce((sum, energy, i) => sum + energy * dualDiagonal[(i + size / 2) % size], 0);
}

/**
 * The mesh's own star -J G should keep each form's energy. This is the most by which it multiplies one, v², from below:
 * by Lanczos's method on the star's square. Each v comes twice, so g steps see them all.
 */
function largestSquaredStretch(gram: number[][], context: Context): number {
  const random = seededRandom(gram.length);
  const timesGram = (form: number[]): number[] => gram.map((row) => dot(row, form));
  const basis: { form: number[]; products: number[]; starred: number[] }[] = [];
  let form = gram.map(() => random() - 0.5);
  while (basis.length < Math.min(gram.length / 2, LANCZOS_STEPS)) {
    context.progress('Estimating the error');
    // The square is nearly -1, so little is left after one pass, and a second one must clean that up.
    for (const earlier of [...basis, ...basis]) {
      const overlap = dot(earlier.products, form);
      form = form.map((value, k) => value - overlap * earlier.form[k]);
    }
    const norm = Math.sqrt(dot(form, timesGram(form)));
    if (!(norm > Number.EPSILON)) break;
    form = form.map((value) => value / norm);
    const starred = hodgeStar(gram, form);
    basis.push({ form, products: timesGram(form), starred });
    form = hodgeStar(gram, starred);
  }
  const energies = basis
    .map(({ starred }) => timesGram(starred))
    .map((row) => basis.map(({ starred }) => dot(row, starred)));
  return Math.max(...new EigenvalueDecomposition(energies, { assumeSymmetric: true }).realEigenvalues);
}
