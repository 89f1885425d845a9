import type { ComplexVector } from '../../forms/holomorphic.js';
import { cross, dot, pointAt, type Vector3 } from '../../linalg/three-dimensions.js';
import { faceArea } from '../../mesh/metric.js';
import { faceOf, next, type EmbeddedSurface } from '../../mesh/surface.js';
import { multiplyPoints, type FlatMap } from '../flat-map.js';
import { apexOf, conformalParts, type FormSample } from './samples.js';

/** The periods of the form times `scale` e^(i `turn`). */
export function timesComplex({ re, im }: ComplexVector, scale: number, turn: number): ComplexVector {
  const [x, y] = [scale * Math.cos(turn), scale * Math.sin(turn)];
  return { re: re.map((_, k) => x * re[k] - y * im[k]), im: re.map((_, k) => y * re[k] + x * im[k]) };
}

/** Turns the form so that the texture's rows and columns run with the surface's creases and round its tubes. */
export function alongCurvature(surface: EmbeddedSurface, sample: FormSample, periods: ComplexVector): ComplexVector {
  const parts = conformalParts(sample, periods);
  let [x, y] = [0, 0];
  // Four times a direction is the same for all four arms of a cross.
  sample.faces.forEach((face, s) => {
    const { strength, direction } = bendOf(surface, face);
    const angle = 4 * (direction + Math.atan2(parts[2 * s + 1], parts[2 * s]));
    x += sample.areas[s] * strength * Math.cos(angle);
    y += sample.areas[s] * strength * Math.sin(angle);
  });
  return timesComplex(periods, 1, -Math.atan2(y, x) / 4);
}

/** The difference of the principal curvatures, and their direction in the face's frame, from its dihedral angles. */
function bendOf(surface: EmbeddedSurface, face: number): { strength: number; direction: number } {
  const { lengths, twins } = surface;
  const [apexX, apexY] = apexOf(lengths, face);
  const directions = [0, Math.atan2(apexY, apexX - lengths[3 * face]), Math.atan2(apexY, apexX)];
  const normal = normalOf(surface, face);
  let [x, y] = [0, 0];
  for (let k = 0, h = 3 * face; k < 3; k++, h++) {
    if (twins[h] < 0) continue;
    const beyond = normalOf(surface, faceOf(twins[h]));
    const bend = Math.atan2(dot(cross(normal, beyond), sideOf(surface, h)), lengths[h] * dot(normal, beyond));
    x += lengths[h] * bend * Math.cos(2 * directions[k]);
    y += lengths[h] * bend * Math.sin(2 * directions[k]);
  }
  return { strength: Math.hypot(x, y) / faceArea(lengths, face), direction: Math.atan2(y, x) / 2 };
}

function sideOf({ positions, triangles }: EmbeddedSurface, halfedge: number): Vector3 {
  const [tail, head] = [pointAt(positions, triangles[halfedge]), pointAt(positions, triangles[next(halfedge)])];
  return [head[0] - tail[0], head[1] - tail[1], head[2] - tail[2]];
}

function normalOf(surface: EmbeddedSurface, face: number): Vector3 {
  return cross(sideOf(surface, 3 * face), sideOf(surface, 3 * face + 1));
}

/** Turns a disk's map so that v rises with the model's y, or away from the viewer where the disk lies level. */
export function standUpright({ positions, triangles, twins }: EmbeddedSurface, { uvs }: FlatMap): void {
  // The integral of a coordinate's gradient over the disk is that of the coordinate times the normal along its rim.
  const rise = (axis: number, sign: number): [number, number] => {
    let [u, v] = [0, 0];
    for (let h = 0; h < twins.length; h++) {
      if (twins[h] >= 0) continue;
      const [tail, head] = [triangles[h], triangles[next(h)]];
      const height = sign * (positions[3 * tail + axis] + positions[3 * head + axis]);
      u += height * (uvs[2 * head + 1] - uvs[2 * tail + 1]);
      v -= height * (uvs[2 * head] - uvs[2 * tail]);
    }
    return [u, v];
  };
  const [up, away] = [rise(1, 1), rise(2, -1)];
  const [u, v] = 3 * Math.hypot(...up) > Math.hypot(...away) ? up : away;
  const turn = Math.atan2(u, v);
  multiplyPoints(uvs, Math.cos(turn), Math.sin(turn));
}
