import {
  boundsOf,
  convexHull,
  coveredArea,
  loopArea,
  posed,
  sortedByPlace,
  type Island,
  type Pose,
} from '../island.js';
import { squaredDistance } from '../near-pairs.js';
import { sidesOf, type Outlined } from '../validity.js';

/** An island's outline, with its centroid at the origin and its smallest bounding rectangle along the axes. */
export interface Shape extends Outlined {
  /** The move that brought it there. */
  home: Pose;
  /** The sides of the outline, as x0, y0, x1, y1. */
  segments: Float64Array;
  /** How far the island may reach beyond the outline, which is simplified. */
  slack: number;
  area: number;
  perimeter: number;
  /** The area of the convex hull. */
  bulk: number;
  radius: number;
  /** Boxy islands are kept square to the texture, where their edges follow the texels. */
  isBoxy: boolean;
}

const BOXY = 0.9;

/** Douglas and Peucker: the vertices to keep, so that no other lies farther than `tolerance` from the outline. */
function simplified(uvs: Float64Array, loop: Int32Array, tolerance: number): number[] {
  if (loop.length <= 8) return [...loop];
  const kept: number[] = [];
  const chord = new Float64Array(4);
  const third = Math.floor(loop.length / 3);
  const ends = [loop.length, 2 * third, third];
  for (let start = 0; ends.length > 0;) {
    const end = ends[ends.length - 1];
    for (let k = 0; k < 2; k++) {
      chord[k] = uvs[2 * loop[start] + k];
      chord[2 + k] = uvs[2 * loop[end % loop.length] + k];
    }
    let farthest = -1;
    let most = tolerance * tolerance;
    for (let i = start + 1; i < end; i++) {
      const distance = squaredDistance(uvs[2 * loop[i]], uvs[2 * loop[i] + 1], chord, 0);
      if (distance > most) {
        farthest = i;
        most = distance;
      }
    }
    if (farthest >= 0) ends.push(farthest);
    else {
      kept.push(loop[start]);
      start = ends.pop() ?? end;
    }
  }
  return kept;
}

/** The turn that gives a convex polygon its smallest bounding rectangle, lying down, and that rectangle's area. */
function uprightTurn(uvs: Float64Array, hull: number[]): { angle: number; area: number } {
  let best = { angle: 0, area: Infinity };
  hull.forEach((from, i) => {
    const to = hull[(i + 1) % hull.length];
    const angle = -Math.atan2(uvs[2 * to + 1] - uvs[2 * from + 1], uvs[2 * to] - uvs[2 * from]);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    let [left, right, height] = [0, 0, 0];
    for (const v of hull) {
      const x = uvs[2 * v] - uvs[2 * from];
      const y = uvs[2 * v + 1] - uvs[2 * from + 1];
      left = Math.min(left, cos * x - sin * y);
      right = Math.max(right, cos * x - sin * y);
      height = Math.max(height, sin * x + cos * y);
    }
    const area = (right - left) * height;
    if (area < best.area) best = { angle: angle + (height > right - left ? Math.PI / 2 : 0), area };
  });
  return best;
}

function centroidOf({ uvs, loops }: Outlined): Float64Array {
  const sums = new Float64Array(3);
  for (const loop of loops) {
    loop.forEach((a, i) => {
      const b = loop[(i + 1) % loop.length];
      const cross =
        (uvs[2 * a] - uvs[0]) * (uvs[2 * b + 1] - uvs[1]) - (uvs[2 * a + 1] - uvs[1]) * (uvs[2 * b] - uvs[0]);
      for (let k = 0; k < 2; k++) sums[k] += cross * (uvs[2 * a + k] + uvs[2 * b + k] + uvs[k]);
      sums[2] += 3 * cross;
    });
  }
  const [left, bottom, right, top] = boundsOf(uvs);
  const within = (value: number, low: number, high: number): number =>
    value > low && value < high ? value : (low + high) / 2;
  return Float64Array.of(within(sums[0] / sums[2], left, right), within(sums[1] / sums[2], bottom, top));
}

/** A folded island, which only a user's own UVs can hold, may reach beyond its boundary: its hull stands for it. */
function outlineLoops({ uvs, loops }: Island, area: number): Int32Array[] {
  const enclosed = Math.abs(loops.reduce((sum, loop) => sum + loopArea(uvs, loop), 0));
  if (loops.length > 0 && enclosed >= (1 - 1e-9) * area) return loops;
  return [Int32Array.from(convexHull(uvs, sortedByPlace(uvs, new Array(uvs.length / 2).keys())))];
}

export function shapeOf(island: Island, tolerance: number): Shape {
  const area = coveredArea(island.uvs, island.triangles);
  const whole = outlineLoops(island, area);
  const kept = whole.map((loop) => simplified(island.uvs, loop, tolerance));
  const points = Float64Array.from(kept.flat().flatMap((v) => [island.uvs[2 * v], island.uvs[2 * v + 1]]));
  let count = 0;
  const loops = kept.map((loop) => Int32Array.from(loop, () => count++));
  const hull = convexHull(points, sortedByPlace(points, new Array(count).keys()));
  const box = uprightTurn(points, hull);
  const [x, y] = posed(centroidOf({ uvs: points, loops }), { x: 0, y: 0, angle: box.angle });
  const home = { x: -x, y: -y, angle: box.angle };
  const uvs = posed(points, home);
  const { segments } = sidesOf([{ uvs, loops }]);
  let perimeter = 0;
  let radius = 0;
  for (let at = 0; at < segments.length; at += 4) {
    perimeter += Math.hypot(segments[at + 2] - segments[at], segments[at + 3] - segments[at + 1]);
    radius = Math.max(radius, Math.hypot(segments[at], segments[at + 1]));
  }
  const bulk = loopArea(points, hull);
  const slack = kept.some((loop, i) => loop.length < whole[i].length) ? tolerance : 0;
  return { uvs, loops, home, segments, slack, area, perimeter, bulk, radius, isBoxy: bulk > BOXY * box.area };
}
