import { HoloformError } from '../../core/errors.js';
import { hodgeStar } from '../../forms/hodge-star.js';
import type { ComplexVector } from '../../forms/holomorphic.js';
import type { ConformalStructure } from '../../forms/structure.js';
import { addMultiple, combineRows, dot, formInBasis, lowerFactor, type Rows } from '../../linalg/lattice-rows.js';
import { cornerAngle, faceArea } from '../../mesh/metric.js';
import { faceOf, type Surface } from '../../mesh/surface.js';
import { apexOf, pullToPeriods, sampleForms } from './samples.js';

/**
 * A real vector space of holomorphic forms ω + i *ω, in coordinates where a form's length is the root of its energy.
 * Another homology basis only turns these coordinates, so a search that uses nothing but lengths finds the same form.
 */
export interface FormSpace {
  /** The periods of ω for each coordinate. */
  frame: Rows;
  /** The energies of the harmonic forms, which fix the star. */
  gram: Rows;
}

/** The space of the forms whose real parts are combinations of the given independent ones. */
export function spanOf(realParts: Rows, gram: Rows): FormSpace {
  const lower = lowerFactor(formInBasis(gram, realParts));
  if (!lower) throw new HoloformError('numerical', 'A handle or hole is almost pinched off. Use the atlas layout.');
  const frame: Rows = [];
  lower.forEach((row, i) => {
    const vector = realParts[i].slice();
    for (let j = 0; j < i; j++) addMultiple(vector, -row[j], frame[j]);
    frame.push(vector.map((entry) => entry / row[i]));
  });
  return { frame, gram };
}

export function periodsAt({ frame, gram }: FormSpace, point: number[]): ComplexVector {
  const re = combineRows(point, frame);
  return { re, im: hodgeStar(gram, re) };
}

/** The transpose of `periodsAt`. The star is -J G, so its transpose is G J. */
export function pullToSpace({ frame, gram }: FormSpace, { re, im }: ComplexVector): number[] {
  const genus = re.length / 2;
  const turned = im.map((_, k) => (k < genus ? im[k + genus] : -im[k - genus]));
  const gradient = re.map((value, k) => value + dot(gram[k], turned));
  return frame.map((row) => dot(row, gradient));
}

/** The forms of the space that vanish at an inner vertex, given by the halfedges that leave it. */
export function vanishingAt(
  space: FormSpace,
  surface: Surface,
  structure: ConformalStructure,
  fan: number[],
): FormSpace {
  const faces = fan.map(faceOf);
  const sample = sampleForms(surface, structure, { faces, areas: [], counts: [] });
  const turns = fanTurns(surface, fan);
  // The two parts of the form's mean over the fan are linear in the form: each is the product with a normal.
  for (const phase of [0, Math.PI / 2]) {
    const weights = faces.flatMap((face, i) =>
      [Math.cos, Math.sin].map((part) => faceArea(surface.lengths, face) * part(turns[i] + phase)),
    );
    space = across(space, pullToSpace(space, pullToPeriods(sample, Float64Array.from(weights))));
  }
  return space;
}

/** The direction of each face's real axis, once the fan is laid flat by scaling its angles to a full turn. */
function fanTurns({ lengths }: Surface, fan: number[]): number[] {
  const angles = fan.map((h) => cornerAngle(lengths, h));
  const spread = (2 * Math.PI) / angles.reduce((sum, angle) => sum + angle);
  let swept = 0;
  return fan.map((h, i) => {
    const [x, y] = apexOf(lengths, faceOf(h));
    const directionInFace = [0, Math.atan2(y, x - lengths[h - (h % 3)]), Math.atan2(-y, -x)][h % 3];
    const bisector = spread * (swept + angles[i] / 2);
    swept += angles[i];
    return bisector - (directionInFace + angles[i] / 2);
  });
}

/** Projects every point along the normal first. Gradients then never leave the subspace. */
function across({ frame, gram }: FormSpace, normal: number[]): FormSpace {
  const size = dot(normal, normal);
  if (size === 0) return { frame, gram };
  const image = combineRows(normal, frame);
  return { frame: frame.map((row, i) => row.map((entry, k) => entry - (normal[i] / size) * image[k])), gram };
}
