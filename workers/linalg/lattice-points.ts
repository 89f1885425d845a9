import { combineRows, type Rows } from './lattice-rows.js';
import { reduceLattice, type ReducedLattice } from './lattice-reduction.js';

export interface PointSearch {
  /** Points with x'Gx up to this are visited. `visit` may lower it. */
  radius: number;
  /** Steps left. The search counts it down, and stops at zero. */
  steps: number;
  /** Holds the last coordinate at 1, which searches a shifted lattice. Otherwise one of each nonzero ±x is visited. */
  shifted: boolean;
  /** The coordinates are in the reduced basis, and are overwritten afterwards. */
  visit(coordinates: number[], energy: number): void;
}

/**
 * Schnorr and Euchner's enumeration of the lattice points in an ellipsoid. With x'Gx as the sum of
 * heights[i] (x_i - centre_i)^2, where centre_i depends on later coordinates alone, it fixes the coordinates from the
 * last to the first, each outwards from its centre. Returns false where the steps ran out.
 */
export function visitLatticePoints({ mu, heights }: ReducedLattice, search: PointSearch): boolean {
  const size = heights.length;
  const x = new Array<number>(size).fill(0);

  const descend = (level: number, energy: number, laterAreZero: boolean): void => {
    if (level < 0) {
      if (!laterAreZero) search.visit(x, energy);
      return;
    }
    let centre = 0;
    for (let j = level + 1; j < size; j++) centre -= x[j] * mu[j][level];
    let value = Math.round(centre) + 0;
    let stride = centre >= value ? 1 : -1;
    while (search.steps > 0) {
      search.steps--;
      const total = energy + heights[level] * (value - centre) ** 2;
      if (!(total <= search.radius)) return;
      x[level] = value;
      descend(level - 1, total, laterAreZero && value === 0);
      value += laterAreZero ? 1 : stride;
      stride = -stride - Math.sign(stride);
    }
  };

  if (search.shifted) {
    x[size - 1] = 1;
    descend(size - 2, heights[size - 1], false);
  } else descend(size - 1, 0, true);
  return search.steps > 0;
}

export interface ShortVectors {
  /** In the basis of the given Gram matrix, one of each ±n, shortest first. */
  vectors: Rows;
  energies: number[];
  /** False where the search was cut short, so that a shorter vector may have been missed. */
  complete: boolean;
}

export interface ShortVectorOptions {
  count: number;
  /** Leaves out the multiples of other vectors. */
  primitive: boolean;
  steps: number;
}

/** The `count` nonzero whole vectors n with the least n'Gn, in two dimensions or more. */
export function shortestVectors(gram: Rows, { count, primitive, steps }: ShortVectorOptions): ShortVectors {
  const lattice = reduceLattice(gram);
  const found: { coordinates: number[]; energy: number }[] = [];
  const search: PointSearch = {
    radius: startingRadius(lattice.gram, count),
    steps,
    shifted: false,
    visit(coordinates, energy) {
      if (primitive && Math.abs(coordinates.reduce(commonDivisor)) !== 1) return;
      const place = found.findLastIndex((other) => other.energy <= energy) + 1;
      found.splice(place, 0, { coordinates: coordinates.slice(), energy });
      if (found.length > count) found.pop();
      if (found.length === count) search.radius = found[count - 1].energy;
    },
  };
  const complete = visitLatticePoints(lattice, search);
  return {
    vectors: found.map(({ coordinates }) => combineRows(coordinates, lattice.basis)),
    energies: found.map(({ energy }) => energy),
    complete,
  };
}

/** A radius that holds `count` primitive vectors: the shortest of the basis, or b_1 + j b_0 for the smallest j. */
function startingRadius(gram: Rows, count: number): number {
  const norms = gram.map((row, i) => row[i]).sort((a, b) => a - b);
  const combinations = (Math.sqrt(norms[1]) + Math.ceil(count / 2) * Math.sqrt(norms[0])) ** 2;
  return (1 + 1e-9) * Math.min(norms[count - 1] ?? Infinity, combinations);
}

function commonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}
