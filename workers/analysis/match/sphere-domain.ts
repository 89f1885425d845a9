// Genus 0. Both surfaces go to the sphere, a disk to its northern half, and what is left free is a Möbius map.
// Centring has settled most of it for similar surfaces: the search is over all rotations and a small pull.
import { defineTask, forkEach, type Context } from '../../core/context.js';
import { bestRotation, setRotation, transformPoints, type Vector3 } from '../../linalg/three-dimensions.js';
import type { VertexPair } from '../../maps/layout.js';
import { centreByMoebius, pullTowards } from '../../maps/sphere/moebius.js';
import { sphereMap } from '../../maps/sphere/sphere-map.js';
import { doubleCover } from '../../mesh/double-cover.js';
import { gatherRows } from '../../mesh/gather.js';
import { boundaryLoops, next } from '../../mesh/surface.js';
import { bestDistinct, OVERLAY_COUNT, polish, type Domain, type Overlay, type Trial } from './domain.js';
import { NO_ROTATION } from './rigid-fit.js';
import type { Shape } from './shape.js';
import { rowsAt, type Detail, type Sides } from './sides.js';
import { SphereFeatures } from './sphere-features.js';

const PROBES = 200;
/** Rotations to try: the pole goes to so many directions, at so many turns about it. */
const [DIRECTIONS, TURNS] = [160, 24];
/** Rotations that differ by less than about 25 degrees lead to the same match. */
const ALIKE_TRACE = 2.8;
/** The cost of a landmark's squared miss on the unit sphere, against the features' mean squared difference. */
const LANDMARK_WEIGHT = 10;
/** Of the polishing: about 6 degrees. */
const FIRST_STEP = 0.05;

const spherePointsTask = defineTask('sphere points', (shape: Shape, context): Float64Array => {
  return isDisk(shape) ? hemispherePoints(shape, context) : sphereMap(shape, context).positions;
});

function isDisk(shape: Shape): boolean {
  return boundaryLoops(shape).length === 1;
}

/** The Riemann map. The double's centred map is its own mirror image, so the boundary lies on a great circle. */
function hemispherePoints(disk: Shape, context: Context): Float64Array {
  const double = doubleCover(disk);
  const positions = gatherRows(disk.positions, double.originalVertices, 3);
  const points = sphereMap({ ...double, positions }, context).positions.slice(0, 3 * disk.vertexCount);
  // The boundary runs counter-clockwise about the pole.
  const pole = new Float64Array(3);
  for (const h of boundaryLoops(disk)[0]) {
    const [p, q] = [3 * disk.triangles[h], 3 * disk.triangles[next(h)]];
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      pole[k] += points[p + i] * points[q + j] - points[p + j] * points[q + i];
    }
  }
  transformPoints(points, bestRotation(pole, Float64Array.of(0, 0, 1), Float64Array.of(1)));
  return points;
}

/** Evenly spread along Fibonacci's spiral, from north to south. */
function spiralPoints(count: number): Float64Array {
  const points = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const z = 1 - (2 * i + 1) / count;
    const [radius, longitude] = [Math.sqrt(1 - z * z), i * Math.PI * (3 - Math.sqrt(5))];
    points.set([radius * Math.cos(longitude), radius * Math.sin(longitude), z], 3 * i);
  }
  return points;
}

/** A Möbius map: a pull, then a rotation. Of its six parameters, the first three keep the equator in place. */
interface MoebiusTrial extends Trial {
  /** The rotation from which the parameters are measured. */
  base: Float64Array;
}

function applyMoebius(points: Float64Array, base: Float64Array, parameters: number[]): Float64Array {
  const [turnZ, pullX, pullY, pullZ = 0, turnX = 0, turnY = 0] = parameters;
  const moved = points.slice();
  const shrink = 1 / Math.hypot(1, pullX, pullY, pullZ);
  const pull: Vector3 = [shrink * pullX, shrink * pullY, shrink * pullZ];
  const turn = new Float64Array(9);
  setRotation(turn, turnX, turnY, turnZ, 1);
  pullTowards(moved, pull);
  transformPoints(moved, turn);
  transformPoints(moved, base);
  return moved;
}

