import { HoloformError } from '../core/errors.js';
import { exact } from '../linalg/integer-rows.js';

/** A class as whole multiples of the loops, and its intersection numbers with the loops. */
interface HomologyClass {
  multiples: Int32Array;
  crossings: Int32Array;
  /** The loops with a multiple other than 0. */
  support: number[];
}

/**
 * Gram-Schmidt for the intersection form, in exact integers: rows a_1..a_g, b_1..b_g with a_i . b_j = δ_ij and all
 * other products 0. Loops that cross only each other come out as a pair, unchanged but for the sign of b; the earlier
 * one is a. Throws unless the form is unimodular, that is, unless the loops are a basis.
 */
export function canonicalBasis(intersections: number[][]): number[][] {
  let rest = intersections.map((row, k): HomologyClass => {
    const multiples = new Int32Array(row.length);
    multiples[k] = 1;
    return { multiples, crossings: Int32Array.from(row), support: [k] };
  });
  const pairs: HomologyClass[][] = [];
  while (rest.length > 0) {
    const a = rest.reduce((best, other) => (complexity(other) < complexity(best) ? other : best));
    const b = partnerOf(a, rest);
    rest = rest.filter((other) => other !== a && other !== b);
    for (const other of rest) {
      const [withA, withB] = [intersect(other, a), intersect(other, b)];
      addMultiple(other, a, -withB);
      addMultiple(other, b, withA);
    }
    pairs.push([a, b]);
  }
  return [0, 1].flatMap((side) => pairs.map((pair) => Array.from(pair[side].multiples)));
}

/** Taking the plainest class first keeps the others from filling in. */
function complexity({ support, crossings }: HomologyClass): number {
  let count = 0;
  for (let k = 0; k < crossings.length; k++) count += Math.abs(crossings[k]);
  return count + support.length / crossings.length;
}

function intersect(first: HomologyClass, second: HomologyClass): number {
  let sum = 0;
  for (const k of second.support) sum = exact(sum + first.crossings[k] * second.multiples[k]);
  return sum;
}

function addMultiple(target: HomologyClass, source: HomologyClass, times: number): void {
  if (times === 0) return;
  target.support = [];
  for (let k = 0; k < target.multiples.length; k++) {
    target.multiples[k] = exact(target.multiples[k] + times * source.multiples[k]);
    target.crossings[k] = exact(target.crossings[k] + times * source.crossings[k]);
    if (target.multiples[k] !== 0) target.support.push(k);
  }
}

/** One of the classes with a . b = 1. Where there is none, Euclid's algorithm on the products makes one. */
function partnerOf(a: HomologyClass, classes: HomologyClass[]): HomologyClass {
  for (;;) {
    const crossing = classes
      .map((other) => ({ other, product: -intersect(other, a) }))
      .filter(({ product }) => product !== 0)
      .sort((p, q) => Math.abs(p.product) - Math.abs(q.product) || complexity(p.other) - complexity(q.other));
    const least = crossing.at(0);
    if (least && Math.abs(least.product) === 1) {
      addMultiple(least.other, least.other, least.product - 1);
      return least.other;
    }
    if (!least || crossing.length === 1) {
      throw new HoloformError('internal', 'The loops do not span the homology. Please report it, with the mesh.');
    }
    for (const { other, product } of crossing.slice(1)) {
      addMultiple(other, least.other, -Math.round(product / least.product));
    }
  }
}

/** J M, for the standard intersection matrix J = [0 I; -I 0]. */
export function timesStandardForm(matrix: number[][]): number[][] {
  const genus = matrix.length / 2;
  return [...matrix.slice(genus), ...matrix.slice(0, genus).map((row) => row.map((value) => 0 - value))];
}
