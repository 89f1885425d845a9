import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import type { ConformalStructure } from '../../forms/structure.js';
import type { Topology } from '../../mesh/surface.js';
import { periodGenus } from '../reduce.js';
import type { CompareReport, PiecePair, Verdict } from '../report-types.js';
import { explainTopologies, explainVerdict, topologyName } from './explanation.js';
import { periodicOf } from './fit.js';
import {
  fitsWithin,
  pairPieces,
  sortedEnergyBound,
  worstError,
  type NumberedPiece,
  type Pairing,
  type PieceGroup,
} from './pairing.js';

export interface ComparedMesh {
  /** Largest first. */
  pieces: Topology[];
  /**
   * A piece's reduced structure, as `analyze` gives it for that tolerance or for none. Asked for at most once with
   * each, and never for a sphere or a disk.
   */
  structureOf(piece: number, tolerance?: number): ConformalStructure;
}

export interface CompareOptions {
  /** Surfaces this near count as the same. Default 0.01. */
  tolerance?: number;
}

const DEFAULT_TOLERANCE = 0.01;
/** Each error bound is brought down to this share of the tolerance, so `same` means within twice the tolerance. */
const ERROR_SHARE = 1 / 4;

/** The places of the pieces of one topology. */
interface Places {
  a: number[];
  b: number[];
}

/** Whether two meshes are conformally the same. Refines them unless their least energies already tell them apart. */
export function compareMeshes(
  a: ComparedMesh,
  b: ComparedMesh,
  options: CompareOptions,
  context: Context,
): CompareReport {
  const { tolerance = DEFAULT_TOLERANCE } = options;
  if (!(tolerance > 0 && tolerance < Infinity)) {
    throw new HoloformError('bad-option', 'The tolerance must be a positive number, such as 0.01.');
  }
  const places = placesByTopology(a.pieces, b.pieces);
  if (places.some((group) => group.a.length !== group.b.length)) {
    const unknown = { distance: null, lowerBound: null, mirrored: false, basisChange: null };
    const explanation = explainTopologies(a.pieces, b.pieces);
    return { format: 1, verdict: 'different', ...unknown, tolerance, pairs: [], explanation };
  }

  const hasPeriods = (group: Places): boolean => periodGenus(a.pieces[group.a[0]]) > 0;
  const plainPairs = places.filter((group) => !hasPeriods(group)).flatMap(pairWithoutPeriods);
  const sides = places.filter(hasPeriods).map((group) => ({ a: new Side(a, group.a), b: new Side(b, group.b) }));
  const groupsWithin = (errorBound: number): PieceGroup[] =>
    sides.map((side) => ({ a: side.a.within(errorBound), b: side.b.within(errorBound) }));
  const rough = groupsWithin(Infinity);
  const isPlainlyDifferent = rough.some((group) => sortedEnergyBound(group) > tolerance);
  const groups = isPlainlyDifferent ? rough : groupsWithin(ERROR_SHARE * tolerance);

  const { pairs: fitted, lowerBound, mirrored } = pairEitherWay(groups, tolerance, context);
  const pairs = [...fitted, ...plainPairs].sort((first, second) => first.a - second.a);
  const distance = worstDistance(pairs);
  const findings = {
    verdict: verdictOf(pairs, lowerBound, tolerance),
    distance: distance < Infinity ? distance : null,
    lowerBound,
    mirrored,
    basisChange: pairs[0].basisChange,
    tolerance,
    pairs,
  };
  return { format: 1, ...findings, explanation: explainVerdict(findings, a.pieces) };
}

/** One mesh's pieces of one topology. */
class Side {
  private readonly mesh: ComparedMesh;
  private readonly plain: { index: number; structure: ConformalStructure }[];

  constructor(mesh: ComparedMesh, places: number[]) {
    this.mesh = mesh;
    this.plain = places.map((index) => ({ index, structure: mesh.structureOf(index) }));
  }

  within(errorBound: number): NumberedPiece[] {
    return this.plain.map(({ index, structure }) => {
      const refined = structure.errorBound > errorBound ? this.mesh.structureOf(index, errorBound) : structure;
      return { ...periodicOf(structure, refined), index };
    });
  }
}

function placesByTopology(a: Topology[], b: Topology[]): Places[] {
  const groups = new Map<string, Places>();
  const groupOf = (piece: Topology): Places => {
    const group = groups.get(topologyName(piece)) ?? { a: [], b: [] };
    groups.set(topologyName(piece), group);
    return group;
  };
  a.forEach((piece, index) => groupOf(piece).a.push(index));
  b.forEach((piece, index) => groupOf(piece).b.push(index));
  return [...groups.values()];
}

/** Any two spheres are conformally the same, and so are any two disks. */
function pairWithoutPeriods({ a, b }: Places): PiecePair[] {
  return a.map((index, i) => ({ a: index, b: b[i], distance: 0, basisChange: [], errorBounds: [0, 0] }));
}

/** With B as it is, or with all of B mirrored. */
function pairEitherWay(groups: PieceGroup[], tolerance: number, context: Context): Pairing & { mirrored: boolean } {
  const pairAll = (mirrored: boolean, within: number): Pairing => {
    const pairings = groups.map((group) => pairPieces(group, { mirrored, within, tolerance }, context));
    const lowerBound = pairings.reduce((worst, pairing) => Math.max(worst, pairing.lowerBound), 0);
    return { pairs: pairings.flatMap(({ pairs }) => pairs), lowerBound };
  };
  if (groups.every(({ a }) => a[0].double)) return { ...pairAll(false, Infinity), mirrored: false };

  const error = groups.reduce((worst, { a, b }) => Math.max(worst, worstError(a) + worstError(b)), 0);
  const fits = ({ pairs }: Pairing): boolean => pairs.every((pair) => fitsWithin(tolerance, pair));
  const bothWays = (within: number): Pairing & { mirrored: boolean } => {
    const direct = pairAll(false, within);
    const directDistance = worstDistance(direct.pairs);
    // The mirror image only counts where it is better by more than the error, or makes the verdict.
    const mirror = pairAll(true, fits(direct) ? directDistance - error : Math.min(within, directDistance));
    const mirrored = worstDistance(mirror.pairs) + error < directDistance || (fits(mirror) && !fits(direct));
    const lowerBound = Math.min(direct.lowerBound, mirror.lowerBound);
    return { pairs: (mirrored ? mirror : direct).pairs, lowerBound, mirrored };
  };
  // A near search is quick, and spares the long one for B itself where B is A's mirror image.
  const near = bothWays(tolerance + error);
  return fits(near) ? near : bothWays(Infinity);
}

function worstDistance(pairs: PiecePair[]): number {
  return pairs.reduce((worst, { distance }) => Math.max(worst, distance ?? Infinity), 0);
}

function verdictOf(pairs: PiecePair[], lowerBound: number, tolerance: number): Verdict {
  if (lowerBound > tolerance) return 'different';
  return pairs.every((pair) => fitsWithin(tolerance, pair)) ? 'same' : 'undecided';
}
