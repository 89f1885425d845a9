import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { bestRotation, transformPoints } from '../../linalg/three-dimensions.js';
import { surfaceArea } from '../../mesh/metric.js';
import { topologyOf, type EmbeddedSurface } from '../../mesh/surface.js';
import { simplify } from '../../topology/progressive-mesh.js';
import { capSurface } from './caps.js';
import { excessEnergy, isOneToOne } from './energy.js';
import { GrowingMap } from './growing-map.js';
import { centreByMoebius, centreOfMass, vertexMasses } from './moebius.js';
import { NewtonSteps } from './newton.js';

export interface SphereMap {
  /** x, y, z on the unit sphere for each vertex. */
  positions: Float64Array;
  /** True where the descent settled, on a map that is one-to-one and centred. */
  converged: boolean;
}

/** Caps only keep the holes open, so their angles count for little against the surface's. */
const CAP_IMPORTANCE = 0.02;
/** A mesh of up to this many vertices always ends with Newton's method. */
const SMALL_MESH = 50_000;
/** Levels of up to the first size always get Newton's method, and those up to the second get it while it pays. */
const [COARSE_LEVEL, FINEST_NEWTON_LEVEL] = [6500, 150_000];
/** It pays where it lowers the distortion by more than this. */
const WORTHWHILE_GAIN = 0.03;
/** How near to its least distortion a level is brought: on the way, and at the end. */
const [ROUGH_TOLERANCE, FINE_TOLERANCE] = [2e-3, 1e-4];
const [ROUGH_STEPS, FINE_STEPS] = [20, 200];
/** Without Newton's method, the last level is swept until a sweep gains less than this. */
const SWEEP_TOLERANCE = 5e-3;
const MOST_SWEEPS = 20;
/** The stiffness that holds the centre of mass near the origin until a Möbius map puts it there exactly. */
const SPRING = 100;
const CENTRING_ATTEMPTS = 4;

/**
 * The conformal map of a connected surface of genus 0 to the unit sphere. It is one-to-one, has its centre of mass at
 * the origin, and is turned to face the way the surface does. Holes stay holes.
 */
export function sphereMap(surface: EmbeddedSurface, context: Context): SphereMap {
  const { genus } = topologyOf(surface);
  if (genus !== 0) throw new HoloformError('unsupported', `A surface of genus ${genus} has no map to the sphere.`);
  const closed = capSurface(surface);
  const scale = 1 / Math.sqrt(surfaceArea(surface));
  const source = {
    positions: closed.positions.map((value) => scale * value),
    importance: new Float64Array(closed.vertexCount).fill(1).fill(CAP_IMPORTANCE, closed.firstCapVertex),
  };
  const masses = vertexMasses(surface);
  const map = new GrowingMap(simplify(closed, {}, context), source, context);
  const settled = growCoarseToFine(map, masses, context);
  const centred = centre(map, masses, context);

  const positions = map.mesh.positions.slice(0, surface.positions.length);
  turnLike(positions, surface, masses);
  if (!settled)
    context.warn('The map to the sphere is one-to-one, but its angles were still improving when it stopped.');
  if (!centred) context.warn('The mesh is too coarse to be centred on the sphere without folding. Subdivide it.');
  return { positions, converged: settled && centred };
}

/** Turns a centred map so that its points lie, as nearly as they can, in the directions of the surface's own. */
export function turnLike(positions: Float64Array, surface: EmbeddedSurface, masses: Float64Array): void {
  const middle = centreOfMass(surface.positions, masses);
  const offsets = surface.positions.map((value, at) => value - middle[at % 3]);
  transformPoints(positions, bestRotation(positions, offsets, masses));
}

/** The ratio of a triangle's two stretches, less 1, at which it has this much excess energy; to first order. */
function distortion(excess: number): number {
  return Math.sqrt(2 * Math.max(0, excess));
}

/**
 * Doubles the vertices level by level. Sweeps mend what is local, and Newton's method what is not; once it has little
 * left to mend, the finer levels do without it. True where its last run settled.
 */
function growCoarseToFine(map: GrowingMap, masses: Float64Array, context: Context): boolean {
  const total = map.mesh.positions.length / 3;
  let last = { settled: false, gain: Infinity };
  for (let level = Math.max(0, Math.floor(Math.log2(total / 6))); level >= 0; level--) {
    map.growTo(total / 2 ** level);
    map.sweep();
    const pays = last.gain > WORTHWHILE_GAIN || !last.settled;
    const limit = total <= SMALL_MESH ? total : pays ? FINEST_NEWTON_LEVEL : COARSE_LEVEL;
    if (map.vertexCount <= limit) last = descend(map, masses, SPRING, context);
    else if (map.done) smooth(map, context);
  }
  return last.settled;
}

function smooth(map: GrowingMap, context: Context): void {
  let excess = excessEnergy(map.mesh);
  for (let sweep = 0, gain = Infinity; sweep < MOST_SWEEPS && gain > SWEEP_TOLERANCE; sweep++) {
    const before = distortion(excess);
    excess -= map.sweep();
    gain = before - distortion(excess);
    context.sample('Conformal energy', excess);
  }
}

/** Newton's steps on the present level, with a sweep to free the triangles that cut a step short. */
function descend(
  map: GrowingMap,
  masses: Float64Array,
  spring: number,
  context: Context,
): { settled: boolean; gain: number } {
  const level = map.level(masses);
  const newton = new NewtonSteps(level, level.masses, spring, context);
  const isLast = map.done || 2 * map.vertexCount > FINEST_NEWTON_LEVEL;
  const [tolerance, steps] = [map.done ? FINE_TOLERANCE : ROUGH_TOLERANCE, isLast ? FINE_STEPS : ROUGH_STEPS];
  const start = excessEnergy(level);
  let [excess, settled] = [start, false];
  for (let count = 0; count < steps && !settled; count++) {
    map.report();
    const { promise, length } = newton.step();
    map.adopt(level);
    if (length < 1 / 4) {
      map.sweep();
      map.refresh(level);
    }
    excess = excessEnergy(level);
    context.sample('Conformal energy', excess);
    settled = distortion(excess + promise) - distortion(excess) < tolerance * Math.max(1, distortion(excess));
  }
  return { settled, gain: distortion(start) - distortion(excess) };
}

/** A Möbius map can fold a triangle whose circumcircle is nearly a great one. Then a stiffer spring shortens its way. */
function centre(map: GrowingMap, masses: Float64Array, context: Context): boolean {
  const { positions, triangles } = map.mesh;
  for (let attempt = 1; ; attempt++) {
    const centred = positions.slice();
    if (centreByMoebius(centred, masses) && isOneToOne(triangles, centred)) {
      positions.set(centred);
      return true;
    }
    if (attempt === CENTRING_ATTEMPTS) return false;
    descend(map, masses, SPRING * 30 ** attempt, context);
  }
}
