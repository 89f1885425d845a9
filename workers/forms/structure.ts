import type { Context } from '../core/context.js';
import { HoloformError } from '../core/errors.js';
import { doubleCover, type PlacedSurface } from '../mesh/double-cover.js';
import { IntrinsicTriangulation } from '../mesh/intrinsic-triangulation.js';
import { topologyOf, type Surface } from '../mesh/surface.js';
import type { Cocycles } from '../topology/cocycles.js';
import { dualCocycles, homologyTask, type Homology } from '../topology/homology.js';
import { diffuse, prepareDiffusion, type Diffusion, type HarmonicForms } from './harmonic.js';
import { periodsFromGram, type Periods } from './period-matrix.js';
import { refineWhereWrong } from './refinement.js';
import { symmetricForms } from './symmetric-forms.js';

/** The highest genus, of the double where there is a boundary, that gets a period matrix. */
export const MAX_GENUS = 600;
/** The most values, 2 genus for each vertex, that the forms may take: 2 GiB. */
const MAX_POTENTIALS = 2 ** 28 - 1;
/** Where refining towards a tolerance stops by default: at so many faces, or so many values of the forms. */
const [MAX_REFINED_FACES, MAX_REFINED_POTENTIALS] = [3_000_000, 2 ** 26];

/**
 * Plain data. It describes a closed surface: the one given, or its double where that has a boundary. The 2g forms are
 * dual to the canonical basis a_1..a_g, b_1..b_g, so a form's coefficients are its periods along those loops.
 */
export interface ConformalStructure extends HarmonicForms, Periods {
  genus: number;
  /** What loops, cocycles and potentials refer to. The given vertices and halfedges come first, with their numbers. */
  closed: Surface;
  /** Where the given surface has a boundary. */
  double?: {
    /** The given surface's vertex under each vertex of the double. Halfedges pair up by `mirrorHalfedge`. */
    originalVertices: Int32Array;
    /** The whole periods of g harmonic forms that are alike on both sheets: they flow along the boundary. */
    symmetricForms: number[][];
  };
  homology: Homology;
  /** Of the intrinsic triangulation on which the forms were solved. */
  solvedFaces: number;
  /** False where the size limit stopped the refinement before `errorBound` met the tolerance. */
  toleranceReached: boolean;
}

export interface StructureOptions {
  /** Refines the triangulation until `errorBound` is at most this. */
  tolerance?: number;
  /** Refines no further than to this many faces. */
  maxFaces?: number;
}

/** The forms of one triangulation, and what follows from them. */
export type Solution = HarmonicForms & Periods;

/** Of a connected surface. Positions are optional: they only help to pick the shortest loops. */
export function conformalStructure(
  surface: PlacedSurface,
  options: StructureOptions,
  context: Context,
): ConformalStructure {
  const { tolerance = Infinity } = options;
  if (!(tolerance > 0)) throw new HoloformError('bad-option', 'The tolerance must be a positive number, such as 1e-4.');
  const { genus, closed, originalVertices } = closeSurface(surface);
  if (genus === 0) return sphereStructure(closed, originalVertices);

  const joinHomology = context.fork(homologyTask, closed);
  const intrinsic = new IntrinsicTriangulation(closed);
  intrinsic.makeDelaunay(context);
  const diffusion = prepareDiffusion(intrinsic.surface(), context);
  const homology = joinHomology();
  const cocycles = dualCocycles(closed, homology);

  const maxFaces = Math.floor(options.maxFaces ?? Math.min(MAX_REFINED_FACES, MAX_REFINED_POTENTIALS / genus));
  let solution = solve(intrinsic, diffusion, cocycles, context);
  // A bound that no longer falls is made of rounding.
  for (let before = Infinity; solution.errorBound > tolerance && solution.errorBound < before;) {
    before = solution.errorBound;
    context.sample('Proved error', before);
    if (!refineWhereWrong(intrinsic, solution, { tolerance, maxFaces }, context)) break;
    solution = solve(intrinsic, prepareDiffusion(intrinsic.surface(), context), cocycles, context);
  }
  if (tolerance < Infinity) context.sample('Proved error', solution.errorBound);
  const solvedFaces = intrinsic.halfedgeCount / 3;
  const toleranceReached = solution.errorBound <= tolerance;
  if (!toleranceReached) {
    const cause = solvedFaces + 2 > maxFaces ? `the size limit of ${maxFaces} faces` : 'the limit of rounding';
    const reached = solution.errorBound.toPrecision(3);
    context.warn(`Refining stopped at ${cause}, with an error bound of ${reached}, above the tolerance ${tolerance}.`);
  }

  const givenValues = closed.vertexCount * 2 * genus;
  const { potentials } = solution;
  return {
    ...solution,
    cocycles,
    potentials: potentials.length > givenValues ? potentials.slice(0, givenValues) : potentials,
    genus,
    closed,
    double: originalVertices && { originalVertices, symmetricForms: symmetricForms(surface, homology) },
    homology,
    solvedFaces,
    toleranceReached,
  };
}

