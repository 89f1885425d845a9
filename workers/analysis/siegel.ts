import { transposed } from '../linalg/integer-rows.js';
import { shortestVectors } from '../linalg/lattice-points.js';
import { isolateDivisor, reduceLattice } from '../linalg/lattice-reduction.js';
import {
  addMultiple,
  formInBasis,
  identityRows,
  invertUnimodular,
  multiplyRows,
  type Rows,
} from '../linalg/lattice-rows.js';

/** A period matrix X + iY in a canonical basis, which is given by rows a_1..a_g, b_1..b_g in the original one. */
export interface SiegelPoint {
  re: Rows;
  im: Rows;
  basisChange: Rows;
}

/** A move must raise det Y by more than rounding could, or a point on the domain's edge would hop for ever. */
const INSIDE_UNIT_CIRCLE = 1 - 1e-10;
const SHORTEST_VECTOR_STEPS = 200_000;

/**
 * Siegel's reduction. In the result, Y is LLL-reduced with a shortest vector first and Y[i][i+1] >= 0, no entry of X
 * exceeds 1/2, and no diagonal entry of X + iY lies inside the unit circle. For genus 1 that is the fundamental
 * domain. For genus 2 the rest of Gottschling's conditions are met too, which makes it the fundamental domain there.
 *
 * It ends because each inversion raises det Y, and an orbit has only finitely many values above any given one.
 */
export function siegelReduce({ re, im }: { re: Rows; im: Rows }): SiegelPoint {
  const point = { re, im, basisChange: identityRows(2 * re.length) };
  do mixHandles(point, shortBasis(point.im));
  while (invertSmallHandles(point) || (re.length === 2 && meetGottschling(point)));
  return point;
}

/** Minkowski's reduction in two dimensions; beyond, a practical stand-in for it. */
function shortBasis(gram: Rows): Rows {
  if (gram.length === 1) return [[1]];
  const { basis, gram: nearlyReduced } = reduceLattice(gram);
  const [shortest] = shortestVectors(nearlyReduced, {
    count: 1,
    primitive: false,
    steps: SHORTEST_VECTOR_STEPS,
  }).vectors;
  const place = isolateDivisor(shortest, (i, times, j) => addMultiple(basis[j], times, basis[i]));
  basis.unshift(...basis.splice(place, 1));

  const polished = reduceLattice(formInBasis(gram, basis));
  let sign = 1;
  return multiplyRows(polished.basis, basis).map((row, i) => {
    if (i > 0 && polished.gram[i - 1][i] < 0) sign = -sign;
    return row.map((entry) => sign * entry + 0);
  });
}

/** b -> U b and a -> U'^-1 a, which takes W to U W U'. */
function mixHandles(point: SiegelPoint, unimodular: Rows): void {
  const genus = unimodular.length;
  point.re = formInBasis(point.re, unimodular);
  point.im = formInBasis(point.im, unimodular);
  point.basisChange = [
    ...multiplyRows(transposed(invertUnimodular(unimodular)), point.basisChange.slice(0, genus)),
    ...multiplyRows(unimodular, point.basisChange.slice(genus)),
  ];
}

/** b -> b + S a for a whole symmetric S, of which the lower triangle is read. It takes W to W + S. */
function twist({ re, basisChange }: SiegelPoint, times: (i: number, j: number) => number): void {
  const genus = re.length;
  for (let i = 0; i < genus; i++) {
    for (let j = 0; j <= i; j++) {
      const shift = times(i, j);
      re[j][i] = re[i][j] += shift;
      addMultiple(basisChange[genus + i], shift, basisChange[j]);
      if (j < i) addMultiple(basisChange[genus + j], shift, basisChange[i]);
    }
  }
}

/** a_k -> b_k and b_k -> -a_k. It takes W[k][k] to -1 / W[k][k], and divides det Y by |W[k][k]|^2. */
function invertHandle({ re, im, basisChange }: SiegelPoint, k: number): void {
  const genus = re.length;
  const [columnRe, columnIm] = [re[k].slice(), im[k].slice()];
  const size = re[k][k] ** 2 + im[k][k] ** 2;
  const [inverseRe, inverseIm] = [re[k][k] / size, -im[k][k] / size];
  for (let i = 0; i < genus; i++) {
    const ratioRe = columnRe[i] * inverseRe - columnIm[i] * inverseIm;
    const ratioIm = columnRe[i] * inverseIm + columnIm[i] * inverseRe;
    for (let j = 0; j < genus; j++) {
      if (j === k) continue;
      re[i][j] -= ratioRe * columnRe[j] - ratioIm * columnIm[j];
      im[i][j] -= ratioRe * columnIm[j] + ratioIm * columnRe[j];
    }
    re[i][k] = ratioRe;
    im[i][k] = ratioIm;
  }
  re[k] = re.map((row) => row[k]);
  im[k] = im.map((row) => row[k]);
  [re[k][k], im[k][k]] = [-inverseRe, -inverseIm];
  [basisChange[k], basisChange[genus + k]] = [basisChange[genus + k], basisChange[k].map((entry) => 0 - entry)];
}

/** Brings X into [-1/2, 1/2], and inverts handles until none is inside the unit circle. Returns whether any was. */
function invertSmallHandles(point: SiegelPoint): boolean {
  const { re, im } = point;
  for (let inverted = false; ; inverted = true) {
    twist(point, (i, j) => -Math.round(re[i][j]));
    const sizes = re.map((row, k) => row[k] ** 2 + im[k][k] ** 2);
    const least = Math.min(...sizes);
    if (!(least < INSIDE_UNIT_CIRCLE)) return inverted;
    invertHandle(point, sizes.indexOf(least));
  }
}

/**
 * Gottschling's other conditions for genus 2: |W11 + W22 - 2 W12 ± 1| >= 1, and |det(W + S)| >= 1 for fifteen symmetric
 * S with entries -1, 0 and 1. All 27 of those are tried, as every one holds in the domain. Makes the move for the first
 * condition that fails, and returns whether there was one.
 */
function meetGottschling(point: SiegelPoint): boolean {
  const [[x11, x12], [, x22]] = point.re;
  const [[y11, y12], [, y22]] = point.im;
  const across = x11 + x22 - 2 * x12;
  if ((across - Math.round(across)) ** 2 + (y11 + y22 - 2 * y12) ** 2 < INSIDE_UNIT_CIRCLE) {
    mixHandles(point, [
      [1, -1],
      [0, 1],
    ]);
    return invertSmallHandles(point);
  }
  for (let choice = 0; choice < 27; choice++) {
    const shifts = [1, 3, 9].map((place) => (Math.floor(choice / place) % 3) - 1);
    const [p, q, r] = [x11 + shifts[0], x12 + shifts[1], x22 + shifts[2]];
    const determinantRe = p * r - y11 * y22 - q * q + y12 * y12;
    const determinantIm = p * y22 + r * y11 - 2 * q * y12;
    if (!(determinantRe ** 2 + determinantIm ** 2 < INSIDE_UNIT_CIRCLE)) continue;
    twist(point, (i, j) => shifts[i + j]);
    invertHandle(point, 0);
    invertHandle(point, 1);
    return true;
  }
  return false;
}
