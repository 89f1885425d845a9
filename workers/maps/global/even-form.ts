import type { Context } from '../../core/context.js';
import { seededRandom } from '../../core/random.js';
import type { ComplexVector } from '../../forms/holomorphic.js';
import { addMultiple, dot } from '../../linalg/lattice-rows.js';
import { descend, type Evaluation } from './descend.js';
import { periodsAt, pullToSpace, type FormSpace } from './form-space.js';
import { conformalParts, pullToPeriods, variance, type FormSample } from './samples.js';

/** Many starts are tried on the small sample, and the best few are finished on the large one. */
export interface Samples {
  small: FormSample;
  large: FormSample;
}

const MAX_STARTS = 24;
const FINALISTS = 3;
/** Faces times forms over all starts, for one step of each. */
const START_WORK = 1e6;
/** Random forms from which the usual size of a form at each place is estimated. */
const PROBES = 8;

/** The form of the space whose log scale varies least over the surface: the least `areaSpread`. */
export function mostEvenForm(space: FormSpace, { small, large }: Samples, context: Context): ComplexVector {
  const affordable = Math.min(MAX_STARTS, START_WORK / (small.faces.length * small.width), large.faces.length / 64);
  const startCount = small.width > 2 ? Math.ceil(affordable) : 1;
  const rough = unevenness(space, small, context);
  const fine = unevenness(space, large, context);
  const finalists = randomForms(space, small, startCount)
    .map((start) => fine(descend(rough, start, { steps: 60, tolerance: 1e-3 }).point))
    .sort((a, b) => a.value - b.value)
    .slice(0, Math.min(FINALISTS, Math.ceil(startCount / 4)))
    .map(({ point }) => descend(fine, point, { steps: 60, tolerance: 1e-4 }));
  return periodsAt(space, finalists.reduce((best, form) => (form.value < best.value ? form : best)).point);
}

/** White noise on the surface, projected to the space. Random coordinates would depend on the basis; these do not. */
function randomForms(space: FormSpace, sample: FormSample, count: number): number[][] {
  const random = seededRandom(1);
  return Array.from({ length: count }, () => {
    const noise = new Float64Array(2 * sample.faces.length);
    for (let i = 0; i < noise.length; i++) noise[i] = (random() - 0.5) * Math.sqrt(sample.areas[i >> 1]);
    const point = pullToSpace(space, pullToPeriods(sample, noise));
    const length = Math.sqrt(dot(point, point));
    return point.map((x) => x / length);
  });
}

/**
 * The variance of ln(|a|² + floor |point|²) by area. Without the floor, every sample would be a spike that a moving
 * zero gets caught on. It is what |a|² usually comes to at the distance between two samples from a zero.
 */
function unevenness(space: FormSpace, sample: FormSample, context: Context): (point: number[]) => Evaluation {
  const { areas } = sample;
  const parts = new Float64Array(2 * areas.length);
  const [floors, squares, logs] = [0, 1, 2].map(() => new Float64Array(areas.length));
  const share = sample.width / areas.length / PROBES;
  for (const probe of randomForms(space, sample, PROBES)) {
    conformalParts(sample, periodsAt(space, probe), parts);
    for (let s = 0; s < areas.length; s++) floors[s] += share * (parts[2 * s] ** 2 + parts[2 * s + 1] ** 2);
  }
  const total = areas.reduce((sum, area) => sum + area);

  return (point) => {
    context.progress('Evening out the texture');
    const energy = dot(point, point);
    conformalParts(sample, periodsAt(space, point), parts);
    for (let s = 0; s < areas.length; s++) {
      // Deep in a thin limb, every form rounds to nothing.
      squares[s] = parts[2 * s] ** 2 + parts[2 * s + 1] ** 2 + floors[s] * energy + 1e-100;
      logs[s] = Math.log(squares[s]);
    }
    const { mean, variance: value } = variance(logs, areas);
    let floorSlope = 0;
    for (let s = 0; s < areas.length; s++) {
      const slope = (4 * areas[s] * (logs[s] - mean)) / (total * squares[s]);
      parts[2 * s] *= slope;
      parts[2 * s + 1] *= slope;
      floorSlope += slope * floors[s];
    }
    const gradient = pullToSpace(space, pullToPeriods(sample, parts));
    addMultiple(gradient, floorSlope, point);
    return { point, value, gradient };
  };
}
