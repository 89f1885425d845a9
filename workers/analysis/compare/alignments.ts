import type { Context } from '../../core/context.js';
import { formInBasis, identityRows, type Rows } from '../../linalg/lattice-rows.js';
import { energyGap, LATTICE_GENUS_LIMIT, leastEnergies } from '../least-energies.js';
import { gramDistance, symplecticDual } from '../symplectic.js';
import { cycleLattice } from './partial-alignment.js';
import { followBeam, searchWithin, type Collector } from './passes.js';

export interface Alignment {
  /**
   * Symplectic. Row i is the cycle of B that answers to A's i-th cycle, in whole multiples of B's a_1..a_g, b_1..b_g.
   * Its negative fits just as well, and is not listed apart.
   */
  basisChange: Rows;
  /** Between A's period matrix and B's in that basis. */
  distance: number;
}

export interface AlignmentOptions {
  /** The most alignments to list. Default 1. */
  count?: number;
  /** Lists those that are at most this much further than the best, as a symmetric surface has. Default 0. */
  slack?: number;
  /** Looks no further than this. */
  within?: number;
  /** An alignment this near is as good as exact, so little more work goes into bettering it. Default 0. */
  enough?: number;
  /** Keeps only the changes of basis that pass. */
  accept?: (basisChange: Rows) => boolean;
}

export interface Alignments {
  /** Nearest first. Without `within` and `accept` there is at least one. */
  alignments: Alignment[];
  /** Proved: no change of basis brings the two matrices nearer. It is the best distance where the search was exhaustive. */
  lowerBound: number;
}

/** Multiplications for one pass at one radius: about half a second. Counted, not timed, so that results repeat. */
const PASS_WORK = 2e8;
const MOST_BEAMS = 2;
const FIRST_RADIUS = 2e-3;
const RADIUS_GROWTH = 1.5;
/** Distances that differ by less count as equal. */
const RESOLUTION = 1e-7;

/**
 * The symplectic changes of B's basis that bring its period matrix nearest to A's. The arguments are the Gram matrices
 * of the harmonic forms, of one genus. For B's mirror image pass `mirrorMatrix(gramB)`.
 *
 * Branch and bound in the manner of Plesken and Souvignier's isometry test, with a tolerance. A pass finds everything
 * within its radius, and is quick while that is small, so the radius grows from the least that the least energies allow.
 * Where a pass grows too large to finish, a beam search has the last try.
 */
export function bestAlignments(gramA: Rows, gramB: Rows, options: AlignmentOptions, context: Context): Alignments {
  const { count = 1, slack = 0, within = Infinity, enough = 0, accept = () => true } = options;
  const kept = new NearestAlignments({ count, slack, within, enough, accept }, gramA, gramB);
  kept.offer(identityRows(gramA.length));
  if (gramA.length > 2 * LATTICE_GENUS_LIMIT) return { alignments: kept.list, lowerBound: 0 };

  const energiesOf = (gram: Rows): number[] => leastEnergies(gram, gram.length + 16, { primitive: true });
  let lowerBound = energyGap(energiesOf(gramA), energiesOf(gramB));
  const pass = { a: cycleLattice(gramA), b: cycleLattice(gramB), kept, work: PASS_WORK * Math.sqrt(count) };
  let radius = Math.max(FIRST_RADIUS, lowerBound) + slack;
  while (lowerBound < kept.reach()) {
    radius *= RADIUS_GROWTH;
    if (!searchWithin(radius, pass, context)) break;
    lowerBound = Math.max(lowerBound, Math.min(radius, kept.reach()));
  }
  for (let beams = 0; beams < MOST_BEAMS && lowerBound < kept.reach() && !kept.isNearEnough(); beams++) {
    if (followBeam(radius, pass, context) || radius >= kept.reach()) break;
    radius *= RADIUS_GROWTH;
  }
  return { alignments: kept.list, lowerBound: Math.min(lowerBound, kept.list.at(0)?.distance ?? Infinity) };
}

/** The best alignments so far. */
class NearestAlignments implements Collector {
  list: Alignment[] = [];
  private readonly options: Required<AlignmentOptions>;
  private readonly cyclesA: Rows;
  private readonly cyclesB: Rows;

  constructor(options: Required<AlignmentOptions>, gramA: Rows, gramB: Rows) {
    this.options = options;
    this.cyclesA = symplecticDual(gramA);
    this.cyclesB = symplecticDual(gramB);
  }

  reach(): number {
    const { count, slack, within } = this.options;
    if (this.list.length === 0) return within;
    const last = this.list.length === count ? this.list[count - 1].distance : Infinity;
    return Math.min(within, Math.min(last, this.list[0].distance + slack) - RESOLUTION);
  }

  isNearEnough(): boolean {
    return this.list.length > 0 && this.list[0].distance < this.options.enough;
  }

  offer(change: Rows): void {
    const sign = Math.sign(change[0].find((entry) => entry !== 0) ?? 1);
    const basisChange = change.map((row) => row.map((entry) => sign * entry + 0));
    const isKnown = ({ basisChange: known }: Alignment): boolean =>
      known.every((row, i) => row.every((entry, j) => entry === basisChange[i][j]));
    if (this.list.some(isKnown) || !this.options.accept(basisChange)) return;

    const distance = gramDistance(this.cyclesA, formInBasis(this.cyclesB, basisChange));
    if (!(distance < this.reach())) return;
    const sorted = [...this.list, { basisChange, distance }].sort((first, second) => first.distance - second.distance);
    this.list = sorted.filter(
      (each, i) => i < this.options.count && each.distance <= sorted[0].distance + this.options.slack,
    );
  }
}
