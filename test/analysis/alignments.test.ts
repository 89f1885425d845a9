import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bestAlignments } from '../../workers/analysis/compare/alignments.js';
import { gramDistance } from '../../workers/analysis/symplectic.js';
import { seededRandom } from '../../workers/core/random.js';
import { gramInBasis, gramOf, isSymplectic, nudge, randomPeriods, randomSymplectic } from './matrices.js';
import { context } from './models.js';

const torus = (x, y) => gramOf({ re: [[x]], im: [[y]] });
const hyperbolic = ([x, y], [u, v]) => Math.acosh(1 + ((x - u) ** 2 + (y - v) ** 2) / (2 * y * v));

test('for genus 1 the distance is hyperbolic, and the least over the modular group', () => {
  expect(gramDistance(torus(0.1, 1.3), torus(-0.4, 2))).toBeCloseTo(hyperbolic([0.1, 1.3], [-0.4, 2]), 12);
  const entries = [-4, -3, -2, -1, 0, 1, 2, 3, 4];
  const group = entries.flatMap((a) =>
    entries.flatMap((b) => entries.flatMap((c) => entries.filter((d) => a * d - b * c === 1).map((d) => [a, b, c, d]))),
  );
  const random = seededRandom(4);
  for (let trial = 0; trial < 50; trial++) {
    const [first, [x, y]] = [0, 1].map(() => [random() - 0.5, 0.6 + 2 * random()]);
    const images = group.map(([a, b, c, d]) => {
      const size = (c * x + d) ** 2 + (c * y) ** 2;
      return [((a * x + b) * (c * x + d) + a * c * y * y) / size, y / size];
    });
    const least = Math.min(...images.map((image) => hyperbolic(first, image)));
    const { alignments, lowerBound } = bestAlignments(torus(...first), torus(x, y), {}, context);
    expect([alignments[0].distance, lowerBound]).toEqual([expect.closeTo(least, 9), expect.closeTo(least, 5)]);
  }
});

function findsPlantedMatch(genus, seed) {
  const random = seededRandom(seed);
  const periods = randomPeriods(genus, random);
  const [a, near] = [gramOf(periods), gramOf(nudge(periods, random, 0.02 / Math.sqrt(genus)))];
  const b = gramInBasis(near, randomSymplectic(genus, random));
  const {
    alignments: [best],
    lowerBound,
  } = bestAlignments(a, b, {}, context);
  expect(isSymplectic(best.basisChange)).toBe(true);
  expect(gramDistance(a, gramInBasis(b, best.basisChange))).toBeCloseTo(best.distance, 6);
  expect(best.distance).toBeLessThan(gramDistance(a, near) + 1e-6);
  expect(lowerBound).toBeLessThanOrEqual(best.distance);
}

test('a nearby matrix is found through any change of basis', () => {
  fc.assert(fc.property(fc.integer({ min: 1, max: 5 }), fc.integer(), findsPlantedMatch), { seed: 3, numRuns: 60 });
  findsPlantedMatch(12, 1);
});

test('between unrelated matrices of genus 2, the proved distance is the same both ways and from any basis', () => {
  const random = seededRandom(5);
  for (let trial = 0; trial < 15; trial++) {
    const [a, b] = [0, 1].map(() => gramOf(randomPeriods(2, random, 0.5)));
    const there = bestAlignments(a, b, {}, context);
    const back = bestAlignments(gramInBasis(b, randomSymplectic(2, random)), a, {}, context);
    expect(back.alignments[0].distance).toBeCloseTo(there.alignments[0].distance, 6);
    expect(there.lowerBound).toBeCloseTo(there.alignments[0].distance, 5);
  }
});

test('symmetries are listed as ties: 2 for the square torus, 3 for the hexagonal, 12 for a genus 2 curve with 24', () => {
  const ties = (gram) => bestAlignments(gram, gram, { count: 50, slack: 0.01 }, context).alignments.length;
  const im = [
    [2, -1],
    [-1, 2],
  ].map((row) => row.map((entry) => entry / Math.sqrt(3)));
  const sixSquares = gramOf({
    re: [
      [0, 0],
      [0, 0],
    ],
    im,
  });
  expect([torus(0.1, 1.5), torus(0, 1), torus(0.5, Math.sqrt(0.75)), sixSquares].map(ties)).toEqual([1, 2, 3, 12]);
});

test('genus 31 with all handles alike, and so very many symmetries, is matched', () => {
  const random = seededRandom(6);
  const places = [...Array(31).keys()];
  const ring = (i, j) => (i === j ? 1.5 : [1, 30].includes(Math.abs(i - j)) ? -0.4 : 0);
  const periods = { re: places.map(() => places.map(() => 0)), im: places.map((i) => places.map((j) => ring(i, j))) };
  const b = gramInBasis(gramOf(nudge(periods, random, 1e-4)), randomSymplectic(31, random));
  expect(bestAlignments(gramOf(periods), b, { enough: 0.005 }, context).alignments[0].distance).toBeLessThan(0.005);
});

test('nothing is listed past `within`, which is then proved', () => {
  const { alignments, lowerBound } = bestAlignments(torus(0.3, 1.5), torus(-0.3, 1.5), { within: 0.1 }, context);
  expect({ alignments, lowerBound }).toEqual({ alignments: [], lowerBound: 0.1 });
});
