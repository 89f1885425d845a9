import { expect, test } from 'vitest';
import { compareMeshes } from '../../workers/analysis/compare/compare.js';
import { reduceStructure } from '../../workers/analysis/reduce.js';
import { gramDistance } from '../../workers/analysis/symplectic.js';
import { seededRandom } from '../../workers/core/random.js';
import { conformalStructure } from '../../workers/forms/structure.js';
import { flatTorus } from '../support/flat-surfaces.js';
import { disguise, hill, mapPoints, mirror, pretzel, sphere, subdivide, torus } from '../support/shapes.js';
import { gramInBasis, gramOf, isSymplectic, randomPeriods } from './matrices.js';
import { coil, context, modelOf, sideBySide, tube } from './models.js';

const compare = (a, b, tolerance) => compareMeshes(modelOf(a), modelOf(b), { tolerance }, context);
const flat = (re, im) => ({
  pieces: [{ genus: 1, boundaries: 0 }],
  structureOf: () => reduceStructure(conformalStructure(flatTorus(re, im, 5), {}, context)),
});

test.each([1, 2, 3])(
  "a split, turned, scaled and renumbered copy of genus %i is the same, in analyze's bases",
  (genus) => {
    const [a, b] = [pretzel(genus, 1), disguise(subdivide(pretzel(genus, 1)), genus)].map(modelOf);
    const report = compareMeshes(a, b, { tolerance: 0.04 }, context);
    expect(report).toMatchObject({ verdict: 'same', lowerBound: 0, mirrored: false });
    expect(Math.max(...report.pairs[0].errorBounds)).toBeLessThanOrEqual(0.01);
    expect(isSymplectic(report.basisChange)).toBe(true);
    const [plainA, plainB] = [a.structureOf(0), b.structureOf(0)];
    const distance = gramDistance(plainA.exactGram, gramInBasis(plainB.exactGram, report.basisChange));
    expect(distance).toBeLessThan(plainA.errorBound + plainB.errorBound + 0.02);
  },
);

test('tori of revolution differ by the logarithm of the ratio of their moduli, less the error bounds', () => {
  const { verdict, distance, lowerBound, pairs } = compare(torus(64, 32, 2, 1), torus(64, 32, 3, 1));
  expect(verdict).toBe('different');
  expect(distance).toBeCloseTo(Math.log(Math.sqrt(8 / 3)), 2);
  expect(lowerBound).toBeCloseTo(distance - pairs[0].errorBounds[0] - pairs[0].errorBounds[1], 5);
});

test.each([
  ['side', [0.499, 1.3], [0.501, 1.3]],
  ['arc', [0.28, 0.961], [0.28, 0.959]],
])("tori across the domain's %s reduce far apart but come out close", (_, first, second) => {
  const [a, b] = [flat(...first), flat(...second)];
  expect(Math.abs(a.structureOf().periodMatrix.re[0][0] - b.structureOf().periodMatrix.re[0][0])).toBeGreaterThan(0.5);
  const { verdict, distance } = compareMeshes(a, b, {}, context);
  expect(verdict).toBe('same');
  expect(distance).toBeLessThan(0.0021);
});

test('a mirror image is noticed, unless the surface is its own', () => {
  const report = compareMeshes(flat(0.2, 1.4), flat(-0.2, 1.4), {}, context);
  expect(report).toMatchObject({ verdict: 'same', mirrored: true, distance: expect.closeTo(0, 9), lowerBound: 0 });
  expect(report.explanation).toMatch(/mirror image/);
  expect(compareMeshes(flat(0.2, 1.4), flat(-0.25, 1.4), {}, context)).toMatchObject({
    verdict: 'different',
    mirrored: true,
  });
  expect(compare(coil(), disguise(mirror(coil())))).toMatchObject({ verdict: 'same', mirrored: true });
  expect(compare(torus(), disguise(mirror(torus())))).toMatchObject({ verdict: 'same', mirrored: false });
});

test('spheres are all the same, and so are disks; other topology is different', () => {
  const spheres = compare(
    sphere(1),
    mapPoints(sphere(2), (x, y, z) => [5 * x, y, z]),
  );
  expect(spheres).toMatchObject({ verdict: 'same', distance: 0, lowerBound: 0, basisChange: [] });
  expect(spheres.explanation).toMatch(/^All closed surfaces of genus 0 are conformally the same/);
  expect(compare(hill(4), hill(6, 2)).explanation).toMatch(/^All disks/);
  for (const other of [torus(8, 6), hill(4), sideBySide(sphere(1), sphere(1))]) {
    expect(compare(sphere(1), other)).toMatchObject({ verdict: 'different', distance: null, basisChange: null });
  }
});

test('tubes with the same double are still told apart', () => {
  const [long, short] = [tube(1), tube(1 / 4)];
  const doubleOf = (shape) => modelOf(shape).structureOf(0).periodMatrix.im[0][0];
  expect([doubleOf(long), doubleOf(short)]).toEqual([expect.closeTo(2, 9), expect.closeTo(2, 9)]);
  expect(compare(long, short)).toMatchObject({ verdict: 'different', distance: expect.closeTo(Math.log(4), 9) });
  expect(compare(long, disguise(tube(1, 7)))).toMatchObject({ verdict: 'same', distance: expect.closeTo(0, 9) });
});

test('pieces are paired whatever their sizes, a left coil with a left one', () => {
  const scaled = (shape, by) => mapPoints(shape, (...point) => point.map((value) => by * value));
  const a = sideBySide(scaled(coil(), 2), mirror(coil()), sphere(1));
  const b = sideBySide(scaled(sphere(1), 20), scaled(mirror(coil()), 2), coil());
  const report = compare(a, b, 0.03);
  expect(report).toMatchObject({ verdict: 'same', mirrored: false });
  expect(report.pairs.map((pair) => pair.b)).toEqual([2, 1, 0]);
  expect(compare(a, sideBySide(coil(), torus(), sphere(1))).verdict).toBe('different');
});

test('past the genus up to which bases are searched, it says undecided', () => {
  const huge = (seed) => {
    const structure = { exactGram: gramOf(randomPeriods(65, seededRandom(seed))), errorBound: 0 };
    return { pieces: [{ genus: 65, boundaries: 0 }], structureOf: () => structure };
  };
  expect(compareMeshes(huge(1), huge(2), {}, context)).toMatchObject({ verdict: 'undecided', lowerBound: 0 });
});

test('a tolerance that is not a positive number is refused', () => {
  for (const tolerance of [0, -1, NaN])
    expect(() => compare(sphere(1), sphere(1), tolerance)).toThrow(/positive number/);
});