function trialRotations(keepPole: boolean): Float64Array[] {
  const directions = keepPole ? Float64Array.of(0, 0, 1) : spiralPoints(DIRECTIONS);
  const rotations: Float64Array[] = [];
  for (let at = 0; at < directions.length; at += 3) {
    // The quaternion that tilts the pole to the direction, times one that turns about the pole.
    const [x, y, w] = [-directions[at + 1], directions[at], 1 + directions[at + 2]];
    for (let turn = 0; turn < TURNS; turn++) {
      const [cos, sin] = [Math.cos((Math.PI * turn) / TURNS), Math.sin((Math.PI * turn) / TURNS)];
      const rotation = new Float64Array(9);
      setRotation(rotation, x * cos + y * sin, y * cos - x * sin, w * sin, w * cos);
      rotations.push(rotation);
    }
  }
  return rotations;
}

function squaredGap(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += (first[at] - second[at]) ** 2;
  return sum;
}

export function sphereDomain(sides: Sides, landmarks: VertexPair[], context: Context): Domain {
  const [a, b] = sides.map(({ whole }) => whole);
  const [pointsOfA, pointsOfB] = forkEach(context, spherePointsTask, [a, b]);
  const disk = isDisk(a);
  const probes = spiralPoints(disk ? 2 * PROBES : PROBES).slice(0, 3 * PROBES);
  const [wanted, found] = [new Float64Array(2 * PROBES), new Float64Array(2 * PROBES)];
  new SphereFeatures(a, pointsOfA).read(probes, wanted);
  const featuresOfB = new SphereFeatures(b, pointsOfB);
  const [marksOfA, marksOfB] = landmarkPoints({ pointsOfA, pointsOfB }, landmarks);

  const mismatchAt = (base: Float64Array, parameters: number[]): number => {
    context.progress('Lining up the two surfaces');
    featuresOfB.read(applyMoebius(probes, base, parameters), found);
    const miss = squaredGap(applyMoebius(marksOfA, base, parameters), marksOfB);
    return squaredGap(wanted, found) / PROBES + (LANDMARK_WEIGHT * miss) / Math.max(1, landmarks.length);
  };
  const rest = new Array<number>(disk ? 3 : 6).fill(0);
  const coarse = trialRotations(disk).map((base) => ({ base, parameters: rest, mismatch: mismatchAt(base, rest) }));
  const polished = bestDistinct(coarse, 2 * OVERLAY_COUNT, turnAlike).map(({ base }) => ({
    base,
    ...polish(rest, (parameters) => mismatchAt(base, parameters), FIRST_STEP),
  }));
  const atDetail = (overlay: Overlay, detail: Detail): Overlay => ({
    pointsOfA: rowsAt(sides[0], overlay.pointsOfA, detail),
    pointsOfB: rowsAt(sides[1], overlay.pointsOfB, detail),
  });
  const overlays = bestDistinct(polished, OVERLAY_COUNT, turnAlike).map(({ base, parameters }) => (detail: Detail) => {
    const centred = atDetail({ pointsOfA, pointsOfB }, detail);
    return { ...centred, pointsOfA: applyMoebius(centred.pointsOfA, base, parameters) };
  });
  const pinned = disk ? undefined : overlayByLandmarks({ pointsOfA, pointsOfB }, landmarks);
  return pinned ? [(detail) => atDetail(pinned, detail), ...overlays] : overlays;
}

function turnAlike(first: MoebiusTrial, second: MoebiusTrial): boolean {
  const [p, q] = [first, second].map(({ base, parameters }) => applyMoebius(NO_ROTATION, base, parameters));
  return 3 - squaredGap(p, q) / 2 > ALIKE_TRACE;
}

function landmarkPoints({ pointsOfA, pointsOfB }: Overlay, landmarks: VertexPair[]): Float64Array[] {
  return [pointsOfA, pointsOfB].map((points, side) =>
    gatherRows(
      points,
      landmarks.map((pair) => pair[side]),
      3,
    ),
  );
}

/** Three landmarks or more settle the Möbius map alone, however far it pulls: centre them on both sides, then turn. */
function overlayByLandmarks(overlay: Overlay, landmarks: VertexPair[]): Overlay | undefined {
  if (landmarks.length < 3) return undefined;
  const [pointsOfA, pointsOfB] = [overlay.pointsOfA.slice(), overlay.pointsOfB.slice()];
  for (const [side, points] of [pointsOfA, pointsOfB].entries()) {
    const masses = new Float64Array(points.length / 3);
    for (const pair of landmarks) masses[pair[side]] += 1 / landmarks.length;
    if (!centreByMoebius(points, masses)) return undefined;
  }
  const [marksOfA, marksOfB] = landmarkPoints({ pointsOfA, pointsOfB }, landmarks);
  transformPoints(pointsOfA, bestRotation(marksOfA, marksOfB, new Float64Array(landmarks.length).fill(1)));
  return { pointsOfA, pointsOfB };
}
