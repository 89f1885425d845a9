import { visitLatticePoints, type PointSearch } from '../../linalg/lattice-points.js';
import { isolateDivisor, reduceLattice } from '../../linalg/lattice-reduction.js';
import {
  addMultiple,
  combineRows,
  dot,
  formInBasis,
  gramOfRows,
  identityRows,
  lowerFactor,
  multiplyRows,
  solveLower,
  type Rows,
} from '../../linalg/lattice-rows.js';
import { gramFactor, standardIntersections, symplecticDual } from '../symplectic.js';

// An alignment sends a short basis u_1..u_2g of A's cycles to cycles v_1..v_2g of B with the same intersection numbers
// and nearly the same inner products. This file finds the choices for v_k once the earlier ones are fixed.
//
// Let y_k be the image of the k-th vector of the orthonormal frame that Gram-Schmidt makes of the u. The alignment is
// within distance d just where the eigenvalues of the Gram matrix E of the y lie between exp(-d) and exp(d), and then so
// do those of each leading block of E. The upper limit confines v_k to an ellipsoid, and the intersection numbers to a
// shifted sublattice.

/** A surface's cycles in a short basis. */
export interface CycleLattice {
  /** In the canonical basis. */
  basis: Rows;
  /** Each basis cycle in orthonormal coordinates; lower triangular. */
  points: Rows;
  intersections: Rows;
}

export function cycleLattice(formGram: Rows): CycleLattice {
  const cycleGram = symplecticDual(formGram);
  const reduced = reduceLattice(cycleGram);
  const basis = mostConstrainedFirst(reduced.gram).map((i) => reduced.basis[i]);
  return {
    basis,
    points: gramFactor(formInBasis(cycleGram, basis)).map((row) => basis.map((_, j) => row[j] ?? 0)),
    intersections: formInBasis(standardIntersections(basis.length / 2), basis),
  };
}

/** Next comes the vector nearest to the span of those before it, since it leaves the fewest choices. */
function mostConstrainedFirst(gram: Rows): number[] {
  const rest = gram.map((row) => row.slice());
  const waiting = gram.map((_, i) => i);
  return gram.map(() => {
    waiting.sort((i, j) => rest[i][i] - rest[j][j] || i - j);
    const [pivot] = waiting.splice(0, 1);
    for (const i of waiting) addMultiple(rest[i], -rest[i][pivot] / rest[pivot][pivot], rest[pivot]);
    return pivot;
  });
}

export interface PartialAlignment {
  /** v_1..v_k, in B's short basis, as are `free` and `duals`. */
  images: Rows;
  /** y_1..y_k. */
  frame: Rows;
  /** The lower triangle of E. */
  frameGram: Rows;
  /** A basis of the cycles that have intersection number 0 with every image. */
  free: Rows;
  /** images[i] . duals[j] is 1 for i = j, else 0. */
  duals: Rows;
}

export function emptyAlignment(size: number): PartialAlignment {
  return { images: [], frame: [], frameGram: [], free: identityRows(size), duals: [] };
}

export interface Choice {
  image: number[];
  frameVector: number[];
  /** The new row of E. */
  products: number[];
  /** How far that row is from the identity's. */
  misfit: number;
}

export interface Choices {
  /** The best fit first. */
  choices: Choice[];
  /** The partial alignment's `free`, shortened. */
  free: Rows;
  /** False where there were too many to list. */
  complete: boolean;
  /** About the number of multiplications spent. */
  work: number;
}

const MOST_POINTS = 400;
const MOST_STEPS = 20_000;

/** The factor of sign * (exp(sign * distance) I - E). It exists just where E's eigenvalues keep to that limit. */
function marginFactor(frameGram: Rows, distance: number, sign: 1 | -1): Rows | undefined {
  const limit = Math.exp(sign * distance);
  return lowerFactor(frameGram.map((row, i) => row.map((entry, j) => sign * ((i === j ? limit : 0) - entry))));
}

