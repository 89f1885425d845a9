import type { Context } from '../../core/context.js';
import { energyGap } from '../least-energies.js';
import type { PiecePair } from '../report-types.js';
import { fitPieces, type Fit, type FitOptions, type Periodic } from './fit.js';

export interface NumberedPiece extends Periodic {
  index: number;
}

/** The pieces of A and of B that have one topology: equally many. */
export interface PieceGroup {
  a: NumberedPiece[];
  b: NumberedPiece[];
}

export interface Pairing {
  pairs: PiecePair[];
  /** Proved for every way to pair the pieces, with the error bounds taken off. */
  lowerBound: number;
}

/** A piece looks for its partner among so many that are next in least energy, and is fitted to so many of them. */
const [WINDOW, MOST_FITS] = [64, 4];

export function fitsWithin(tolerance: number, { distance, errorBounds }: PiecePair): boolean {
  return distance !== null && distance <= tolerance + errorBounds[0] + errorBounds[1];
}

export function pairPieces(group: PieceGroup, options: FitOptions & { tolerance: number }, context: Context): Pairing {
  const byEnergy = (pieces: NumberedPiece[]): NumberedPiece[] =>
    pieces.toSorted((first, second) => (first.energies[0] ?? 0) - (second.energies[0] ?? 0));
  const unpaired = byEnergy(group.b);
  let lowerBound = sortedEnergyBound(group);
  const pairs = byEnergy(group.a).map((a) => {
    const { b, fit } = findPartner(a, unpaired.slice(0, WINDOW), options, context);
    unpaired.splice(unpaired.indexOf(b), 1);
    if (group.a.length === 1) lowerBound = Math.max(lowerBound, fit.lowerBound - a.errorBound - b.errorBound);
    return pairOf(a, b, fit);
  });
  return { pairs, lowerBound };
}

/** Least energies do not tell a left glove from a right one, so candidates that they allow are tried until one fits. */
function findPartner(
  a: NumberedPiece,
  candidates: NumberedPiece[],
  options: FitOptions & { tolerance: number },
  context: Context,
): { b: NumberedPiece; fit: Fit } {
  const ranked = candidates.map((b) => ({ b, gap: energyGap(a.energies, b.energies) })).sort((x, y) => x.gap - y.gap);
  let partner = { b: ranked[0].b, fit: fitPieces(a, ranked[0].b, options, context) };
  for (const { b, gap } of ranked.slice(1, MOST_FITS)) {
    const settled = fitsWithin(options.tolerance, pairOf(a, partner.b, partner.fit));
    if (settled || gap > options.tolerance + a.errorBound + b.errorBound) break;
    const fit = fitPieces(a, b, { ...options, within: partner.fit.best?.distance ?? options.within }, context);
    if (fit.best) partner = { b, fit };
  }
  return partner;
}

function pairOf(a: NumberedPiece, b: NumberedPiece, { best }: Fit): PiecePair {
  return {
    a: a.index,
    b: b.index,
    distance: best?.distance ?? null,
    basisChange: best?.basisChange ?? null,
    errorBounds: [a.errorBound, b.errorBound],
  };
}

/** No pairing brings the pieces' k-th energies closer than pairing them in sorted order does. */
export function sortedEnergyBound({ a, b }: PieceGroup): number {
  const count = [...a, ...b].reduce((least, { energies }) => Math.min(least, energies.length), Infinity);
  let gap = 0;
  for (let k = 0; k < count; k++) {
    const sorted = (pieces: Periodic[]): number[] => pieces.map(({ energies }) => energies[k]).sort((x, y) => x - y);
    gap = Math.max(gap, energyGap(sorted(a), sorted(b)));
  }
  return Math.max(0, gap - worstError(a) - worstError(b));
}

export function worstError(pieces: Periodic[]): number {
  return pieces.reduce((worst, { errorBound }) => Math.max(worst, errorBound), 0);
}
