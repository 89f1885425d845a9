import { solve3, type Vector3 } from '../../linalg/three-dimensions.js';
import { vertexAreas } from '../../mesh/metric.js';
import type { Surface } from '../../mesh/surface.js';
import { placeOnSphere } from './tangents.js';

const CENTRING_TOLERANCE = 1e-10;
const CENTRING_STEPS = 100;
/** Newton's step is cut to this length, within which its linear model holds. */
const LONGEST_PULL = 0.3;

/** Each vertex's share of the surface's area. */
export function vertexMasses(surface: Surface): Float64Array {
  const masses = vertexAreas(surface);
  let total = 0;
  for (let v = 0; v < masses.length; v++) total += masses[v];
  for (let v = 0; v < masses.length; v++) masses[v] /= total;
  return masses;
}

/** For masses that sum to 1. */
export function centreOfMass(positions: Float64Array, masses: Float64Array): Vector3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let v = 0; v < masses.length; v++) {
    x += masses[v] * positions[3 * v];
    y += masses[v] * positions[3 * v + 1];
    z += masses[v] * positions[3 * v + 2];
  }
  return [x, y, z];
}

/** The Möbius map p -> (1 - |c|²) (p + c) / |p + c|² + c, which pulls the sphere towards c, a point inside it. */
export function pullTowards(positions: Float64Array, [cx, cy, cz]: Vector3): void {
  const power = 1 - (cx * cx + cy * cy + cz * cz);
  for (let v = 0; v < positions.length / 3; v++) {
    const x = positions[3 * v] + cx;
    const y = positions[3 * v + 1] + cy;
    const z = positions[3 * v + 2] + cz;
    const scale = power / (x * x + y * y + z * z);
    placeOnSphere(positions, v, scale * x + cx, scale * y + cy, scale * z + cz);
  }
}

/** Newton's step towards a centre of mass of 0. A small pull c moves p by 2 (I - p p') c. */
export function centringPull(positions: Float64Array, masses: Float64Array): Vector3 {
  let [xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0];
  for (let v = 0; v < masses.length; v++) {
    const x = positions[3 * v];
    const y = positions[3 * v + 1];
    const z = positions[3 * v + 2];
    xx += masses[v] * x * x;
    xy += masses[v] * x * y;
    xz += masses[v] * x * z;
    yy += masses[v] * y * y;
    yz += masses[v] * y * z;
    zz += masses[v] * z * z;
  }
  const [x, y, z] = solve3([yy + zz, -xy, -xz, -xy, xx + zz, -yz, -xz, -yz, xx + yy], centreOfMass(positions, masses));
  const scale = -Math.min(1 / 2, LONGEST_PULL / Math.hypot(x, y, z));
  return [scale * x, scale * y, scale * z];
}

/** Moves the centre of mass to the origin by a Möbius map, in place. False where none does. */
export function centreByMoebius(positions: Float64Array, masses: Float64Array): boolean {
  for (let step = 0; step < CENTRING_STEPS; step++) {
    if (Math.hypot(...centreOfMass(positions, masses)) < CENTRING_TOLERANCE) return true;
    const pull = centringPull(positions, masses);
    if (!pull.every(Number.isFinite)) return false;
    pullTowards(positions, pull);
  }
  return false;
}