export function isWithin(frameGram: Rows, distance: number): boolean {
  return marginFactor(frameGram, distance, 1) !== undefined && marginFactor(frameGram, distance, -1) !== undefined;
}

/** Every next image that can keep the alignment within `distance`, which it must be so far, and a few that cannot. */
export function nextChoices(a: CycleLattice, b: CycleLattice, partial: PartialAlignment, distance: number): Choices {
  const { frame, frameGram, free, duals } = partial;
  const [k, size] = [frame.length, a.basis.length];

  // v = (a whole combination of `free`) + anchor has the right intersection numbers, and y is affine in v.
  const anchor = new Array<number>(size).fill(0);
  duals.forEach((dual, i) => addMultiple(anchor, a.intersections[i][k], dual));
  const cycles = [...free, anchor];
  const vectors = multiplyRows(cycles, b.points);
  frame.forEach((earlier, j) => addMultiple(vectors[free.length], -a.points[k][j], earlier));
  const scaled = vectors.map((vector) => vector.map((entry) => entry / a.points[k][k]));

  // With L L' = exp(d) I - E, the upper limit is |y|^2 + |L^-1 (y . y_j)|^2 <= exp(d). A wider d keeps L regular.
  const widened = 1.05 * distance + 1e-6;
  const margin = marginFactor(frameGram, widened, 1) ?? [];
  const productsWith = (y: number[]): number[] => frame.map((earlier) => dot(earlier, y));
  const lattice = reduceLattice(
    gramOfRows(scaled.map((y) => y.concat(solveLower(margin, productsWith(y))))),
    free.length,
  );
  const shortCycles = multiplyRows(lattice.basis, cycles);
  const shortVectors = multiplyRows(lattice.basis, scaled);

  const choices: Choice[] = [];
  let points = 0;
  const search: PointSearch = {
    radius: Math.exp(widened),
    steps: MOST_STEPS,
    shifted: true,
    visit(coordinates) {
      // An alignment and its negative fit equally well: keep one.
      if (k === 0 && (coordinates.find((entry) => entry !== 0) ?? 0) < 0) return;
      if (++points > MOST_POINTS) search.radius = -1;
      const frameVector = combineRows(coordinates, shortVectors);
      const square = dot(frameVector, frameVector);
      if (square < Math.exp(-distance)) return;
      const products = productsWith(frameVector);
      const misfit = dot(products, products) + Math.log(square) ** 2;
      products.push(square);
      choices.push({ image: combineRows(coordinates, shortCycles), frameVector, products, misfit });
    },
  };
  const complete = visitLatticePoints(lattice, search) && points <= MOST_POINTS;
  return {
    choices: choices.sort((first, second) => first.misfit - second.misfit),
    free: shortCycles.slice(0, free.length),
    complete,
    work: 2 * (size + 10) ** 3 + points * (size + 10) ** 2 + (MOST_STEPS - search.steps) * size,
  };
}

/** Undefined where the images would no longer be part of a basis. */
export function withChoice(b: CycleLattice, partial: PartialAlignment, choice: Choice): PartialAlignment | undefined {
  const crossing = combineRows(choice.image, b.intersections);
  const free = partial.free.map((row) => row.slice());
  const crossings = free.map((row) => dot(crossing, row));
  const place = isolateDivisor(crossings, (i, times, j) => addMultiple(free[i], -times, free[j]));
  if (place < 0 || Math.abs(crossings[place]) !== 1) return undefined;

  const dual = free.splice(place, 1)[0].map((entry) => entry * crossings[place]);
  const duals = partial.duals.map((earlier) => combineRows([1, -dot(crossing, earlier)], [earlier, dual]));
  return {
    images: [...partial.images, choice.image],
    frame: [...partial.frame, choice.frameVector],
    frameGram: [...partial.frameGram, choice.products],
    free,
    duals: [...duals, dual],
  };
}
