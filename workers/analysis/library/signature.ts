import type { Context } from '../../core/context.js';
import { conformalStructure } from '../../forms/structure.js';
import type { RepairedMesh } from '../../mesh/piece.js';
import { LATTICE_GENUS_LIMIT, ownEnergies } from '../least-energies.js';
import { periodGenus } from '../reduce.js';
import { curvatureProfile } from './curvature-profile.js';

/** A few numbers that know a mesh's largest piece, whatever its triangulation, pose and scale. */
export interface Signature {
  genus: number;
  boundaries: number;
  /** Its least primitive energies. None for a sphere or a disk, or past LATTICE_GENUS_LIMIT. */
  energies: number[];
  /** Each energy is within a factor exp(errorBound) of the truth. */
  errorBound: number;
  /** See `curvatureProfile`. */
  profile: number[];
}

const ENERGY_COUNT = 32;
const DIGITS = 6;

export function signatureOf({ pieces: [piece] }: Pick<RepairedMesh, 'pieces'>, context: Context): Signature {
  const { genus, boundaries } = piece;
  const size = periodGenus(piece);
  const structure = size > 0 && size <= LATTICE_GENUS_LIMIT ? conformalStructure(piece, {}, context) : undefined;
  const rounded = (value: number): number => Number(value.toPrecision(DIGITS));
  return {
    genus,
    boundaries,
    energies: structure ? ownEnergies(structure, ENERGY_COUNT).map(rounded) : [],
    errorBound: structure ? rounded(structure.errorBound + 10 ** (1 - DIGITS)) : 0,
    profile: curvatureProfile(piece, context).map((value) => Number(value.toFixed(4)) + 0),
  };
}
