import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Context } from '../core/context.js';
import { HoloformError } from '../core/errors.js';
import { provedGap, scaledCondition } from './error-bound.js';

export interface PeriodMatrix {
  re: number[][];
  im: number[][];
}

export interface Periods {
  /** The Gram matrix of an exact complex structure: the contract's G of `periodMatrix`. The Hodge star is -J G. */
  exactGram: number[][];
  periodMatrix: PeriodMatrix;
  /** No eigenvalue of exactGram⁻¹ (the surface's true Gram matrix) has a larger |ln|. */
  errorBound: number;
}

const STAGE = 'Finding the period matrix';

/**
 * From the Gram matrix G of any closed forms dual to a canonical basis. The true matrix lies between G and its dual
 * J' G⁻¹ J, so their geometric mean is within half their distance of it; see docs/method/conformal-structure.md.
 * `rounding` is the relative error of G's entries.
 */
export function periodsFromGram(gram: number[][], context: Context, rounding = Number.EPSILON): Periods {
  if (gram.length === 0) return { exactGram: [], periodMatrix: { re: [], im: [] }, errorBound: 0 };
  const upper = new Matrix(gram);
  const lower = dual(upper, context);
  const gap = provedGap(upper, lower, context);
  if (gap === Infinity) throw brokenEnergies();

  // Averaging a matrix with its dual takes each eigenvalue v against the mean to (v + 1/v) / 2, as Heron's rule does.
  let mean = Matrix.add(upper, lower).div(2);
  for (let v = Math.cosh(gap); v - 1 > Number.EPSILON; v = (v + 1 / v) / 2) mean = mean.add(dual(mean, context)).div(2);

  const exactGram = mean.to2DArray();
  const errorBound = gap + rounding * scaledCondition(upper, lower);
  return { exactGram, periodMatrix: periodMatrixOf(exactGram, context), errorBound };
}

/** Reads X + iY off G = [Y + X Y⁻¹ X, -X Y⁻¹; -Y⁻¹ X, Y⁻¹]. */
export function periodMatrixOf(exactGram: number[][], context?: Context): PeriodMatrix {
  const genus = exactGram.length / 2;
  const rightBlock = (rows: number[][]): Matrix => new Matrix(rows.map((row) => row.slice(genus)));
  const im = invert(rightBlock(exactGram.slice(genus)), context);
  const re = rightBlock(exactGram.slice(0, genus)).mmul(im);
  return { re: re.add(re.transpose()).div(-2).add(0).to2DArray(), im: im.to2DArray() };
}

/** J' G⁻¹ J, for J = [0 I; -I 0]. */
function dual(gram: Matrix, context: Context): Matrix {
  const inverse = invert(gram, context);
  const size = gram.rows;
  const genus = size / 2;
  const result = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const sign = i < genus === j < genus ? 1 : -1;
      result.set(i, j, sign * inverse.get((i + genus) % size, (j + genus) % size));
    }
  }
  return result;
}

/** L⁻ᵀ L⁻¹, as dot products along rows: at genus 500 many times quicker than a general solve, and exactly symmetric. */
function invert(matrix: Matrix, context?: Context): Matrix {
  const cholesky = new CholeskyDecomposition(matrix);
  if (!cholesky.isPositiveDefinite()) throw brokenEnergies();
  const size = matrix.rows;
  const factor = cholesky.lowerTriangularMatrix.to2DArray().map((row) => Float64Array.from(row));
  const columns = factor.map((_, j) => {
    context?.progress(STAGE);
    const column = new Float64Array(size);
    for (let i = j; i < size; i++) column[i] = ((i === j ? 1 : 0) - dot(factor[i], column, j, i)) / factor[i][i];
    return column;
  });
  const inverse = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    context?.progress(STAGE);
    for (let j = 0; j <= i; j++) {
      const entry = dot(columns[i], columns[j], i, size);
      inverse.set(i, j, entry).set(j, i, entry);
    }
  }
  return inverse;
}

function dot(first: Float64Array, second: Float64Array, start: number, end: number): number {
  let sum = 0;
  for (let k = start; k < end; k++) sum += first[k] * second[k];
  return sum;
}

function brokenEnergies(): HoloformError {
  return new HoloformError(
    'numerical',
    'The energies of the harmonic forms are lost in rounding. Remove the thinnest triangles and try again.',
  );
}
