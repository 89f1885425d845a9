import fc from 'fast-check';
import { determinant, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { leastEnergies } from '../../workers/analysis/least-energies.js';
import { reduceStructure } from '../../workers/analysis/reduce.js';
import { siegelReduce } from '../../workers/analysis/siegel.js';
import { seededRandom } from '../../workers/core/random.js';
import { conformalStructure } from '../../workers/forms/structure.js';
import { integrateCocycles } from '../../workers/topology/cocycles.js';
import { flatTorus } from '../support/flat-surfaces.js';
import { pretzel, surfaceOf } from '../support/shapes.js';
import {
  gramInBasis,
  gramOf,
  isSymplectic,
  largestDifference,
  periodsOf,
  randomPeriods,
  randomSymplectic,
} from './matrices.js';
import { context } from './models.js';

const scrambled = (periods, random) =>
  periodsOf(gramInBasis(gramOf(periods), randomSymplectic(periods.re.length, random)));

test('genus 1: (2 t + 1) / (5 t + 3) reduces to t', () => {
  const [x, y] = [0.3, 1.2];
  const size = (5 * x + 3) ** 2 + (5 * y) ** 2;
  const { re, im } = siegelReduce({ re: [[((2 * x + 1) * (5 * x + 3) + 10 * y * y) / size]], im: [[y / size]] });
  expect([re[0][0], im[0][0]]).toEqual([expect.closeTo(x, 10), expect.closeTo(y, 10)]);
});

test("a point on the domain's corner stays there", () => {
  const { re, im } = siegelReduce({ re: [[0.5]], im: [[Math.sqrt(0.75)]] });
  expect([Math.abs(re[0][0]), im[0][0]]).toEqual([0.5, Math.sqrt(0.75)]);
});

test.each([1, 2])('genus %i: every basis reduces to the one matrix, and none has a larger det Y', (genus) => {
  const holds = (seed) => {
    const random = seededRandom(seed);
    const periods = randomPeriods(genus, random, 0.5);
    const [first, second] = [siegelReduce(periods), siegelReduce(scrambled(periods, random))];
    expect(largestDifference(first.re, second.re) + largestDifference(first.im, second.im)).toBeLessThan(1e-7);
    for (let trial = 0; trial < 5; trial++) {
      expect(determinant(scrambled(first, random).im)).toBeLessThan(determinant(first.im) + 1e-9);
    }
  };
  fc.assert(fc.property(fc.integer(), holds), { seed: 2, numRuns: 300 });
});

test.each([2, 3, 5, 12, 32])('genus %i: the change is symplectic, and the result is reduced', (genus) => {
  const random = seededRandom(genus);
  const [gram, scramble] = [gramOf(randomPeriods(genus, random)), randomSymplectic(genus, random)];
  const { re, im, basisChange } = siegelReduce(periodsOf(gramInBasis(gram, scramble)));
  expect(isSymplectic(basisChange)).toBe(true);
  const bothChanges = new Matrix(basisChange).mmul(new Matrix(scramble));
  expect(largestDifference(gramOf({ re, im }), gramInBasis(gram, bothChanges))).toBeLessThan(1e-7);
  expect(Math.max(...re.flat().map(Math.abs))).toBeLessThanOrEqual(0.5);
  expect(Math.min(...re.map((row, k) => Math.hypot(row[k], im[k][k])))).toBeGreaterThan(1 - 1e-9);
  expect(im[0][0]).toBeCloseTo(leastEnergies(im, 1)[0], 9);
});

test('least energies count multiples unless asked not to, and ignore the basis', () => {
  const thin = gramOf({ re: [[0]], im: [[5]] });
  const close = (values) => values.map((value) => expect.closeTo(value, 8));
  expect(leastEnergies(thin, 4)).toEqual(close([0.2, 0.8, 1.8, 3.2]));
  expect(leastEnergies(thin, 4, { primitive: true })).toEqual(close([0.2, 5, 5.2, 5.2]));
  const random = seededRandom(7);
  const gram = gramOf(randomPeriods(6, random));
  expect(leastEnergies(gramInBasis(gram, randomSymplectic(6, random)), 20)).toEqual(close(leastEnergies(gram, 20)));
});

test('a slanted flat torus gets its exact reduced modulus', () => {
  const { periodMatrix, reduced } = reduceStructure(conformalStructure(flatTorus(0.4, 0.5, 6), {}, context));
  expect(reduced).toBe(true);
  expect(periodMatrix).toEqual({ re: [[expect.closeTo(1 - 0.4 / 0.41, 10)]], im: [[expect.closeTo(0.5 / 0.41, 10)]] });
});

test('the forms stay dual to the reduced basis', () => {
  const { homology, cocycles } = reduceStructure(conformalStructure(surfaceOf(pretzel(3, 1)), {}, context));
  const classes = homology.loops.map((loop) => integrateCocycles(cocycles, loop));
  homology.canonicalBasis.forEach((row, i) => {
    const periods = row.map((_, k) => row.reduce((sum, times, l) => sum + times * classes[l][k], 0));
    expect(periods).toEqual(row.map((_, k) => (k === i ? 1 : 0)));
  });
});

test('past the limit the basis is left alone, and marked so', () => {
  const structure = { genus: 65, periodMatrix: 'untouched' };
  expect(reduceStructure(structure)).toEqual({ ...structure, reduced: false });
});
