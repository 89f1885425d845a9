import { next } from '../../mesh/surface.js';
import type { Shape } from './shape.js';
import type { Detail } from './sides.js';

/** One way of laying A and B over each other in their canonical domain: a point for each vertex, of any dimension. */
export interface Overlay {
  pointsOfA: Float64Array;
  pointsOfB: Float64Array;
}

/** The choices that the conformal structure leaves open, likeliest first. Each is built when it is asked for. */
export type Domain = ((detail: Detail) => Overlay)[];

/** How many overlays a domain offers at most. A surface that is nearly symmetric has near ties. */
export const OVERLAY_COUNT = 8;

/** At each vertex, the domain's area for a unit of the surface's area, with mean 1: the squared conformal factor. */
export function magnification(shape: Shape, points: Float64Array): Float64Array {
  const { vertexCount, triangles, lengths, masses } = shape;
  const dimension = points.length / vertexCount;
  const there = new Float64Array(vertexCount);
  const here = new Float64Array(vertexCount);
  for (let h = 0; h < triangles.length; h++) {
    const [tail, head] = [triangles[h], triangles[next(h)]];
    for (let k = 0; k < dimension; k++)
      there[tail] += (points[dimension * tail + k] - points[dimension * head + k]) ** 2;
    here[tail] += lengths[h] ** 2;
  }
  const mean = there.reduce((sum, value, v) => sum + (masses[v] * value) / here[v], 0);
  return there.map((value, v) => value / here[v] / mean);
}

/** A point in a space of parameters, and how badly the surfaces agree there. */
export interface Trial {
  parameters: number[];
  mismatch: number;
}

/** Polishing ends at this share of its first step, or after so many rounds. */
const [LAST_STEP, POLISH_ROUNDS] = [1 / 200, 60];

/** Compass search: tries each parameter up and down, and halves the step where nothing helps. */
export function polish(start: number[], mismatchAt: (parameters: number[]) => number, firstStep: number): Trial {
  const parameters = start.slice();
  let mismatch = mismatchAt(parameters);
  for (let step = firstStep, round = 0; step > firstStep * LAST_STEP && round < POLISH_ROUNDS; round++) {
    const before = mismatch;
    for (let k = 0; k < parameters.length; k++) {
      const kept = parameters[k];
      for (const move of [step, -step]) {
        parameters[k] = kept + move;
        const tried = mismatchAt(parameters);
        if (tried < mismatch) {
          mismatch = tried;
          break;
        }
        parameters[k] = kept;
      }
    }
    if (mismatch === before) step /= 2;
  }
  return { parameters, mismatch };
}

/** The best few trials, passing over any that is alike to a better one. */
export function bestDistinct<T extends Trial>(trials: T[], count: number, alike: (a: T, b: T) => boolean): T[] {
  const kept: T[] = [];
  for (const trial of trials.toSorted((a, b) => a.mismatch - b.mismatch)) {
    if (kept.length < count && !kept.some((better) => alike(trial, better))) kept.push(trial);
  }
  return kept;
}
