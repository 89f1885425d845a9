import { bucketByKey } from '../../core/buckets.js';
import { defineTask, type Context } from '../../core/context.js';
import { next } from '../../mesh/surface.js';
import type { WeightedMesh } from '../harmonic.js';

/** The halfedges as strings, sorted by their tails: vertex u has those from `starts[u]` up to `starts[u + 1]`. */
export interface Strings {
  starts: Int32Array;
  halfedges: Int32Array;
  heads: Int32Array;
  /** k = (cot α + cot β) / 2. */
  weights: Float64Array;
  /** The sum of k at each vertex. A string from a vertex to itself does not count: it pulls both ways. */
  stiffness: Float64Array;
}

export function stringsOf({ vertexCount, triangles, twins, weights: shares }: WeightedMesh): Strings {
  const { starts, items: halfedges } = bucketByKey(triangles, vertexCount);
  const heads = halfedges.map((h) => triangles[next(h)]);
  const weights = Float64Array.from(halfedges, (h) => shares[h] + shares[twins[h]]);
  const stiffness = new Float64Array(vertexCount);
  halfedges.forEach((h, i) => (stiffness[triangles[h]] += heads[i] === triangles[h] ? 0 : weights[i]));
  return { starts, halfedges, heads, weights, stiffness };
}

/** By Gershgorin's theorem no eigenvalue of the Laplacian exceeds twice the greatest stiffness. */
export function stableStep({ stiffness }: Strings): number {
  return 1 / stiffness.reduce((most, value) => Math.max(most, value));
}

export interface Diffusing {
  strings: Strings;
  /** The closed form ω, on each string. */
  form: Float64Array;
  /** The name of its energy's plot. */
  series: string;
  step: number;
  threshold: number;
  maxSteps: number;
}

export interface Diffused {
  /** F, for which ω + dF has the least energy that was reached. */
  potential: Float64Array;
  steps: number;
  outcome: 'converged' | 'out of steps' | 'unstable';
}

/** Steps between looks at the energy's trend, and between points of its plot. */
const WINDOW = 10;
const TUNING_STEPS = 20 * WINDOW;
/** A vertex counts as slow where it has more energy left to lose than this share of the mean. */
const SLOW_SHARE = 0.01;
/** A rise in energy by more than this share of it is no rounding. */
const ROUNDING = 1e-11;

/**
 * Algorithm 5: F <- F - δt ΔF, with local relaxation after each step. A small δE alone would also come of a small δt or
 * a slow mode, so the sum of all later δE, taken as a geometric series, must be under the threshold too.
 */
export const diffusionTask = defineTask('diffuse explicitly', (input: Diffusing, context: Context): Diffused => {
  const { strings, series, step, threshold, maxSteps } = input;
  const potential = new Float64Array(strings.stiffness.length);
  const laplacian = potential.slice();
  const before = potential.slice();
  let factor = overRelaxation(potential.length);
  let energy = setLaplacian(laplacian, input, potential);
  let [windowEnergy, windowDrop] = [energy, 0];
  context.sample(series, energy);

  for (let steps = 1; steps <= maxSteps; steps++) {
    before.set(potential);
    for (let u = 0; u < potential.length; u++) potential[u] -= step * laplacian[u];
    relaxSlowVertices(input, potential, laplacian, factor);
    const lowered = setLaplacian(laplacian, input, potential);
    if (!(lowered <= energy * (1 + ROUNDING))) return { potential: before, steps, outcome: 'unstable' };
    energy = lowered;
    context.progress('Diffusing the forms', steps / maxSteps);
    if (steps % WINDOW > 0) continue;

    context.sample(series, energy);
    const drop = windowEnergy - energy;
    const dropToCome = drop < windowDrop ? drop ** 2 / (windowDrop - drop) : Infinity;
    if (drop <= 0 || (drop < WINDOW * threshold && dropToCome < threshold))
      return { potential, steps, outcome: 'converged' };
    if (steps % TUNING_STEPS === 0) factor = tunedRelaxation(factor, drop / windowDrop);
    [windowEnergy, windowDrop] = [energy, drop];
  }
  return { potential, steps: maxSteps, outcome: 'out of steps' };
});

/** Writes ΔF(u) = Σ k (F(u) - F(v) - ω[u, v]), and returns the energy of ω + dF. The paper misprints the sign of ω. */
function setLaplacian(laplacian: Float64Array, { strings, form }: Diffusing, potential: Float64Array): number {
  const { starts, heads, weights } = strings;
  let twiceEnergy = 0;
  for (let u = 0; u < laplacian.length; u++) {
    let sum = 0;
    for (let i = starts[u]; i < starts[u + 1]; i++) {
      const value = form[i] + potential[heads[i]] - potential[u];
      sum -= weights[i] * value;
      twiceEnergy += weights[i] * value * value;
    }
    laplacian[u] = sum;
  }
  return twiceEnergy / 2;
}

/** Young's best factor for a grid of this many vertices. Any factor under 2 lowers the energy at each vertex. */
function overRelaxation(vertexCount: number): number {
  return 2 / (1 + 4 / Math.sqrt(vertexCount + 16));
}

/**
 * Needles make a mesh slower than a grid. By Young's theory, the rate that is seen with one factor gives away the rate
 * of plain relaxation, and that gives the best factor. `dropRatio` is that of two successive windows' drops in energy.
 */
function tunedRelaxation(factor: number, dropRatio: number): number {
  const rate = dropRatio ** (1 / (2 * WINDOW));
  if (!(rate < 1 && rate > Math.sqrt(factor - 1))) return factor;
  const plainRate = (rate + factor - 1) / (factor * Math.sqrt(rate));
  return 2 / (1 + Math.sqrt(1 - plainRate ** 2));
}

/** Moves each slow vertex, in turn, past the value that is best for it alone. Alone it could lose ΔF² / stiffness. */
function relaxSlowVertices(
  { strings, form }: Diffusing,
  potential: Float64Array,
  laplacian: Float64Array,
  factor: number,
): void {
  const { starts, heads, weights, stiffness } = strings;
  let gains = 0;
  for (let u = 0; u < potential.length; u++) if (stiffness[u] > 0) gains += laplacian[u] ** 2 / stiffness[u];
  const slow = (SLOW_SHARE * gains) / potential.length;
  for (let u = 0; u < potential.length; u++) {
    let pull = 0;
    for (let i = starts[u]; i < starts[u + 1]; i++) pull += weights[i] * (form[i] + potential[heads[i]] - potential[u]);
    if (stiffness[u] > 0 && pull * pull > slow * stiffness[u]) potential[u] += (factor * pull) / stiffness[u];
  }
}
