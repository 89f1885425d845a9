// Algorithms 1 and 2 of Gu and Yau as printed: explicit steepest descent from the Gauss map. Nothing here keeps the
// map one-to-one, and the steps are bounded by the stiffest vertex, which is why the default method differs.
import type { Context } from '../../core/context.js';
import { requirePositive, type DescentOptions } from '../../forms/paper/options.js';
import { IntrinsicTriangulation } from '../../mesh/intrinsic-triangulation.js';
import { cotanWeights } from '../../mesh/metric.js';
import { vertexNormals } from '../../mesh/normals.js';
import { next, type Connectivity, type EmbeddedSurface } from '../../mesh/surface.js';
import { capSurface } from './caps.js';
import { isOneToOne } from './energy.js';
import { centreByMoebius, centringPull, pullTowards, vertexMasses } from './moebius.js';
import { turnLike, type SphereMap } from './sphere-map.js';
import { placeOnSphere } from './tangents.js';

const DEFAULT_THRESHOLD = 1e-6;
/** A limb is tiny on the sphere and holds little energy, so where the default leaves folds it is lowered to this. */
const UNFOLDING_THRESHOLD = 1e-8;
const MOST_STEPS = 100_000;
/** On a large mesh the steps are limited by work: their number times the number of edges. */
const MOST_EDGE_VISITS = 2e9;
const STEPS_PER_SAMPLE = 20;
/** Centring may raise the energy a little. A rise by more than this share of it comes of too long a step. */
const UNSTABLE_RISE = 1e-3;

const FAILURES = {
  unstable: 'raised the energy, so the step is too long. Shorten it',
  'out of steps': 'ran out of steps. Change the step or raise the threshold',
  folded: 'stopped at a map that is not one-to-one. Lower the threshold',
};
type Outcome = 'settled' | keyof typeof FAILURES;

/** A string energy Σ k |h(u) - h(v)|², with each edge's ends and its k. */
interface Strings {
  name: string;
  ends: Int32Array;
  weights: Float64Array;
}

export function paperSphereMap(surface: EmbeddedSurface, options: DescentOptions, context: Context): SphereMap {
  const { step, threshold = DEFAULT_THRESHOLD } = options;
  requirePositive({ step, threshold });
  const closed = capSurface(surface);
  const masses = vertexMasses(surface);
  const positions = vertexNormals(closed);

  // Algorithm 1. Whether it settles does not matter, since it only gives the start.
  const ones = new Float64Array(closed.triangles.length).fill(1 / 2);
  descend({ strings: stringsOf('Barycentric energy', closed, ones), positions, step, threshold }, context);

  // Algorithm 2, with k = cot α + cot β. The paper swaps the edges where that is negative.
  const intrinsic = new IntrinsicTriangulation(closed);
  intrinsic.makeDelaunay(context);
  const swapped = intrinsic.surface();
  const strings = stringsOf(
    'Harmonic energy',
    swapped,
    cotanWeights(swapped).map((weight) => 2 * weight),
  );
  const conformalAt = (threshold: number): Outcome => {
    const outcome = descend({ strings, positions, masses, step, threshold }, context);
    if (outcome !== 'settled') return outcome;
    return centreByMoebius(positions, masses) && isOneToOne(closed.triangles, positions) ? 'settled' : 'folded';
  };
  let outcome = conformalAt(threshold);
  if (outcome === 'folded' && options.threshold === undefined) outcome = conformalAt(UNFOLDING_THRESHOLD);
  const converged = outcome === 'settled';
  if (outcome !== 'settled')
    context.warn(`The paper's descent on the sphere ${FAILURES[outcome]}, or use the direct method.`);
  const own = positions.slice(0, surface.positions.length);
  turnLike(own, surface, masses);
  return { positions: own, converged };
}

