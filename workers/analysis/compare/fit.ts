import type { Context } from '../../core/context.js';
import type { ConformalStructure } from '../../forms/structure.js';
import { transposed } from '../../linalg/integer-rows.js';
import { formInBasis, invertUnimodular, multiplyRows, type Rows } from '../../linalg/lattice-rows.js';
import { energyGap, ownEnergies } from '../least-energies.js';
import { mirrorMatrix, standardIntersections, symplecticDual } from '../symplectic.js';
import { bestAlignments, type Alignment } from './alignments.js';

/** What comparing needs to know of one piece. */
export interface Periodic extends Pick<ConformalStructure, 'exactGram' | 'errorBound' | 'double'> {
  energies: number[];
}

const ENERGY_COUNT = 32;

/** With the accuracy of `refined`, but in the basis of `plain`: refining may tip the reduction over a domain's edge. */
export function periodicOf(plain: ConformalStructure, refined: ConformalStructure = plain): Periodic {
  let { exactGram } = refined;
  if (refined !== plain) {
    const change = multiplyRows(plain.homology.canonicalBasis, invertUnimodular(refined.homology.canonicalBasis));
    exactGram = formInBasis(exactGram, symplecticDual(change));
  }
  const { double } = plain;
  return {
    exactGram,
    double,
    errorBound: refined.errorBound,
    energies: ownEnergies({ exactGram, double }, ENERGY_COUNT),
  };
}

export interface Fit {
  best?: Alignment;
  /** Between the computed matrices: the error bounds are not yet taken off. */
  lowerBound: number;
}

export interface FitOptions {
  mirrored: boolean;
  within: number;
}

/** Of two pieces of one topology. */
export function fitPieces(a: Periodic, b: Periodic, { mirrored, within }: FitOptions, context: Context): Fit {
  // A double is its own mirror image, so it has nothing to say on which sheet answers to which.
  const gramB = mirrored && !b.double ? mirrorMatrix(b.exactGram) : b.exactGram;
  const accept = a.double && b.double && keepsBoundary(a.double.symmetricForms, b.double.symmetricForms);
  const enough = a.errorBound + b.errorBound;
  const { alignments, lowerBound } = bestAlignments(a.exactGram, gramB, { within, enough, accept }, context);
  return { best: alignments.at(0), lowerBound: Math.max(lowerBound, energyGap(a.energies, b.energies)) };
}

/**
 * Equal doubles prove equal surfaces only by a map that swaps the sheets of both alike, and so takes symmetric forms to
 * symmetric forms. Those are half of all forms and have wedge product 0 with each other, which no other form has.
 */
function keepsBoundary(symmetricA: Rows, symmetricB: Rows): (basisChange: Rows) => boolean {
  const wedges = multiplyRows(symmetricA, standardIntersections(symmetricA.length));
  const periodsB = transposed(symmetricB);
  return (basisChange) =>
    multiplyRows(wedges, multiplyRows(basisChange, periodsB)).every((row) => row.every((wedge) => wedge === 0));
}