/** The surface itself or its double, with its genus. Refuses at once what is past the limits. */
export function closeSurface(surface: PlacedSurface): {
  genus: number;
  closed: PlacedSurface;
  originalVertices?: Int32Array;
} {
  const { genus: ownGenus, boundaries } = topologyOf(surface);
  const genus = boundaries > 0 ? 2 * ownGenus + boundaries - 1 : ownGenus;
  const subject = boundaries > 0 ? `With its ${boundaries} boundaries the surface doubles to` : 'The surface has';
  if (genus > MAX_GENUS) {
    throw new HoloformError(
      'limit',
      `${subject} genus ${genus}, and period matrices and global maps go up to genus ${MAX_GENUS}. ` +
        'Close some holes or split the mesh; the atlas layout has no such limit.',
    );
  }
  const maxVertices = Math.floor(MAX_POTENTIALS / (2 * genus) / (boundaries > 0 ? 2 : 1));
  if (surface.vertexCount > maxVertices) {
    throw new HoloformError(
      'limit',
      `${subject} genus ${genus}, where period matrices and global maps take up to ${maxVertices} vertices, and it ` +
        `has ${surface.vertexCount}. Simplify the mesh; the atlas layout has no such limit.`,
    );
  }
  const { vertexCount, triangles, twins, lengths, positions } = surface;
  if (boundaries === 0) return { genus, closed: { vertexCount, triangles, twins, lengths, positions } };
  const { originalVertices, ...closed } = doubleCover(surface);
  return { genus, closed, originalVertices };
}

function solve(intrinsic: IntrinsicTriangulation, diffusion: Diffusion, given: Cocycles, context: Context): Solution {
  const forms = diffuse(diffusion, intrinsic.routes.carry(given, intrinsic.halfedgeCount), context);
  return { ...forms, ...provedPeriods(intrinsic, forms.gram, context) };
}

/** From the Gram matrix of any dual forms on this triangulation, with its rounding and drift in the bound. */
export function provedPeriods(intrinsic: IntrinsicTriangulation, gram: number[][], context: Context): Periods {
  // A sum of n terms gathers about √n roundings.
  const periods = periodsFromGram(gram, context, Number.EPSILON * Math.sqrt(intrinsic.halfedgeCount));
  // Widening a sliver moves an energy by the drift times the squared periods, and those are at most tr G energies.
  const trace = periods.exactGram.reduce((sum, row, k) => sum + row[k], 0);
  return { ...periods, errorBound: periods.errorBound + intrinsic.drift * trace };
}

/** All closed surfaces of genus 0 are conformally the same, and have no harmonic forms. */
function sphereStructure(closed: Surface, originalVertices?: Int32Array): ConformalStructure {
  const none = new Int32Array(0);
  return {
    genus: 0,
    closed,
    double: originalVertices && { originalVertices, symmetricForms: [] },
    homology: { loops: [], intersections: [], canonicalBasis: [] },
    cocycles: { width: 0, starts: new Int32Array(closed.triangles.length + 1), columns: none, values: none },
    potentials: new Float64Array(0),
    gram: [],
    exactGram: [],
    periodMatrix: { re: [], im: [] },
    errorBound: 0,
    solvedFaces: closed.triangles.length / 3,
    toleranceReached: true,
  };
}
