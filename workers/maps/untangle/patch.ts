import { triangleArea } from '../../mesh/metric.js';
import type { Surface } from '../../mesh/surface.js';
import { squaredSides, type FlatMap } from '../flat-map.js';
import type { Region } from './regions.js';

/** The faces round some vertices that may move. Unknown 2i moves vertex i in u, and unknown 2i + 1 in v. */
export interface Patch {
  vertices: number[];
  faces: number[];
  /** The place in `vertices` of each corner's vertex, or -1 where it stays put. */
  corners: Int32Array;
  /** The gradient of each corner's hat function, on a triangle of the shape and size that its face should have. */
  hats: Float64Array;
  /** ∂u/∂x, ∂u/∂y, ∂v/∂x, ∂v/∂y for each face, before any move. */
  jacobians: Float64Array;
  weights: Float64Array;
}

/** Added to all sides of a triangle, as a share of their sum, so that no needle is stiff beyond rounding. */
const FATTENING = 1e-4;

export interface Floors {
  /** No triangle is asked to be smaller than this in the plane. */
  size: number;
  /** Added to each face's weight, which is its area over the patch's mean. */
  weight: number;
}

export function buildPatch(surface: Surface, map: FlatMap, { vertices, faces }: Region, floors: Floors): Patch {
  const places = new Map(vertices.map((vertex, i) => [vertex, i]));
  const corners = new Int32Array(3 * faces.length);
  const hats = new Float64Array(6 * faces.length);
  const jacobians = new Float64Array(4 * faces.length);
  const weights = new Float64Array(faces.length);
  const scales = localScales(surface, map, faces, floors.size);
  faces.forEach((face, t) => {
    const sides = surface.lengths.subarray(3 * face, 3 * face + 3);
    const [a, b, c] = sides.map((side) => scales[t] * (side + FATTENING * (sides[0] + sides[1] + sides[2])));
    const [x, y] = [(a * a + c * c - b * b) / (2 * a), (2 * triangleArea(a, b, c)) / a];
    hats.set([-1 / a, (x - a) / (a * y), 1 / a, -x / (a * y), 0, 1 / y], 6 * t);
    weights[t] = (a * y) / scales[t] ** 2;
    for (let k = 0, origin = 2 * map.cut.triangles[3 * face]; k < 3; k++) {
      corners[3 * t + k] = places.get(surface.triangles[3 * face + k]) ?? -1;
      const at = 2 * map.cut.triangles[3 * face + k];
      for (let j = 0; j < 4; j++) {
        jacobians[4 * t + j] += (map.uvs[at + (j >> 1)] - map.uvs[origin + (j >> 1)]) * hats[6 * t + 2 * k + (j & 1)];
      }
    }
  });
  const meanWeight = weights.reduce((sum, weight) => sum + weight) / faces.length;
  return { vertices, faces, corners, hats, jacobians, weights: weights.map((w) => w / meanWeight + floors.weight) };
}

/** The map's scale at each face, from the lengths of the sides round its corners: unlike areas, they survive a fold. */
function localScales({ triangles, lengths }: Surface, map: FlatMap, faces: number[], leastSize: number): number[] {
  const around = new Map<number, { logs: number; count: number }>();
  const cornerSums = faces.map((face) => {
    const squares = lengths[3 * face] ** 2 + lengths[3 * face + 1] ** 2 + lengths[3 * face + 2] ** 2;
    const logScale = Math.log(Math.max(squaredSides(map, face), leastSize ** 2) / squares) / 2;
    return Array.from(triangles.subarray(3 * face, 3 * face + 3), (vertex) => {
      const sum = around.get(vertex) ?? { logs: 0, count: 0 };
      around.set(vertex, sum);
      sum.logs += logScale;
      sum.count++;
      return sum;
    });
  });
  return cornerSums.map((sums) => Math.exp(sums.reduce((total, { logs, count }) => total + logs / count, 0) / 3));
}
