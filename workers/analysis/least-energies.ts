import type { ConformalStructure } from '../forms/structure.js';
import { shortestVectors } from '../linalg/lattice-points.js';
import { formInBasis, type Rows } from '../linalg/lattice-rows.js';

/** Lattice work (reduction, least energies, searching for a change of basis) is done up to this genus. */
export const LATTICE_GENUS_LIMIT = 64;

/** A fraction of a second. Real surfaces of genus 31 need a few thousand steps. */
const ENUMERATION_STEPS = 3_000_000;

/**
 * The `count` smallest values of n'Gn over nonzero whole vectors n, counting n and -n once: the energies of the
 * cheapest harmonic forms with whole periods. No change of basis alters them, and between two surfaces at distance d
 * each changes by at most a factor exp(d). The same holds with `primitive`, which leaves out the multiples of a form.
 *
 * Empty where they cannot be had for certain: past LATTICE_GENUS_LIMIT, or where the enumeration is too large.
 */
export function leastEnergies(gram: Rows, count: number, { primitive = false } = {}): number[] {
  if (gram.length === 0 || gram.length > 2 * LATTICE_GENUS_LIMIT) return [];
  if (gram.length === 1) return Array.from({ length: primitive ? 1 : count }, (_, k) => (k + 1) ** 2 * gram[0][0]);
  const { energies, complete } = shortestVectors(gram, { count, primitive, steps: ENUMERATION_STEPS });
  return complete ? energies : [];
}

/** The largest |ln| of a ratio of corresponding least energies: a lower bound on the distance between two surfaces. */
export function energyGap(first: number[], second: number[]): number {
  let gap = 0;
  for (let k = 0; k < Math.min(first.length, second.length); k++) {
    gap = Math.max(gap, Math.abs(Math.log(first[k] / second[k])));
  }
  return gap;
}

/**
 * The least primitive energies among the surface's own forms. Where it has a boundary those are the symmetric forms of
 * its double, which tell a ring of modulus m from one of modulus 1 / m, as the double alone cannot.
 */
export function ownEnergies(
  { exactGram, double }: Pick<ConformalStructure, 'exactGram' | 'double'>,
  count: number,
): number[] {
  if (exactGram.length === 0) return [];
  return leastEnergies(double ? formInBasis(exactGram, double.symmetricForms) : exactGram, count, { primitive: true });
}
