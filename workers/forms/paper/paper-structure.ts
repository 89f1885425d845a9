import { forkEach, type Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import type { PlacedSurface } from '../../mesh/double-cover.js';
import { IntrinsicTriangulation } from '../../mesh/intrinsic-triangulation.js';
import { cotanWeights } from '../../mesh/metric.js';
import { computeHomology, dualCocycles } from '../../topology/homology.js';
import { combineForms, gramMatrix } from '../harmonic.js';
import { closeSurface, conformalStructure, provedPeriods, type ConformalStructure } from '../structure.js';
import { symmetricForms } from '../symmetric-forms.js';
import { cohomologyBySlicing } from './cohomology.js';
import { diffusionTask, stableStep, stringsOf, type Diffused } from './diffusion.js';
import { requirePositive, type DescentOptions } from './options.js';

export interface PaperOptions extends DescentOptions {
  /** For each form. By default, as many as take some minutes in all. */
  maxSteps?: number;
}

export interface PaperStructure extends ConformalStructure {
  /** Whether every form met the threshold. The error bound holds either way, as it does for any closed forms. */
  converged: boolean;
  /** The most that a form took. */
  steps: number;
}

const DEFAULT_THRESHOLD = 1e-8;
const MOST_STEPS = 100_000;
/** Faces times forms, and that times steps. */
const [MOST_SIZE, MOST_WORK] = [8e6, 1.6e10];

/** Algorithm 3: homology, cohomology by slicing handles, explicit diffusion, and the Hodge star. */
export function paperStructure(surface: PlacedSurface, options: PaperOptions, context: Context): PaperStructure {
  requirePositive({ step: options.step, threshold: options.threshold, 'number of steps': options.maxSteps });
  const { genus, closed, originalVertices } = closeSurface(surface);
  if (genus === 0) return { ...conformalStructure(surface, {}, context), converged: true, steps: 0 };
  const [width, faceCount] = [2 * genus, closed.triangles.length / 3];
  checkSize(width, faceCount);

  const homology = computeHomology(closed, context);
  const cocycles = dualCocycles(closed, homology);
  const potentials = interleave(cohomologyBySlicing(closed, homology, cocycles, context));

  // The paper swaps the edges with negative weights. Intrinsic flips do so without changing the surface.
  const intrinsic = new IntrinsicTriangulation(closed);
  intrinsic.makeDelaunay(context);
  const mesh = { ...intrinsic.surface(), weights: cotanWeights(intrinsic.surface()) };
  const forms = { cocycles: intrinsic.routes.carry(cocycles, intrinsic.halfedgeCount), potentials };

  const strings = stringsOf(mesh);
  const { step = stableStep(strings), threshold = DEFAULT_THRESHOLD } = options;
  const { maxSteps = Math.min(MOST_STEPS, Math.floor(MOST_WORK / (width * faceCount))) } = options;
  const inputs = homology.canonicalBasis.map((row, k) => {
    const onHalfedges = combineForms(
      mesh,
      forms,
      row.map((_, j) => (j === k ? 1 : 0)),
    );
    const form = Float64Array.from(strings.halfedges, (h) => onHalfedges[h]);
    return { strings, form, series: `Energy of form ${k + 1}`, step, threshold, maxSteps };
  });
  const results = forkEach(context, diffusionTask, inputs);
  interleave(results.map(({ potential }) => potential)).forEach((change, i) => (potentials[i] += change));
  const converged = reportOutcome(results, stableStep(strings), context);

  // Algorithm 6 solves A α = b, where A is the standard intersection matrix and the b are this matrix's columns.
  const gram = gramMatrix(mesh, forms, context);
  return {
    ...provedPeriods(intrinsic, gram, context),
    genus,
    closed,
    double: originalVertices && { originalVertices, symmetricForms: symmetricForms(surface, homology) },
    homology,
    cocycles,
    potentials,
    gram,
    solvedFaces: faceCount,
    toleranceReached: true,
    converged,
    steps: Math.max(...results.map(({ steps }) => steps)),
  };
}

function checkSize(formCount: number, faceCount: number): void {
  if (formCount * faceCount <= MOST_SIZE) return;
  throw new HoloformError(
    'limit',
    `The paper's method takes up to ${Math.floor(MOST_SIZE / formCount)} faces for ${formCount} forms, and here it ` +
      `would have ${faceCount}. Use the direct method, or simplify the mesh.`,
  );
}

function interleave(columns: Float64Array[]): Float64Array {
  const values = new Float64Array(columns.length * columns[0].length);
  columns.forEach((column, k) => column.forEach((value, v) => (values[v * columns.length + k] = value)));
  return values;
}

/** Returns whether all forms converged, and warns where not. */
function reportOutcome(results: Diffused[], safeStep: number, context: Context): boolean {
  const failed = results.filter(({ outcome }) => outcome !== 'converged');
  if (failed.length === 0) return true;
  const cause = failed.some(({ outcome }) => outcome === 'unstable')
    ? `the energy rose, so the step is too long. One under ${safeStep.toPrecision(2)} is stable`
    : `it ran out of steps after ${failed[0].steps}. Raise the threshold, or use the direct method`;
  context.warn(
    `The paper's diffusion did not converge for ${failed.length} of ${results.length} forms: ${cause}. ` +
      'The error bound still holds.',
  );
  return false;
}
