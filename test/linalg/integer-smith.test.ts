import fc from 'fast-check';
import { determinant, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { smithNormalForm } from '../../workers/linalg/integer-smith.js';

const smithOf = (columns) =>
  smithNormalForm(
    columns.map((column) => new Map([...column.entries()].filter(([, value]) => value !== 0))),
    columns[0].length,
  );
const dense = (vectors, size) => vectors.map((vector) => Array.from({ length: size }, (_, i) => vector.get(i) ?? 0));

describe('the Smith normal form', () => {
  it('makes each divisor divide the next', () => {
    expect(smithOf(Matrix.diag([4, 6, 9]).to2DArray()).divisors).toEqual([1, 6, 36]);
  });

  it('finds the torsion of a Klein bottle', () => {
    const { divisors, cokernel } = smithOf([
      [1, 1, -1],
      [1, -1, 1],
    ]);
    expect([divisors, cokernel.length]).toEqual([[1, 2], 1]);
  });

  it('gives unimodular bases in which any matrix is diagonal', () => {
    const column = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(fc.array(column, { minLength: 1, maxLength: 4 }), (columns) => {
      const { divisors, sources, kernel, targets, cokernel } = smithOf(columns);
      const domain = new Matrix(dense([...sources, ...kernel], columns.length));
      const codomain = new Matrix(dense([...targets, ...cokernel], 3));
      for (const basis of [domain, codomain]) expect(Math.abs(determinant(basis))).toBeCloseTo(1, 3);
      const diagonal = Matrix.diag([...divisors, 0], columns.length, 3);
      expect(domain.mmul(columns).sub(diagonal.mmul(codomain)).norm()).toBe(0);
      expect(divisors.every((divisor, i) => divisor > 0 && divisor % (divisors[i - 1] ?? 1) === 0)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('throws rather than overflow', () => {
    expect(() => smithOf(Matrix.diag([2 ** 20, 2 ** 20 + 1]).to2DArray())).toThrow(/32-bit/);
  });
});
