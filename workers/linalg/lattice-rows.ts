import { inverse } from 'ml-matrix';
import { transposed } from './integer-rows.js';

/** Small dense matrices as lists of rows. A lattice basis has one vector a row, in whole coordinates. */
export type Rows = number[][];

export function identityRows(size: number): Rows {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : 0)));
}

export function dot(a: number[], b: number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor * source, in place. */
export function addMultiple(target: number[], factor: number, source: number[]): void {
  if (factor !== 0) for (let i = 0; i < source.length; i++) target[i] += factor * source[i];
}

/** The sum of the rows with the given coefficients. Quick where most of them are zero. */
export function combineRows(coefficients: number[], rows: Rows): number[] {
  const sum = new Array<number>(rows[0].length).fill(0);
  for (let i = 0; i < coefficients.length; i++) addMultiple(sum, coefficients[i], rows[i]);
  return sum;
}

export function multiplyRows(left: Rows, right: Rows): Rows {
  return left.map((row) => combineRows(row, right));
}

/** B G B': the matrix of a symmetric or skew form in the basis B. */
export function formInBasis(form: Rows, basis: Rows): Rows {
  return transposed(multiplyRows(basis, transposed(multiplyRows(basis, form))));
}

/** The inner products of the rows with each other. */
export function gramOfRows(rows: Rows): Rows {
  const gram = rows.map(() => new Array<number>(rows.length).fill(0));
  for (let i = 0; i < rows.length; i++) for (let j = 0; j <= i; j++) gram[i][j] = gram[j][i] = dot(rows[i], rows[j]);
  return gram;
}

/** L with L L' = G, row i cut off after the diagonal. Reads the lower triangle. Undefined unless G is positive definite. */
export function lowerFactor(gram: Rows): Rows | undefined {
  const lower: Rows = [];
  for (let i = 0; i < gram.length; i++) {
    const row = solveLower(lower, gram[i]);
    const pivot = gram[i][i] - dot(row, row);
    if (!(pivot > 0)) return undefined;
    row.push(Math.sqrt(pivot));
    lower.push(row);
  }
  return lower;
}

/** L^-1 b, by forward substitution. */
export function solveLower(lower: Rows, right: number[]): number[] {
  const solution: number[] = [];
  for (let i = 0; i < lower.length; i++) solution.push((right[i] - dot(solution, lower[i])) / lower[i][i]);
  return solution;
}

/** The inverse of a whole matrix of determinant ±1 with modest entries. */
export function invertUnimodular(rows: Rows): Rows {
  return inverse(rows)
    .to2DArray()
    .map((row) => row.map((entry) => Math.round(entry) + 0));
}
