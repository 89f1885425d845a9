import type { Context } from '../../core/context.js';
import { holomorphicPeriods, type ComplexVector } from '../../forms/holomorphic.js';
import type { ConformalStructure } from '../../forms/structure.js';
import { dot, identityRows } from '../../linalg/lattice-rows.js';
import type { Piece } from '../../mesh/piece.js';
import { outgoingHalfedges } from '../../mesh/surface.js';
import { domainTask, type FundamentalDomain } from '../../topology/fundamental-domain.js';
import type { Zero } from '../layout.js';
import { mostEvenForm } from './even-form.js';
import { fanFrom, type FlatMap } from '../flat-map.js';
import { spanOf, vanishingAt } from './form-space.js';
import { integrateForm } from './integrate.js';
import { generatorsOf } from './period-lattice.js';
import type { PieceRequest } from './requests.js';
import { faceAreas, sampleFaces, sampleForms, squaredParts, type FormSample } from './samples.js';
import { alongCurvature, timesComplex } from './turn.js';
import { untangle } from '../untangle/untangle.js';
import { wholePeriods } from './whole-periods.js';
import { findZeros, seatZeros } from './zeros.js';

/** The integral of a holomorphic form, untangled. */
export interface FormMap {
  map: FlatMap;
  folds: number;
  /** At the piece's own vertices. */
  zeros: Zero[];
  coefficients: [number, number][];
}

/** Faces to sample: a base, and more for each harmonic form. */
const SAMPLE_SIZES = { small: { base: 400, perForm: 12 }, large: { base: 4000, perForm: 24 } };
/** Below this many faces, cutting takes less time than handing it to another thread. */
const FACES_WORTH_A_FORK = 20_000;

export function formMap(piece: Piece, structure: ConformalStructure, request: PieceRequest, context: Context): FormMap {
  const joinDomain = startCutting(piece, structure, context);
  const areas = faceAreas(piece);
  const sampleOf = ({ base, perForm }: typeof SAMPLE_SIZES.small): FormSample =>
    sampleForms(piece, structure, sampleFaces(areas, base + perForm * 2 * structure.genus));
  const sample = sampleOf(SAMPLE_SIZES.large);
  const form = request.coefficients
    ? givenForm(structure, request.coefficients)
    : chooseForm(piece, structure, request.zeros, { small: sampleOf(SAMPLE_SIZES.small), large: sample }, context);

  const domain = joinDomain();
  let periods = form;
  if (request.tileArea !== undefined) {
    const area = request.tileArea;
    const target = timesComplex(form, Math.sqrt(area / (piece.area * meanDensity(sample, form))), 0);
    const generators = generatorsOf(piece, domain, structure.cocycles);
    periods = wholePeriods({ target, area, generators, sample, gram: structure.exactGram }, context);
  }
  const map = { cut: domain.cut, uvs: integrateForm(domain, structure, periods) };
  const coefficients = request.coefficients ?? coefficientsOf(form);
  return { ...settle(piece, map, request.zeros, context), coefficients };
}

/** The seams depend on no form, so the texture can change while they stay. The double's loops suit no single sheet. */
export function startCutting(piece: Piece, structure: ConformalStructure, context: Context): () => FundamentalDomain {
  const input = { piece, guides: structure.double ? [] : structure.homology.loops };
  if (piece.sourceFaces.length < FACES_WORTH_A_FORK) return () => domainTask.run(input, context);
  return context.fork(domainTask, input);
}

/** Scaled so that the largest part is 1, which keeps any finite coefficients clear of overflow. */
export function givenForm({ periodMatrix }: ConformalStructure, coefficients: [number, number][]): ComplexVector {
  const largest = Math.max(...coefficients.flat().map(Math.abs));
  const [re, im] = [0, 1].map((part) => coefficients.map((coefficient) => coefficient[part] / largest));
  return holomorphicPeriods(periodMatrix, { re, im });
}

/** The periods along the a's, scaled so that the largest has modulus 1. */
function coefficientsOf({ re, im }: ComplexVector): [number, number][] {
  const alongA = re.slice(0, re.length / 2);
  const largest = Math.max(...alongA.map((x, j) => Math.hypot(x, im[j])));
  return alongA.map((x, j) => [x / largest, im[j] / largest]);
}

/** The symmetric forms lay every boundary level. Pinning takes two of their dimensions a zero, so they may run out. */
function chooseForm(
  piece: Piece,
  structure: ConformalStructure,
  zeros: number[],
  samples: { small: FormSample; large: FormSample },
  context: Context,
): ComplexVector {
  const { genus, double, exactGram } = structure;
  const symmetric = double && 2 * zeros.length < genus;
  let space = spanOf(symmetric ? double.symmetricForms : identityRows(2 * genus), exactGram);
  if (zeros.length > 0) {
    const outgoing = outgoingHalfedges(piece);
    for (const zero of zeros) space = vanishingAt(space, piece, structure, fanFrom(piece, outgoing[zero]));
  }
  const form = mostEvenForm(space, samples, context);
  return symmetric ? form : alongCurvature(piece, samples.large, form);
}

function meanDensity(sample: FormSample, form: ComplexVector): number {
  return dot(squaredParts(sample, form).kept, sample.areas) / sample.areas.reduce((sum, area) => sum + area);
}

/** Untangles the map. A pinned zero that has slipped to a vertex nearby is put back, unless that costs a fold. */
function settle(piece: Piece, map: FlatMap, pins: number[], context: Context): Omit<FormMap, 'coefficients'> {
  const attempt = (seats: number[]): Omit<FormMap, 'coefficients'> => {
    const moved = { cut: map.cut, uvs: pins.length > 0 ? map.uvs.slice() : map.uvs };
    const held = seats.length > 0 ? seatZeros(piece, moved, seats) : undefined;
    return { map: moved, folds: untangle(piece, moved, context, held), zeros: findZeros(piece, moved) };
  };
  let best = attempt([]);
  let seats: number[] = [];
  const met = ({ zeros }: typeof best): number[] => pins.filter((pin) => zeros.some(({ vertex }) => vertex === pin));
  for (const pin of pins) {
    if (met(best).includes(pin)) continue;
    const trial = attempt([...seats, pin]);
    if (trial.folds <= best.folds && met(trial).length > met(best).length) [best, seats] = [trial, [...seats, pin]];
  }
  return best;
}
