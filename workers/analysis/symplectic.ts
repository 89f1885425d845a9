import { EigenvalueDecomposition } from 'ml-matrix';
import { HoloformError } from '../core/errors.js';
import { transposed } from '../linalg/integer-rows.js';
import { lowerFactor, solveLower, type Rows } from '../linalg/lattice-rows.js';

/** The intersection numbers of a canonical basis a_1..a_g, b_1..b_g. */
export function standardIntersections(genus: number): Rows {
  const size = 2 * genus;
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => (j === i + genus ? 1 : i === j + genus ? -1 : 0)),
  );
}

/**
 * J' M J, for the standard J: the inverse of a symplectic M, transposed. So it turns a change of the cycles into the
 * change of their dual forms, and the Gram matrix G of the forms into G^-1, which is that of the cycles.
 */
export function symplecticDual(matrix: Rows): Rows {
  const genus = matrix.length / 2;
  const partner = (i: number): number => (i + genus) % matrix.length;
  return matrix.map((row, i) =>
    row.map((_, j) => (i < genus === j < genus ? 1 : -1) * matrix[partner(i)][partner(j)] + 0),
  );
}

/** A matrix of the surface as it reads on the mirror image, whose basis is a, -b and period matrix -X + iY. */
export function mirrorMatrix(matrix: Rows): Rows {
  const genus = matrix.length / 2;
  return matrix.map((row, i) => row.map((entry, j) => (i < genus === j < genus ? entry : 0 - entry)));
}

export function gramFactor(gram: Rows): Rows {
  const lower = lowerFactor(gram);
  if (lower) return lower;
  throw new HoloformError('numerical', 'The period matrix is too close to degenerate: a handle is almost pinched off.');
}

/** The largest |ln| of an eigenvalue of first^-1 second. For genus 1 it is the hyperbolic distance. */
export function gramDistance(first: Rows, second: Rows): number {
  const lower = gramFactor(first);
  const divided = (rows: Rows): Rows => rows.map((row) => solveLower(lower, row));
  const whitened = divided(transposed(divided(second)));
  const { realEigenvalues } = new EigenvalueDecomposition(whitened, { assumeSymmetric: true });
  // The eigenvalues come in pairs v and 1 / v, and the large one of each is the accurate one.
  return Math.max(0, Math.log(Math.max(...realEigenvalues)));
}
