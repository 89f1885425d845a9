import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { seededRandom } from '../../workers/core/random.js';
import { analyzePattern } from '../../workers/linalg/cholesky.js';
import { orderGraph } from '../../workers/linalg/ordering/dissection.js';
import { graphOf } from '../../workers/linalg/ordering/graph.js';
import { buildHierarchy } from '../../workers/linalg/ordering/hierarchy.js';
import { LEFT, MIDDLE, narrowToMinimumCut, RIGHT } from '../../workers/linalg/ordering/minimum-cut.js';
import { findSeparator } from '../../workers/linalg/ordering/separator.js';
import { disguise, hill, torus } from '../support/shapes.js';
import { dominantMatrix, meshMatrix } from './matrices.js';

const context = serialContext();
const countOf = (sides, side) => sides.filter((own) => own === side).length;
const separates = ({ rows, columns }, sides) => rows.every((v, k) => sides[v] + sides[columns[k]] !== LEFT + RIGHT);

describe('minimum cut', () => {
  it('is as small as any that brute force finds', () => {
    const band = 7;
    const [left, right] = [band, band + 1];
    const edge = fc.tuple(fc.nat(band - 1), fc.nat(right));
    const property = fc.property(fc.array(edge, { maxLength: 22, size: 'max' }), (edges) => {
      const matrix = dominantMatrix(band + 2, edges);
      const sides = new Uint8Array(band + 2).fill(MIDDLE).with(left, LEFT).with(right, RIGHT);
      let least = band;
      for (let choice = 0; choice < 3 ** band; choice++) {
        const tried = sides.map((side, v) => (v < band ? Math.floor(choice / 3 ** v) % 3 : side));
        if (separates(matrix, tried)) least = Math.min(least, countOf(tried, MIDDLE));
      }
      narrowToMinimumCut(graphOf(matrix), sides);
      expect(separates(matrix, sides)).toBe(true);
      expect(countOf(sides, MIDDLE)).toBe(least);
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });
});

describe('separator', () => {
  it('cuts a long torus in two places, the short way round', () => {
    const matrix = meshMatrix(disguise(torus(600, 40)));
    const sides = findSeparator(buildHierarchy(graphOf(matrix)));
    expect(separates(matrix, sides)).toBe(true);
    expect(countOf(sides, MIDDLE)).toBeLessThan(1.15 * 80);
    expect(Math.min(countOf(sides, LEFT), countOf(sides, RIGHT))).toBeGreaterThan(0.3 * matrix.size);
  });
});

describe('ordering', () => {
  const storedEntries = (matrix) => analyzePattern(matrix, context).fronts.panelStarts.at(-1);

  it("beats George's 31/4 n log2 k entries for nested dissection of a k x k grid", () => {
    const matrix = meshMatrix(disguise(hill(255)));
    expect(storedEntries(matrix)).toBeLessThan((31 / 4) * matrix.size * 8);
  });

  it('keeps the factor of a fan, whose fill can be none, linear in size', () => {
    const spokes = 60_000;
    const edges = Array.from({ length: 2 * spokes - 1 }, (_, k) => [1 + (k >> 1), k % 2 ? 2 + (k >> 1) : 0]);
    expect(storedEntries(dominantMatrix(spokes + 1, edges))).toBeLessThan(12 * spokes);
  });

  it('places each vertex once, even on a graph that has no small separator', () => {
    const size = 41_000;
    const random = seededRandom(1);
    const edges = Array.from({ length: 1.2 * size }, () => [Math.floor(random() * size), Math.floor(random() * size)]);
    const { order, opensBlock } = orderGraph(graphOf(dominantMatrix(size, edges)), context);
    expect(order.toSorted().every((v, i) => v === i)).toBe(true);
    expect([order.length, opensBlock[0]]).toEqual([size, 1]);
  });
});
