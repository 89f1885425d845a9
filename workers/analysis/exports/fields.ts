import type { Context } from '../../core/context.js';
import { harmonicForm } from '../../forms/holomorphic.js';
import type { ConformalStructure } from '../../forms/structure.js';
import { transposed } from '../../linalg/integer-rows.js';
import { sphereMap } from '../../maps/sphere/sphere-map.js';
import { cotanWeights, faceArea, halfedgeLengths } from '../../mesh/metric.js';
import { faceOf, next, type Connectivity, type EmbeddedSurface, type Surface } from '../../mesh/surface.js';
import { gramFactor, symplecticDual } from '../symplectic.js';

/**
 * The u at each vertex for which exp(2u) times the surface's metric is its canonical one, of the same total area: round
 * at genus 0, flat at genus 1, and in general Bergman's, the sum of |ω|² over an orthonormal basis of harmonic forms.
 * No choice of homology basis enters it.
 */
export function conformalFactor(
  surface: EmbeddedSurface,
  structure: ConformalStructure | undefined,
  context: Context,
): Float64Array {
  if (!structure || structure.genus === 0) {
    const lengths = halfedgeLengths(sphereMap(surface, context).positions, surface.triangles);
    return logScale(
      surface,
      Float64Array.from({ length: lengths.length / 3 }, (_, f) => faceArea(lengths, f)),
    );
  }
  // With L L' = G^-1, the columns of L are the periods of orthonormal forms.
  const lower = gramFactor(symplecticDual(structure.exactGram));
  const orthonormal = transposed(lower.map((row) => lower.map((_, j) => row[j] ?? 0)));
  const energies = new Float64Array(surface.triangles.length / 3);
  const weights = cotanWeights(surface);
  orthonormal.forEach((periods, k) => {
    context.progress('Finding the conformal factor', k / orthonormal.length);
    addFaceEnergies(energies, weights, harmonicForm(structure, periods));
  });
  return logScale(surface, energies);
}

/** The logarithm of the stretch of the map that integrates a holomorphic form, when scaled to keep the total area. */
export function formScale(surface: Surface, parts: Float64Array[]): Float64Array {
  const energies = new Float64Array(surface.triangles.length / 3);
  const weights = cotanWeights(surface);
  for (const part of parts) addFaceEnergies(energies, weights, part);
  return logScale(surface, energies);
}

function addFaceEnergies(energies: Float64Array, weights: Float64Array, form: Float64Array): void {
  for (let h = 0; h < form.length; h++) energies[faceOf(h)] += weights[h] * form[h] ** 2;
}

/** Half the logarithm of the ratio of new area to old around each vertex, with both as shares of their totals. */
function logScale({ vertexCount, triangles, lengths }: Surface, newFaceAreas: Float64Array): Float64Array {
  const [before, after] = [new Float64Array(vertexCount), new Float64Array(vertexCount)];
  for (let h = 0; h < triangles.length; h++) {
    before[triangles[h]] += faceArea(lengths, faceOf(h));
    after[triangles[h]] += Math.max(newFaceAreas[faceOf(h)], 0);
  }
  const totalRatio = before.reduce((sum, area) => sum + area) / after.reduce((sum, area) => sum + area);
  // Far out on a limb a form dies away below rounding, and must still give a finite number.
  return after.map((area, v) => Math.log(Math.max((totalRatio * area) / before[v], Number.MIN_VALUE)) / 2);
}

/** The integral of a closed form up to each corner, along a tree of faces. It jumps by periods where branches meet. */
export function integrateToCorners({ twins }: Connectivity, form: Float64Array): Float64Array {
  const values = new Float64Array(form.length);
  const reached = new Uint8Array(form.length / 3);
  const entrances = new Int32Array(reached.length);
  reached[0] = 1;
  for (let done = 0, count = 1; done < count; done++) {
    const entrance = entrances[done];
    values[next(entrance)] = values[entrance] + form[entrance];
    values[next(next(entrance))] = values[next(entrance)] + form[next(entrance)];
    for (let k = 0, h = entrance; k < 3; k++, h = next(h)) {
      if (twins[h] < 0 || reached[faceOf(twins[h])]) continue;
      reached[faceOf(twins[h])] = 1;
      values[twins[h]] = values[next(h)];
      entrances[count++] = twins[h];
    }
  }
  return values;
}