function stringsOf(name: string, { triangles, twins }: Connectivity, halfedgeShares: Float64Array): Strings {
  const ends = new Int32Array(triangles.length);
  const weights = new Float64Array(triangles.length / 2);
  for (let h = 0, edge = 0; h < triangles.length; h++) {
    if (twins[h] < h) continue;
    ends[2 * edge] = triangles[h];
    ends[2 * edge + 1] = triangles[next(h)];
    const weight = halfedgeShares[h] + halfedgeShares[twins[h]];
    // A cap over a slit has triangles without area, whose edges carry no string.
    weights[edge++] = Number.isFinite(weight) ? weight : 0;
  }
  return { name, ends, weights };
}

/** Writes Δh(u) = Σ k (h(u) - h(v)), and returns the energy. */
function setLaplacian(laplacian: Float64Array, { ends, weights }: Strings, positions: Float64Array): number {
  let energy = 0;
  laplacian.fill(0);
  for (let edge = 0; edge < weights.length; edge++) {
    const u = 3 * ends[2 * edge];
    const v = 3 * ends[2 * edge + 1];
    for (let k = 0; k < 3; k++) {
      const difference = positions[u + k] - positions[v + k];
      const pull = weights[edge] * difference;
      laplacian[u + k] += pull;
      laplacian[v + k] -= pull;
      energy += pull * difference;
    }
  }
  return energy;
}

/** By Gershgorin's theorem no eigenvalue of the Laplacian exceeds 2 Σ |k| at the stiffest vertex. */
function stableStep({ ends, weights }: Strings, vertexCount: number): number {
  const stiffness = new Float64Array(vertexCount);
  for (let i = 0; i < ends.length; i++) stiffness[ends[i]] += Math.abs(weights[i >> 1]);
  return 1 / stiffness.reduce((most, value) => Math.max(most, value));
}

interface Descent extends DescentOptions {
  threshold: number;
  strings: Strings;
  positions: Float64Array;
  /** Where given, a Möbius map brings their centre back after each step. */
  masses?: Float64Array;
}

/** Repeats h <- h - δt P Δh in place, until the energy changes by less than the threshold. */
function descend(descent: Descent, context: Context): Outcome {
  const { strings, positions, masses, threshold } = descent;
  const safeStep = stableStep(strings, positions.length / 3);
  const { step = safeStep } = descent;
  // δE is in proportion to δt, so a short step alone must not pass for having settled.
  const smallChange = threshold * Math.min(1, step / safeStep);
  if (masses && !centreByMoebius(positions, masses)) return 'folded';
  const stepLimit = Math.min(MOST_STEPS, MOST_EDGE_VISITS / strings.weights.length);
  const laplacian = new Float64Array(positions.length);
  let last = Infinity;
  for (let count = 0; count < stepLimit; count++) {
    const energy = setLaplacian(laplacian, strings, positions);
    const settled = Math.abs(last - energy) < smallChange;
    if (settled || count % STEPS_PER_SAMPLE === 0) context.sample(strings.name, energy);
    if (settled) return 'settled';
    if (step > safeStep && !(energy < last * (1 + UNSTABLE_RISE))) return 'unstable';
    context.progress(`Lowering the ${strings.name.toLowerCase()}`, count / stepLimit);
    last = energy;
    stepAlongSphere(positions, laplacian, step);
    if (masses) {
      const pull = centringPull(positions, masses);
      if (!pull.every(Number.isFinite)) return 'folded';
      pullTowards(positions, pull);
    }
  }
  return 'out of steps';
}

function stepAlongSphere(positions: Float64Array, laplacian: Float64Array, step: number): void {
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    const normal = laplacian[at] * x + laplacian[at + 1] * y + laplacian[at + 2] * z;
    placeOnSphere(
      positions,
      at / 3,
      x - step * (laplacian[at] - normal * x),
      y - step * (laplacian[at + 1] - normal * y),
      z - step * (laplacian[at + 2] - normal * z),
    );
  }
}
