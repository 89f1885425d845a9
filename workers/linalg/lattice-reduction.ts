import { HoloformError } from '../core/errors.js';
import { addMultiple, identityRows, type Rows } from './lattice-rows.js';

/** A basis b_i with its Gram-Schmidt vectors b*_i, where b_i = b*_i + the sum of mu[i][j] b*_j over j < i. */
export interface ReducedLattice {
  /** Whole multiples of the given basis; unimodular. */
  basis: Rows;
  gram: Rows;
  mu: Rows;
  /** |b*_i|^2. */
  heights: number[];
}

const LOVASZ = 0.99;
/** Just over a half, so that rounding cannot make a vector hop between two equally good choices. */
const SIZE_LIMIT = 0.5 + 1e-9;

/**
 * The reduction of Lenstra, Lenstra and Lovász, on a positive definite Gram matrix: a basis of short, nearly orthogonal
 * vectors. Vectors from `movable` on keep their places, and are only shortened by earlier ones.
 */
export function reduceLattice(gram: Rows, movable: number = gram.length): ReducedLattice {
  const lattice: ReducedLattice = {
    basis: identityRows(gram.length),
    gram: gram.map((row) => row.slice()),
    mu: gram.map((row) => row.map(() => 0)),
    heights: gram.map(() => 0),
  };
  const { mu, heights } = lattice;
  for (let k = 0; k < gram.length;) {
    orthogonalize(lattice, k);
    if (shorten(lattice, k)) orthogonalize(lattice, k);
    if (k < movable && !(heights[k] > 0)) {
      throw new HoloformError(
        'numerical',
        'The period matrix is too close to degenerate: a handle is almost pinched off.',
      );
    }
    if (k > 0 && k < movable && heights[k] < (LOVASZ - mu[k][k - 1] ** 2) * heights[k - 1]) swapDown(lattice, k--);
    else k++;
  }
  return lattice;
}

function orthogonalize({ gram, mu, heights }: ReducedLattice, k: number): void {
  const row = mu[k];
  for (let j = 0; j <= k; j++) {
    const other = mu[j];
    let product = gram[k][j];
    for (let i = 0; i < j; i++) product -= row[i] * other[i] * heights[i];
    if (j < k) row[j] = product / heights[j];
    else heights[k] = product;
  }
}

/** Takes whole multiples of the earlier vectors off vector k. Returns whether it changed. */
function shorten({ basis, gram, mu }: ReducedLattice, k: number): boolean {
  let changed = false;
  for (let j = k - 1; j >= 0; j--) {
    if (!(Math.abs(mu[k][j]) > SIZE_LIMIT)) continue;
    const times = -Math.round(mu[k][j]);
    addMultiple(basis[k], times, basis[j]);
    addMultiple(gram[k], times, gram[j]);
    for (const row of gram) row[k] += times * row[j];
    for (let i = 0; i < j; i++) mu[k][i] += times * mu[j][i];
    changed = true;
  }
  return changed;
}

function swapDown({ basis, gram }: ReducedLattice, k: number): void {
  swapWithPrevious(basis, k);
  swapWithPrevious(gram, k);
  for (const row of gram) swapWithPrevious(row, k);
}

function swapWithPrevious<T>(list: T[], k: number): void {
  const item = list[k];
  list[k] = list[k - 1];
  list[k - 1] = item;
}

/**
 * Euclid's algorithm on the values that a linear function takes on a basis. Calls `subtract(i, times, j)` for each step
 * b_i -= times * b_j, updates `values` to match, and returns the one place left with a nonzero value, or -1.
 */
export function isolateDivisor(values: number[], subtract: (i: number, times: number, j: number) => void): number {
  for (;;) {
    let least = -1;
    for (let i = 0; i < values.length; i++) {
      if (values[i] !== 0 && (least < 0 || Math.abs(values[i]) < Math.abs(values[least]))) least = i;
    }
    let alone = true;
    for (let i = 0; i < values.length; i++) {
      if (i === least || values[i] === 0) continue;
      const times = Math.round(values[i] / values[least]);
      values[i] -= times * values[least];
      subtract(i, times, least);
      alone &&= values[i] === 0;
    }
    if (alone) return least;
  }
}
