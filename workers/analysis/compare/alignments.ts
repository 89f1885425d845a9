import type { Context } from '../../core/context.js';
import { formInBasis, identityRows, invertUnimodular, multiplyRows, type Rows } from '../../linalg/lattice-rows.js';
import { energyGap, LATTICE_GENUS_LIMIT, leastEnergies } from '../least-energies.js';
import { gramDistance, symplecticDual } from '../symplectic.js';
import {
  cycleLattice,
  emptyAlignment,
  isWithin,
  nextChoices,
  withChoice,
  type CycleLattice,
  type PartialAlignment,
} from './partial-alignment.js';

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
const PASS_WORK = 3e8;
const MOST_UNFINISHED_PASSES = 4;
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
 */
export function bestAlignments(gramA: Rows, gramB: Rows, options: AlignmentOptions, context: Context): Alignments {
  const { count = 1, slack = 0, within = Infinity, accept = () => true } = options;
  const kept = new NearestAlignments({ count, slack, within, accept }, gramA, gramB);
  kept.offer(identityRows(gramA.length));
  if (gramA.length > 2 * LATTICE_GENUS_LIMIT) return { alignments: kept.list, lowerBound: 0 };

  const [a, b] = [cycleLattice(gramA), cycleLattice(gramB)];
  const energiesOf = (gram: Rows): number[] => leastEnergies(gram, gram.length + 16, { primitive: true });
  let lowerBound = energyGap(energiesOf(gramA), energiesOf(gramB));
  let radius = Math.max(FIRST_RADIUS, lowerBound) + slack;
  for (let unfinished = 0; unfinished < MOST_UNFINISHED_PASSES && lowerBound < kept.reach();) {
    radius *= RADIUS_GROWTH;
    if (searchWithin(radius, { a, b, kept, work: PASS_WORK * Math.sqrt(count) }, context)) {
      lowerBound = Math.max(lowerBound, Math.min(radius, kept.reach()));
    } else unfinished++;
    if (radius >= kept.reach()) break;
  }
  return { alignments: kept.list, lowerBound: Math.min(lowerBound, kept.list.at(0)?.distance ?? Infinity) };
}

/** The best alignments so far. */
class NearestAlignments {
  list: Alignment[] = [];
  private readonly options: Required<AlignmentOptions>;
  private readonly cyclesA: Rows;
  private readonly cyclesB: Rows;

  constructor(options: Required<AlignmentOptions>, gramA: Rows, gramB: Rows) {
    this.options = options;
    this.cyclesA = symplecticDual(gramA);
    this.cyclesB = symplecticDual(gramB);
  }

  /** Only an alignment nearer than this would be kept. */
  reach(): number {
    const { count, slack, within } = this.options;
    if (this.list.length === 0) return within;
    const last = this.list.length === count ? this.list[count - 1].distance : Infinity;
    return Math.min(within, Math.min(last, this.list[0].distance + slack) - RESOLUTION);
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

interface Pass {
  a: CycleLattice;
  b: CycleLattice;
  kept: NearestAlignments;
  work: number;
}

/** Offers every alignment within the radius. Returns false where it had to leave some out. */
function searchWithin(radius: number, { a, b, kept, work }: Pass, context: Context): boolean {
  const size = a.basis.length;
  const canonicalInShort = invertUnimodular(a.basis);
  const reach = (): number => Math.min(radius, kept.reach());
  let spent = 0;
  let exhaustive = true;

  const extend = (partial: PartialAlignment): void => {
    if (partial.images.length === size) {
      spent += 10 * (size + 10) ** 3;
      return kept.offer(multiplyRows(canonicalInShort, multiplyRows(partial.images, b.basis)));
    }
    context.progress('Lining up the handles', spent / work);
    const next = nextChoices(a, b, partial, reach());
    spent += next.work;
    exhaustive &&= next.complete;
    for (const choice of next.choices) {
      if (spent > work) return;
      spent += (partial.images.length + 10) ** 3 / 3;
      if (!isWithin([...partial.frameGram, choice.products], reach())) continue;
      const longer = withChoice(b, { ...partial, free: next.free }, choice);
      if (longer) extend(longer);
    }
  };
  extend(emptyAlignment(size));
  return exhaustive && spent <= work;
}
