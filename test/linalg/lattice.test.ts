import fc from 'fast-check';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { seededRandom } from '../../workers/core/random.js';
import { shortestVectors, visitLatticePoints } from '../../workers/linalg/lattice-points.js';
import { reduceLattice } from '../../workers/linalg/lattice-reduction.js';
import { formInBasis, gramOfRows } from '../../workers/linalg/lattice-rows.js';

const energyOf = (gram, vector) => formInBasis(gram, [vector])[0][0];

function randomGram(size, seed) {
  const random = seededRandom(seed);
  return gramOfRows(Array.from({ length: size }, () => Array.from({ length: size + 2 }, () => random() - 0.5)));
}

test('reduction gives a basis of the same lattice that meets the size and Lovász conditions', () => {
  const holds = (size, seed) => {
    const gram = randomGram(size, seed);
    const { basis, gram: reduced, mu, heights } = reduceLattice(gram);
    expect(basis.flat().every(Number.isInteger)).toBe(true);
    expect(Math.abs(determinant(basis))).toBeCloseTo(1, 8);
    expect(new Matrix(formInBasis(gram, basis)).sub(reduced).norm()).toBeLessThan(1e-10);
    for (let k = 1; k < size; k++) {
      expect(Math.max(...mu[k].slice(0, k).map(Math.abs))).toBeLessThan(0.50001);
      expect(heights[k]).toBeGreaterThan((0.98 - mu[k][k - 1] ** 2) * heights[k - 1]);
    }
  };
  fc.assert(fc.property(fc.integer({ min: 2, max: 12 }), fc.integer(), holds), { seed: 1, numRuns: 40 });
});

test('the shortest vectors are those that trying a whole box finds', () => {
  for (let seed = 0; seed < 10; seed++) {
    const gram = randomGram(3, seed);
    const { vectors, energies, complete } = shortestVectors(gram, { count: 9, primitive: false, steps: 1e5 });
    const reach = inverse(gram)
      .diag()
      .map((entry) => Math.ceil(Math.sqrt(entry * energies[8])));
    const all = [];
    for (let x = -reach[0]; x <= reach[0]; x++) {
      for (let y = -reach[1]; y <= reach[1]; y++)
        for (let z = -reach[2]; z <= reach[2]; z++) all.push(energyOf(gram, [x, y, z]));
    }
    all.sort((a, b) => a - b);
    expect(complete).toBe(true);
    energies.forEach((energy, k) => {
      expect(energy).toBeCloseTo(all[2 * k + 1], 12);
      expect(energyOf(gram, vectors[k])).toBeCloseTo(energy, 12);
    });
  }
});

test('E8 has 120 pairs of shortest vectors, and a search that is cut short says so', () => {
  const joined = ['0 1', '1 2', '2 3', '3 4', '4 5', '5 6', '4 7'];
  const places = [...Array(8).keys()];
  const cartan = places.map((i) => places.map((j) => (i === j ? 2 : -joined.includes([i, j].sort().join(' ')))));
  const { energies } = shortestVectors(cartan, { count: 121, primitive: false, steps: 1e6 });
  expect(energies.map(Math.round)).toEqual([...Array(120).fill(2), 4]);
  expect(shortestVectors(cartan, { count: 121, primitive: false, steps: 50 }).complete).toBe(false);
});

test('a shifted search finds the four grid points round the middle of a square', () => {
  const found = [];
  const gram = gramOfRows([
    [1, 0],
    [0, 1],
    [7.5, -3.5],
  ]);
  const visit = (_, energy) => found.push(energy);
  visitLatticePoints(reduceLattice(gram, 2), { radius: 0.6, steps: 100, shifted: true, visit });
  expect(found).toEqual([0.5, 0.5, 0.5, 0.5]);
});
