// Points that go straight from the surface to the plane would crumple every island that must turn on the way. So each
// island flies as a rigid body, and flattens within its own frame.
import { Matrix, Quaternion, Vector3 } from 'babylonjs';

/** The islands swing outwards on the way, where they would otherwise all meet in the middle. */
const SPREAD = 0.7;

interface Path {
  from: Vector3;
  to: Vector3;
  /** Takes the flat island to where it lies closest to its place on the surface. */
  turn: Quaternion;
}

/** The mean of each island's corners: x, y, z for each. */
function centresOf(points: Float32Array, islands: Int32Array, count: number): Float64Array {
  const sums = new Float64Array(3 * count);
  const corners = new Float64Array(count);
  islands.forEach((island, t) => {
    corners[island] += 3;
    for (let i = 0; i < 9; i++) sums[3 * island + (i % 3)] += points[9 * t + i];
  });
  return sums.map((sum, i) => sum / Math.max(1, corners[Math.floor(i / 3)]));
}

/** The rotation whose first two axes lean most towards the given directions: the Procrustes problem for a flat shape. */
function turnTowards(alongU: Vector3, alongV: Vector3): Quaternion {
  const normal = alongU.cross(alongV);
  if (normal.length() <= 1e-6 * alongU.length() * alongV.length()) return Quaternion.Identity();
  normal.normalize();
  const first = alongU.add(alongV.cross(normal)).normalize();
  return Quaternion.RotationQuaternionFromAxis(first, normal.cross(first), normal);
}

function pathsOf(surface: Float32Array, flat: Float32Array, islands: Int32Array): Path[] {
  const count = 1 + islands.reduce((most, island) => Math.max(most, island), 0);
  const [from, to] = [centresOf(surface, islands, count), centresOf(flat, islands, count)];
  const moments = new Float64Array(6 * count);
  for (let at = 0; at < surface.length; at += 3) {
    const island = islands[Math.floor(at / 9)];
    for (let i = 0; i < 6; i++) {
      const axis = i % 3;
      const flatAxis = i < 3 ? 0 : 1;
      moments[6 * island + i] +=
        (surface[at + axis] - from[3 * island + axis]) * (flat[at + flatAxis] - to[3 * island + flatAxis]);
    }
  }
  return Array.from({ length: count }, (_, n) => ({
    from: Vector3.FromArray(from, 3 * n),
    to: Vector3.FromArray(to, 3 * n),
    turn: turnTowards(Vector3.FromArray(moments, 6 * n), Vector3.FromArray(moments, 6 * n + 3)),
  }));
}

/** Adds `weight` times each corner, moved by its island's matrix. */
function addMoved(sum: Float32Array, points: Float32Array, islands: Int32Array, moves: Matrix[], weight: number): void {
  for (let t = 0; t < islands.length; t++) {
    const { m } = moves[islands[t]];
    for (let at = 9 * t; at < 9 * t + 9; at += 3) {
      for (let k = 0; k < 3; k++)
        sum[at + k] += weight * (points[at] * m[k] + points[at + 1] * m[4 + k] + points[at + 2] * m[8 + k] + m[12 + k]);
    }
  }
}

/** The corners at any share of the way from `surface` to `flat`, which lies in the plane z = 0. */
export function islandFlight(
  surface: Float32Array,
  flat: Float32Array,
  islands: Int32Array,
): (share: number) => Float32Array {
  const paths = pathsOf(surface, flat, islands);
  const frame = (turn: Quaternion, origin: Vector3): Matrix => Matrix.Compose(Vector3.One(), turn, origin);
  const level = Quaternion.Identity();
  return (share) => {
    const apart = 1 + SPREAD * Math.sin(Math.PI * share);
    const now = paths.map(({ from, to, turn }) =>
      frame(Quaternion.Slerp(turn, level, share), Vector3.Lerp(from, to, share).scale(apart)),
    );
    const fromSurface = paths.map(({ from, turn }, n) => frame(turn, from).invert().multiply(now[n]));
    const fromFlat = paths.map(({ to }, n) => frame(level, to.negate()).multiply(now[n]));
    const between = new Float32Array(surface.length);
    addMoved(between, surface, islands, fromSurface, 1 - share);
    addMoved(between, flat, islands, fromFlat, share);
    return between;
  };
}
