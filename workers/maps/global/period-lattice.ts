import { HoloformError } from '../../core/errors.js';
import type { ComplexVector } from '../../forms/holomorphic.js';
import { isolateDivisor, reduceLattice } from '../../linalg/lattice-reduction.js';
import {
  addMultiple,
  combineRows,
  dot,
  formInBasis,
  identityRows,
  lowerFactor,
  multiplyRows,
  solveLower,
  type Rows,
} from '../../linalg/lattice-rows.js';
import { next, previous, type Connectivity } from '../../mesh/surface.js';
import type { Cocycles } from '../../topology/cocycles.js';
import type { FundamentalDomain } from '../../topology/fundamental-domain.js';
import { integrateJumps } from './integrate.js';

/** The forms that jump by whole numbers across all seams: any multiples of `free` plus whole multiples of `whole`. */
export interface Generators {
  free: Rows;
  whole: Rows;
}

/** Beyond this many dimensions, reducing the lattice takes longer than it is worth. */
const MAX_REDUCED = 200;

/**
 * On a closed surface every period is a jump. On one sheet of a double, half of the forms jump nowhere: they set how far
 * apart the boundaries lie. Euclid's algorithm on the jumps, seam by seam, tells the two kinds apart.
 */
export function generatorsOf(surface: Connectivity, domain: FundamentalDomain, cocycles: Cocycles): Generators {
  const forms = identityRows(cocycles.width);
  if (!surface.twins.includes(-1)) return { free: [], whole: forms };
  const { triangles } = domain.cut;
  const seams = seamEnds(surface, domain);
  const jumps = forms.map((form) => {
    const steps = integrateJumps(domain, cocycles, { re: form, im: form });
    return seams.map((h) => steps[2 * triangles[h]] - steps[2 * triangles[next(surface.twins[h])]]);
  });
  const whole: Rows = [];
  seams.forEach((_, seam) => {
    const pivot = isolateDivisor(
      jumps.map((row) => row[seam]),
      (i, times, j) => [forms, jumps].forEach((rows) => addMultiple(rows[i], -times, rows[j])),
    );
    if (pivot < 0) return;
    whole.push(...forms.splice(pivot, 1));
    jumps.splice(pivot, 1);
  });
  return { free: forms, whole };
}

/** The first halfedge of each stretch of seam, from a boundary or a fork. The jump is the same all along a stretch. */
function seamEnds({ twins }: Connectivity, { cut }: FundamentalDomain): number[] {
  const sideAfter = (h: number): number => {
    while (cut.twins[previous(h)] >= 0) h = cut.twins[previous(h)];
    return twins[previous(h)];
  };
  const ends: number[] = [];
  for (let h = 0; h < twins.length; h++) {
    if (cut.twins[h] >= 0 || twins[h] < 0) continue;
    const other = sideAfter(h);
    if (other < 0 || sideAfter(other) !== h) ends.push(h);
  }
  return ends;
}

/** Finds complex forms with whole jumps near a given one. Vectors hold the real periods, then the imaginary ones. */
export class PeriodLattice {
  private readonly metric: Rows;
  private readonly basis: Rows;
  private readonly freeCount: number;
  private readonly lower: Rows;

  constructor({ free, whole }: Generators, metric: Rows) {
    const bothParts = (rows: Rows): Rows =>
      rows.flatMap((row) => [row.concat(row.map(() => 0)), row.map(() => 0).concat(row)]);
    this.metric = metric;
    this.freeCount = 2 * free.length;
    this.basis = [...bothParts(free), ...bothParts(whole)];
    this.lower = this.factor();
    if (2 * whole.length > MAX_REDUCED) return;
    // With the free coordinates at their best, the factor's last block is the metric of the whole ones.
    const block = this.lower.slice(this.freeCount).map((row) => row.slice(this.freeCount));
    const gram = block.map((a) => block.map((b) => (a.length < b.length ? dot(a, b) : dot(b, a))));
    this.basis.push(...multiplyRows(reduceLattice(gram).basis, this.basis.splice(this.freeCount)));
    this.lower = this.factor();
  }

  /** A form in coordinates where the metric is the sum of squares. Linear. */
  place({ re, im }: ComplexVector): number[] {
    const products = combineRows([...re, ...im], this.metric);
    return solveLower(
      this.lower,
      this.basis.map((row) => dot(row, products)),
    );
  }

  /** Babai's nearest plane: fixes the coordinates from the last to the first. Returns the squared distance too. */
  nearest(place: number[]): { coordinates: number[]; distance: number } {
    const rest = place.slice();
    const coordinates = place.map(() => 0);
    for (let i = rest.length - 1; i >= 0; i--) {
      const exact = rest[i] / this.lower[i][i];
      coordinates[i] = i < this.freeCount ? exact : Math.round(exact);
      addMultiple(rest, -coordinates[i], this.lower[i]);
    }
    return { coordinates, distance: dot(rest, rest) };
  }

  periodsOf(coordinates: number[]): ComplexVector {
    const periods = combineRows(coordinates, this.basis);
    return { re: periods.slice(0, periods.length / 2), im: periods.slice(periods.length / 2) };
  }

  private factor(): Rows {
    const lower = lowerFactor(formInBasis(this.metric, this.basis));
    if (lower) return lower;
    throw new HoloformError('numerical', 'A handle or hole is too thin to fit whole repeats on. Use the atlas layout.');
  }
}
