import type { Context } from '../../core/context.js';
import { invertUnimodular, multiplyRows, type Rows } from '../../linalg/lattice-rows.js';
import {
  emptyAlignment,
  isWithin,
  nextChoices,
  withChoice,
  type Choice,
  type CycleLattice,
  type PartialAlignment,
} from './partial-alignment.js';

const STAGE = 'Lining up the handles';
/** The share of a pass's work that is still spent once an alignment is near enough. */
const POLISH_SHARE = 0.1;

export interface Collector {
  /** Only an alignment nearer than this would be kept. */
  reach(): number;
  isNearEnough(): boolean;
  offer(basisChange: Rows): void;
}

interface Pass {
  a: CycleLattice;
  b: CycleLattice;
  kept: Collector;
  /** The multiplications that it may spend. */
  work: number;
}

function offerComplete({ a, b, kept }: Pass, { images }: PartialAlignment): void {
  kept.offer(multiplyRows(invertUnimodular(a.basis), multiplyRows(images, b.basis)));
}

/** Depth first: offers every alignment within the radius. Returns false where it had to leave some out. */
export function searchWithin(radius: number, pass: Pass, context: Context): boolean {
  const { a, b, kept, work } = pass;
  const size = a.basis.length;
  const reach = (): number => Math.min(radius, kept.reach());
  let spent = 0;
  let exhaustive = true;
  const spend = (amount: number): void => void (spent += kept.isNearEnough() ? amount / POLISH_SHARE : amount);

  const extend = (partial: PartialAlignment): void => {
    if (partial.images.length === size) {
      spend(10 * (size + 10) ** 3);
      return offerComplete(pass, partial);
    }
    context.progress(STAGE, spent / work);
    const next = nextChoices(a, b, partial, reach());
    spend(next.work);
    exhaustive &&= next.complete;
    for (const choice of next.choices) {
      if (spent > work) return;
      spend((partial.images.length + 10) ** 3 / 3);
      if (!isWithin([...partial.frameGram, choice.products], reach())) continue;
      const longer = withChoice(b, { ...partial, free: next.free }, choice);
      if (longer) extend(longer);
    }
  };
  extend(emptyAlignment(size));
  return exhaustive && spent <= work;
}

/**
 * Breadth first, keeping only the partial alignments with the least misfit in all. It proves nothing, but unlike the
 * depth-first search it does not spend all its work on one early mistake. Returns whether any came through.
 */
export function followBeam(radius: number, pass: Pass, context: Context): boolean {
  const { a, b, kept, work } = pass;
  const size = a.basis.length;
  const reach = Math.min(radius, kept.reach());
  let beam = [{ partial: emptyAlignment(size), misfit: 0 }];
  for (let depth = 0, left = work; depth < size; depth++) {
    const steps: { partial: PartialAlignment; choice: Choice; misfit: number }[] = [];
    const until = left - left / (size - depth);
    for (const { partial, misfit } of beam) {
      context.progress(STAGE, depth / size);
      const { choices, free, work: cost } = nextChoices(a, b, partial, reach);
      for (const choice of choices)
        steps.push({ partial: { ...partial, free }, choice, misfit: misfit + choice.misfit });
      if ((left -= cost) < until) break;
    }
    beam = [];
    for (const { partial, choice, misfit } of steps.sort((first, second) => first.misfit - second.misfit)) {
      const longer = isWithin([...partial.frameGram, choice.products], reach) && withChoice(b, partial, choice);
      if (longer && beam.push({ partial: longer, misfit }) > work / size / (size + 10) ** 3 / 2) break;
    }
  }
  for (const { partial } of beam) offerComplete(pass, partial);
  return beam.length > 0;
}
