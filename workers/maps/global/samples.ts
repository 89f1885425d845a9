import { seededRandom } from '../../core/random.js';
import type { ClosedForms } from '../../forms/harmonic.js';
import type { ComplexVector } from '../../forms/holomorphic.js';
import { faceArea } from '../../mesh/metric.js';
import { next, previous, type Surface } from '../../mesh/surface.js';

/** Faces that stand for the whole surface. */
export interface FaceSample {
  faces: number[];
  /** The share of the surface's area that each stands for. */
  areas: number[];
  /** The share of the surface's faces that each stands for. */
  counts: number[];
}

/** The harmonic forms on a sample of faces. A face's coordinate z runs along its first halfedge. */
export interface FormSample extends FaceSample {
  /** The number of forms. */
  width: number;
  /** The complex number d with ω_k = d dz + conj(d dz), for sample s at `2 * (s * width + k)`. */
  slopes: Float64Array;
}

/** How much of the chance to be drawn ignores a face's area, so that small, finely meshed parts are seen too. */
const BY_COUNT = 0.25;

export function faceAreas({ lengths }: Surface): Float64Array {
  const areas = new Float64Array(lengths.length / 3);
  for (let f = 0; f < areas.length; f++) areas[f] = faceArea(lengths, f);
  return areas;
}

/** All faces where they are few, and otherwise one from each of `size` equal strata. */
export function sampleFaces(areas: Float64Array, size: number): FaceSample {
  let total = 0;
  for (let f = 0; f < areas.length; f++) total += areas[f];
  const sample: FaceSample = { faces: [], areas: [], counts: [] };
  const random = seededRandom(size);
  for (let f = 0, reach = 0, drawn = 0, mark = random(); f < areas.length; f++) {
    const expected = size * ((1 - BY_COUNT) * (areas[f] / total) + BY_COUNT / areas.length);
    let hits = 0;
    for (reach += expected; mark < reach; mark = ++drawn + random()) hits++;
    const weight = areas.length <= size ? 1 : hits / expected;
    if (weight === 0) continue;
    sample.faces.push(f);
    sample.areas.push((weight * areas[f]) / total);
    sample.counts.push(weight / areas.length);
  }
  return sample;
}

export function sampleForms(surface: Surface, forms: ClosedForms, sample: FaceSample): FormSample {
  const { lengths } = surface;
  const { width } = forms.cocycles;
  const slopes = new Float64Array(2 * width * sample.faces.length);
  const [along, back] = [new Float64Array(width), new Float64Array(width)];
  sample.faces.forEach((face, s) => {
    const base = lengths[3 * face];
    const [x, y] = apexOf(lengths, face);
    readForms(surface, forms, 3 * face, along);
    readForms(surface, forms, previous(3 * face), back);
    for (let k = 0; k < width; k++) {
      const slope = along[k] / base;
      slopes[2 * (s * width + k)] = slope / 2;
      slopes[2 * (s * width + k) + 1] = (back[k] + x * slope) / (2 * y);
    }
  });
  return { ...sample, width, slopes };
}

/** The third corner of a face whose first halfedge runs from the origin along the real axis. */
export function apexOf(lengths: Float64Array, face: number): [number, number] {
  const base = lengths[3 * face];
  const x = (base ** 2 + lengths[3 * face + 2] ** 2 - lengths[3 * face + 1] ** 2) / (2 * base);
  return [x, (2 * faceArea(lengths, face)) / base];
}

function readForms({ triangles }: Surface, { potentials, cocycles }: ClosedForms, h: number, into: Float64Array): void {
  const { width, starts, columns, values } = cocycles;
  const [tail, head] = [triangles[h] * width, triangles[next(h)] * width];
  for (let k = 0; k < width; k++) into[k] = potentials[head + k] - potentials[tail + k];
  for (let i = starts[h]; i < starts[h + 1]; i++) into[columns[i]] += values[i];
}

/** The complex number a on each sample, where the form with these periods is a dz + b conj(dz). */
export function conformalParts(
  { width, slopes, faces }: FormSample,
  periods: ComplexVector,
  parts: Float64Array = new Float64Array(2 * faces.length),
): Float64Array {
  const [re, im] = [Float64Array.from(periods.re), Float64Array.from(periods.im)];
  for (let s = 0, at = 0; s < faces.length; s++) {
    let x = 0;
    let y = 0;
    for (let k = 0; k < width; k++, at += 2) {
      x += re[k] * slopes[at] - im[k] * slopes[at + 1];
      y += re[k] * slopes[at + 1] + im[k] * slopes[at];
    }
    parts[2 * s] = x;
    parts[2 * s + 1] = y;
  }
  return parts;
}

/** The transpose of `conformalParts`: from a function's gradient in the parts to its gradient in the periods. */
export function pullToPeriods({ width, slopes, faces }: FormSample, parts: Float64Array): ComplexVector {
  const [re, im] = [new Float64Array(width), new Float64Array(width)];
  for (let s = 0, at = 0; s < faces.length; s++) {
    const x = parts[2 * s];
    const y = parts[2 * s + 1];
    for (let k = 0; k < width; k++, at += 2) {
      re[k] += x * slopes[at] + y * slopes[at + 1];
      im[k] += y * slopes[at] - x * slopes[at + 1];
    }
  }
  return { re: Array.from(re), im: Array.from(im) };
}

/** |a|² and |b|² on each sample. The map stretches by |a| + |b| and by |a| - |b|, and scales area by |a|² - |b|². */
export function squaredParts(sample: FormSample, periods: ComplexVector): { kept: number[]; mirrored: number[] } {
  const squares = (parts: Float64Array): number[] =>
    sample.faces.map((_, s) => parts[2 * s] ** 2 + parts[2 * s + 1] ** 2);
  const conjugate = { re: periods.re, im: periods.im.map((y) => -y) };
  return { kept: squares(conformalParts(sample, periods)), mirrored: squares(conformalParts(sample, conjugate)) };
}

/** The variance of the values under the weights. */
export function variance(values: ArrayLike<number>, weights: ArrayLike<number>): { mean: number; variance: number } {
  let [total, sum, squares] = [0, 0, 0];
  for (let s = 0; s < weights.length; s++) {
    total += weights[s];
    sum += weights[s] * values[s];
    squares += weights[s] * values[s] * values[s];
  }
  return { mean: sum / total, variance: Math.max(0, squares / total - (sum / total) ** 2) };
}
