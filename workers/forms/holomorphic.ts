import { combineForms } from './harmonic.js';
import { dot } from './hodge-star.js';
import type { PeriodMatrix } from './period-matrix.js';
import type { ConformalStructure } from './structure.js';

/** Complex numbers, or the two parts of a complex form's coefficients. */
export interface ComplexVector {
  re: number[];
  im: number[];
}

/**
 * The harmonic form with the given periods along a_1..a_g, b_1..b_g, on each halfedge of the surface that was given.
 * For all of a double, use `combineForms(structure.closed, structure, periods)`.
 */
export function harmonicForm(structure: ConformalStructure, periods: ArrayLike<number>): Float64Array {
  const { vertexCount, triangles, twins } = structure.closed;
  const count = structure.double ? triangles.length / 2 : triangles.length;
  const given = { vertexCount, triangles: triangles.subarray(0, count), twins: twins.subarray(0, count) };
  return combineForms(given, structure, periods);
}

/**
 * The 2g periods of the real and the imaginary part of Σ c_j ζ_j, where the holomorphic form ζ_j has period 1 along
 * a_j and 0 along the other a's. They are c along the a's and Ωc along the b's, and `im` is the star of `re`.
 */
export function holomorphicPeriods({ re: x, im: y }: PeriodMatrix, { re, im }: ComplexVector): ComplexVector {
  return {
    re: [...re, ...x.map((_, i) => dot(x[i], re) - dot(y[i], im))],
    im: [...im, ...x.map((_, i) => dot(x[i], im) + dot(y[i], re))],
  };
}
