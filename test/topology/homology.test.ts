import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { doubleCover } from '../../workers/mesh/double-cover.js';
import { next, topologyOf } from '../../workers/mesh/surface.js';
import { canonicalBasis } from '../../workers/topology/canonical-basis.js';
import { crossingCocycles, integrateCocycles } from '../../workers/topology/cocycles.js';
import { computeHomology } from '../../workers/topology/homology.js';
import { flatTorus, loopThrough, squareTiled } from '../support/flat-surfaces.js';
import { disguise, flatRing, pretzel, surfaceOf, torus, voxels } from '../support/shapes.js';

const context = serialContext();
const congruent = (change, form) =>
  new Matrix(change).mmul(form).mmul(new Matrix(change).transpose()).add(0).to2DArray();
const standardForm = (genus) =>
  Array.from({ length: 2 * genus }, (_, i) =>
    Array.from({ length: 2 * genus }, (_, j) => (j - i === genus) - (i - j === genus)),
  );
const lengthsOf = (surface, loops) => loops.map((loop) => loop.reduce((sum, h) => sum + surface.lengths[h], 0));

function expectBasis(surface) {
  const { triangles } = surface;
  const homology = computeHomology(surface, context);
  for (const loop of homology.loops) {
    expect(loop.every((h, i) => triangles[h] === triangles[next(loop.at(i - 1))])).toBe(true);
  }
  expect(congruent(homology.canonicalBasis, homology.intersections)).toEqual(standardForm(topologyOf(surface).genus));
  return homology;
}

describe('homology', () => {
  it('counts +1 where the first loop runs along +x and the second along +y, even with detours', () => {
    const surface = flatTorus(0, 1, 4);
    const alongX = loopThrough(surface, [0, 4, 5, 4, 8, 12]);
    const alongY = loopThrough(surface, [0, 4, 5, 6, 7, 3]);
    const crossings = crossingCocycles(surface, [alongX, alongY]);
    expect([integrateCocycles(crossings, alongX), integrateCocycles(crossings, alongY)]).toEqual([
      [0, -1],
      [1, 0],
    ]);
  });

  it('finds the girth and the throat of a torus', () => {
    const surface = surfaceOf(disguise(torus(120, 40, 3, 1)));
    const [girth, throat] = lengthsOf(surface, expectBasis(surface).loops);
    expect(throat / girth).toBeCloseTo(2, 1);
  });

  it('pairs a simple loop round each handle with one round its tunnel', () => {
    const surface = surfaceOf(pretzel(4, 2));
    const { loops, intersections, canonicalBasis } = expectBasis(surface);
    expect(intersections).toEqual(standardForm(4));
    expect(canonicalBasis).toEqual(Matrix.eye(8).to2DArray());
    for (const loop of loops) expect(new Set(loop.map((h) => surface.triangles[h])).size).toBe(loop.length);
    expect(Math.max(...lengthsOf(surface, loops))).toBeLessThan(4.2);
  });

  it('finds only unit squares on a sieve', () => {
    const surface = surfaceOf(voxels([11, 11, 1], (x, y) => x % 2 === 0 || y % 2 === 0));
    expect(lengthsOf(surface, expectBasis(surface).loops)).toEqual(Array(50).fill(4));
  });

  it('takes double edges, edges from a vertex to itself, and surfaces without positions', () => {
    expectBasis(doubleCover(surfaceOf(flatRing(7, 1))));
    for (const cells of [1, 2, 30]) expectBasis(squareTiled('1R-2L 2R-1L 3R-3L 1T-3B 3T-1B 2T-2B', cells));
    expectBasis(squareTiled('1R-1L 1T-1B', 1));
  });
});

describe('the canonical basis', () => {
  it('undoes any unimodular change', () => {
    const shear = fc.tuple(fc.nat(5), fc.integer({ min: 1, max: 5 }), fc.integer({ min: -3, max: 3 }));
    const property = fc.property(fc.array(shear, { minLength: 6, maxLength: 12 }), (shears) => {
      const change = shears.reduce(
        (m, [i, by, times]) =>
          Matrix.eye(6)
            .set(i, (i + by) % 6, times)
            .mmul(m),
        Matrix.eye(6),
      );
      const form = congruent(change, standardForm(3));
      expect(congruent(canonicalBasis(form), form)).toEqual(standardForm(3));
    });
    fc.assert(property, { seed: 1 });
  });

  it('refuses loops that span too little', () => {
    expect(() => canonicalBasis(Matrix.mul(standardForm(1), 2).to2DArray())).toThrow(/do not span/);
  });
});
