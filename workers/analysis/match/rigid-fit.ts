// Two shapes in one pose differ only by a rotation, since both have area 1 and are centred. How closely a rotation lays
// one on the other tells a true match from a near symmetry, which the blurred features of the domain cannot.
import type { Context } from '../../core/context.js';
import {
  cross,
  dot,
  pointAt,
  setRotation,
  solve3,
  transformPoints,
  type Vector3,
} from '../../linalg/three-dimensions.js';
import type { Mark } from './landmark-warp.js';
import { interpolate, surfacePoints } from './nearest-point.js';
import { sampleVertices, type Shape } from './shape.js';
import { SurfaceSearch } from './surface-search.js';

export interface RigidFit {
  rotation: Float64Array;
  /** The root mean square distance from A to B, with that of the landmarks. */
  gap: number;
}

const MOST_ROUNDS = 20;
/** Turning goes on while a round leaves less than this share of the gap. */
const PROGRESS = 0.97;
/** A gap this small comes of the digits in a file. All such fits tie, and the first is taken. */
const NO_GAP = 1e-6;
/** Holds still what the shape leaves free, such as a turn about its axis. */
const DAMPING = 1e-4;

export const NO_ROTATION = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

/** Iterated closest points from each of the starting rotations, by Gauss and Newton's method. */
export function bestRigidFit(
  { a, b, marks }: { a: Shape; b: Shape; marks: Mark[] },
  starts: Float64Array[],
  context: Context,
): RigidFit {
  const search = new SurfaceSearch(a, b, b.positions);
  const found = surfacePoints(a.vertexCount);
  const samples = sampleVertices(a);

  const pullsAt = (rotation: Float64Array): Pulls => {
    context.progress('Lining up the two surfaces');
    const points = a.positions.slice();
    transformPoints(points, rotation);
    for (const v of samples) search.find(points, v, found);
    const nearest = interpolate(found, b.triangles, b.positions);
    const pulls = new Pulls();
    for (const v of samples) pulls.add(pointAt(points, v), pointAt(nearest, v), 1 / samples.length);
    for (const { vertex, target } of marks) pulls.add(pointAt(points, vertex), target, 1 / marks.length);
    return pulls;
  };

  let best: RigidFit = { rotation: NO_ROTATION, gap: Infinity };
  for (let rotation of starts) {
    for (let round = 0, before = Infinity; round < MOST_ROUNDS; round++) {
      const pulls = pullsAt(rotation);
      const gap = Math.sqrt(pulls.squaredGap);
      if (gap < best.gap) best = { rotation, gap };
      if (!(gap < PROGRESS * before)) break;
      before = gap;
      rotation = pulls.turn(rotation);
    }
    if (best.gap < NO_GAP) break;
  }
  return best;
}

/** The normal equations for a small turn ω, which brings a point p nearer by ω · (p x n) in the direction n. */
class Pulls {
  squaredGap = 0;
  private readonly matrix = NO_ROTATION.map((entry) => DAMPING * entry);
  private readonly torque: Vector3 = [0, 0, 0];

  add(point: Vector3, target: Vector3, weight: number): void {
    const offset: Vector3 = [target[0] - point[0], target[1] - point[1], target[2] - point[2]];
    const squared = dot(offset, offset);
    this.squaredGap += weight * squared;
    // An offset that is made of rounding has no direction.
    if (squared <= Number.EPSILON * dot(point, point)) return;
    const moment = cross(point, offset);
    for (let i = 0; i < 3; i++) {
      this.torque[i] += weight * moment[i];
      for (let j = 0; j < 3; j++) this.matrix[3 * i + j] += (weight * moment[i] * moment[j]) / squared;
    }
  }

  /** The given rotation, followed by the best small turn. */
  turn(rotation: Float64Array): Float64Array {
    const [x, y, z] = solve3(this.matrix, this.torque);
    const step = new Float64Array(9);
    setRotation(step, x, y, z, 2);
    return rotation.map((_, at) =>
      [0, 1, 2].reduce((sum, k) => sum + step[at - (at % 3) + k] * rotation[3 * k + (at % 3)], 0),
    );
  }
}
