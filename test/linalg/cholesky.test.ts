import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { seededRandom } from '../../workers/core/random.js';
import { analyzePattern, factorize } from '../../workers/linalg/cholesky.js';
import { layOutFronts } from '../../workers/linalg/cholesky/fronts.js';
import { multiply } from '../../workers/linalg/sparse.js';
import { workspaceFor } from '../../workers/linalg/workspace.js';
import { disguise, hill, pretzel, torus } from '../support/shapes.js';
import { dominantMatrix, meshMatrix, randomVector } from './matrices.js';

const context = serialContext();

/** The largest error in recovering a random X from A X. */
function solveError(matrix, factor = factorize(matrix, context), columns = 1) {
  const x = randomVector(matrix.size * columns);
  const rhs = multiply(matrix, x, columns);
  factor.solve(rhs, columns);
  return rhs.reduce((worst, value, i) => Math.max(worst, Math.abs(value - x[i])), 0);
}

const edgesOf = (count, edge) => Array.from({ length: count }, (_, k) => edge(k));

describe('sparse matrices', () => {
  it('add repeats, count a loop twice and skip an edge with a negative end', () => {
    const matrix = {
      size: 2,
      diagonal: Float64Array.of(10, 20),
      rows: Int32Array.of(0, 1, 1, -1, 0),
      columns: Int32Array.of(1, 0, 1, 0, -1),
      values: Float64Array.of(1, 2, 4, 100, NaN),
    };
    const product = multiply(matrix, Float64Array.of(1, 0, 0, 1), 2);
    expect([...product]).toEqual([10, 3, 3, 28]);
    factorize(matrix, context).solve(product, 2);
    [1, 0, 0, 1].forEach((entry, i) => expect(product[i]).toBeCloseTo(entry, 14));
  });
});

