// The forms, made ready for the window to draw and to mix.
import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { harmonicForm } from '../../forms/holomorphic.js';
import { basisMaps, type BasisMaps } from '../../maps/global/basis-maps.js';
import { faceOf, next } from '../../mesh/surface.js';
import type { Settings } from '../../jobs/project/recipe.js';
import type { MixView } from '../../protocol/views.js';
import { joinedHalfedge, type Display } from './display.js';
import { KeptStructure, type SubjectInput, type WithStructure } from './kept-structure.js';

function noSuchForm(form: number): HoloformError {
  return new HoloformError('bad-option', `The model has no form ${form + 1}.`);
}

export function mixingBasis(
  input: SubjectInput & { settings: Settings },
  context: Context,
): WithStructure & { basis?: BasisMaps } {
  const kept = new KeptStructure(input, context);
  return { basis: basisMaps(input.subject.mesh, input.settings, kept.of, context), structure: kept.structure };
}

export function splitMix(input: {
  display: Display;
  basis: BasisMaps;
  coefficients: [number, number][];
  form: number;
}): MixView {
  const { display, basis, coefficients, form } = input;
  const { triangles, maps } = basis;
  if (form >= maps.length || coefficients.length !== maps.length) throw noSuchForm(form);
  const sum = new Float64Array(maps[0].length);
  coefficients.forEach(([re, im], j) => {
    const map = maps[j];
    for (let i = 0; j !== form && i < sum.length; i += 2) {
      sum[i] += re * map[i] - im * map[i + 1];
      sum[i + 1] += re * map[i + 1] + im * map[i];
    }
  });
  const length = 2 * display.triangles.length;
  const mix = { rest: new Float32Array(length).fill(NaN), form: new Float32Array(length) };
  for (let h = 0; h < triangles.length; h++) {
    const corner = joinedHalfedge(display, 0, h);
    for (let k = 0; k < 2; k++) {
      mix.rest[2 * corner + k] = sum[2 * triangles[h] + k];
      mix.form[2 * corner + k] = maps[form][2 * triangles[h] + k];
    }
  }
  return mix;
}

/** Integrates triangle by triangle. Where two fronts meet they differ by a whole number, which level lines do not show. */
export function harmonicValues(
  input: SubjectInput & { form: number },
  context: Context,
): WithStructure & { values: Float32Array } {
  const { subject, form } = input;
  const { display } = subject;
  const { twins } = subject.mesh.pieces[0];
  const structure = new KeptStructure(input, context).of(0);
  if (form >= 2 * structure.genus) throw noSuchForm(form);
  const steps = harmonicForm(
    structure,
    Array.from({ length: 2 * structure.genus }, (_, k) => Number(k === form)),
  );

  const integral = new Float64Array(twins.length);
  const reached = new Uint8Array(twins.length / 3).fill(1, 0, 1);
  const entries = new Int32Array(reached.length);
  const values = new Float32Array(display.triangles.length);
  for (let taken = 0, queued = 1; taken < queued; taken++) {
    for (let k = 0, h = entries[taken]; k < 3; k++, h = next(h)) {
      if (k < 2) integral[next(h)] = integral[h] + steps[h];
      values[joinedHalfedge(display, 0, h)] = integral[h];
      if (twins[h] < 0 || reached[faceOf(twins[h])]) continue;
      reached[faceOf(twins[h])] = 1;
      integral[twins[h]] = integral[next(h)];
      entries[queued++] = twins[h];
    }
  }
  return { values, structure };
}