describe('Cholesky', () => {
  it('inverts the second difference: the entries are min(i, j) (n + 1 - max(i, j)) / (n + 1)', () => {
    const n = 70;
    const path = dominantMatrix(
      n,
      edgesOf(n - 1, (k) => [k, k + 1]),
    );
    path.diagonal.fill(2);
    path.values.fill(-1);
    const inverse = new Float64Array(n * n).map((_, at) => (at % (n + 1) === 0 ? 1 : 0));
    factorize(path, context).solve(inverse, n);
    inverse.forEach((entry, at) => {
      const [i, j] = [Math.floor(at / n) + 1, (at % n) + 1];
      expect(entry).toBeCloseTo((Math.min(i, j) * (n + 1 - Math.max(i, j))) / (n + 1), 11);
    });
  });

  it('solves on any graph, with loops, repeats, dropped edges and lone vertices', () => {
    const graphs = fc.integer({ min: 0, max: 90 }).chain((size) => {
      const end = fc.integer({ min: -1, max: size - 1 });
      return fc.tuple(fc.constant(size), fc.array(fc.tuple(end, end), { maxLength: 6 * size, size: 'max' }));
    });
    const property = fc.property(graphs, fc.integer({ min: 1, max: 9 }), ([size, edges], columns) => {
      const matrix = dominantMatrix(size, edges);
      expect(solveError(matrix, factorize(matrix, context), columns)).toBeLessThan(1e-12);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  const random = seededRandom(5);
  const below = (count) => Math.floor(random() * count);
  it.each([
    [
      'a dense matrix of several blocks',
      () =>
        dominantMatrix(
          331,
          edgesOf(331 ** 2, (k) => [k % 331, Math.floor(k / 331)]),
        ),
    ],
    [
      'a random graph',
      () =>
        dominantMatrix(
          1500,
          edgesOf(6000, () => [below(1500), below(1500)]),
        ),
    ],
    [
      'a random tree',
      () =>
        dominantMatrix(
          40_000,
          edgesOf(39_999, (k) => [k + 1, below(k + 1)]),
        ),
    ],
    ['a diagonal matrix', () => dominantMatrix(40_000, [])],
    [
      '10,000 triangles apart',
      () =>
        dominantMatrix(
          30_000,
          edgesOf(30_000, (k) => [k, k % 3 === 2 ? k - 2 : k + 1]),
        ),
    ],
    [
      'a huge fan',
      () =>
        dominantMatrix(
          50_000,
          edgesOf(99_998, (k) => [k >> 1, k % 2 ? 49_999 : (k >> 1) + 1]),
        ),
    ],
    ['a disk', () => meshMatrix(hill(200))],
    ['a renumbered pretzel', () => meshMatrix(disguise(pretzel(5, 4)))],
  ])('solves on %s', (_, build) => {
    const matrix = build();
    expect(solveError(matrix, factorize(matrix, context), 3)).toBeLessThan(1e-10);
  });

  it('refactors in place, shares a pattern, and keeps factors apart', () => {
    const first = meshMatrix(torus(40, 20));
    const second = { ...first, diagonal: first.diagonal.map((entry, i) => entry + (i % 7)) };
    const factor = factorize(first, context);
    const other = factorize(first, context, factor.pattern);
    factor.refactor(second);
    expect(solveError(second, factor)).toBeLessThan(1e-12);
    expect(solveError(first, other)).toBeLessThan(1e-12);
  });

  it.each([1e-200, 1e200])('is as accurate at a scale of %d', (scale) => {
    const matrix = meshMatrix(torus());
    const scaled = (array) => array.map((entry) => scale * entry);
    const error = solveError({ ...matrix, diagonal: scaled(matrix.diagonal), values: scaled(matrix.values) });
    expect(error).toBeLessThan(1e-12);
  });

  it('gives a column the same bits alone as among a hundred', () => {
    const matrix = meshMatrix(torus());
    const factor = factorize(matrix, context);
    const table = randomVector(101 * matrix.size);
    const column = table.filter((_, at) => at % 101 === 100);
    factor.solve(table, 101);
    factor.solve(column);
    expect(table.filter((_, at) => at % 101 === 100)).toEqual(column);
  });

  it.each([0, -1, NaN, Infinity])('refuses a diagonal entry of %d, and recovers', (entry) => {
    const matrix = meshMatrix(torus());
    const factor = factorize(matrix, context);
    const bad = { ...matrix, diagonal: matrix.diagonal.with(77, entry) };
    expect(() => factor.refactor(bad)).toThrow(expect.objectContaining({ code: 'numerical' }));
    expect(() => factor.solve(new Float64Array(matrix.size))).toThrow(/last factorization failed/);
    factor.refactor(matrix);
    expect(solveError(matrix, factor)).toBeLessThan(1e-12);
  });

  it('needs no new WebAssembly memory for a thousand small factors', () => {
    const matrix = meshMatrix(torus(5, 4));
    const workspace = workspaceFor(0);
    for (let i = 0; i < 1000; i++) factorize(matrix, context).solve(new Float64Array(matrix.size));
    expect(workspaceFor(0) === workspace).toBe(true);
  });

  it('names the limit before it allocates past it', () => {
    const dense = { pivots: Int32Array.of(40_000), rowsBelow: Int32Array.of(0), parents: Int32Array.of(-1) };
    const limit = expect.objectContaining({ code: 'limit' });
    expect(() => layOutFronts({ size: 40_000 }, dense, (length) => new Int32Array(length))).toThrow(limit);
    expect(() => workspaceFor(2 ** 29)).toThrow(limit);
  });

  it('refuses arrays that do not fit', () => {
    const matrix = meshMatrix(torus());
    const pattern = analyzePattern(meshMatrix(torus(8, 8)), context);
    expect(() => factorize(matrix, context, pattern)).toThrow(/does not fit/);
    expect(() => factorize(matrix, context).solve(new Float64Array(matrix.size), 2)).toThrow(/too short/);
  });
});
