import { cornerAngle } from '../../mesh/metric.js';
import { ShortestPaths } from '../../mesh/shortest-paths.js';
import { next, outgoingHalfedges, type Surface } from '../../mesh/surface.js';
import type { Zero } from '../layout.js';
import { fanFrom, moveVertex, type FlatMap } from '../flat-map.js';

/** A direction in the plane that the edges of no regular mesh are square to. */
const [ALONG_U, ALONG_V] = [Math.cos(1), Math.sin(1)];
/** The widest corner that a zero is given. Going twice round then takes five corners. */
const WIDEST_CORNER = 0.85 * Math.PI;

/**
 * The inner vertices that the map winds round more than once, by Banchoff's count. A height in the plane passes through
 * exactly one corner of each triangle, and through 2 + 2 order corners at a vertex. On a closed surface the orders thus
 * sum to F/2 - V = 2 genus - 2, whatever the map does.
 */
export function findZeros(surface: Surface, map: FlatMap): Zero[] {
  const { triangles, twins } = surface;
  const orders = countPasses(surface, map);
  for (let v = 0; v < orders.length; v++) orders[v] = (orders[v] >> 1) - 1;
  for (let h = twins.indexOf(-1); h >= 0; h = twins.indexOf(-1, h + 1)) orders[triangles[h]] = 0;
  cancelFolds(surface, orders);
  const zeros: Zero[] = [];
  for (let v = 0; v < orders.length; v++) if (orders[v] > 0) zeros.push({ vertex: v, order: orders[v] });
  return zeros;
}

function countPasses({ triangles, twins, vertexCount }: Surface, { cut, uvs }: FlatMap): Int32Array {
  const heights = new Float64Array(cut.vertexCount);
  for (let v = 0; v < heights.length; v++) heights[v] = ALONG_U * uvs[2 * v] + ALONG_V * uvs[2 * v + 1];
  const isAbove = (head: number, tail: number): boolean =>
    heights[head] > heights[tail] || (heights[head] === heights[tail] && head > tail);
  // The two sides of a seam may round differently, so one of them speaks for both.
  const rises = (h: number, following: number): boolean =>
    cut.twins[h] < 0 && twins[h] > h
      ? isAbove(cut.triangles[twins[h]], cut.triangles[next(twins[h])])
      : isAbove(cut.triangles[following], cut.triangles[h]);
  const passes = new Int32Array(vertexCount);
  for (let h = 0; h < triangles.length; h += 3) {
    const first = rises(h, h + 1);
    const second = rises(h + 1, h + 2);
    const third = rises(h + 2, h);
    // That can make a collapsed triangle rise all the way round. It still counts once.
    if (third === first) passes[triangles[h]] += first === second ? -1 : 1;
    if (first === second) passes[triangles[h + 1]]++;
    if (second === third) passes[triangles[h + 2]]++;
  }
  return passes;
}

/** A fold makes a peak, of order -1, and a false zero beside it. */
function cancelFolds(surface: Surface, orders: Int32Array): void {
  if (orders.every((order) => order >= 0)) return;
  const paths = new ShortestPaths(surface, surface.lengths);
  let zeroCount = orders.reduce((sum, order) => sum + Math.max(0, order), 0);
  for (let peak = 0; peak < orders.length; peak++) {
    if (orders[peak] >= 0) continue;
    paths.start([peak]);
    while (orders[peak] < 0 && zeroCount > 0) {
      const v = paths.settleNext();
      const cancelled = Math.max(0, Math.min(orders[v], -orders[peak]));
      orders[v] -= cancelled;
      orders[peak] += cancelled;
      zeroCount -= cancelled;
    }
  }
}

/**
 * Lays the neighbours of each vertex twice round it, as z² would, where it has enough of them. Returns the vertices that
 * must stay put while the rest is untangled, which leaves the zero nowhere else to go.
 */
export function seatZeros(surface: Surface, map: FlatMap, vertices: number[]): Set<number> {
  const outgoing = outgoingHalfedges(surface);
  const seated = new Set<number>();
  for (const vertex of vertices) {
    const fan = fanFrom(surface, outgoing[vertex]);
    const ring = fan.map((h) => surface.triangles[next(h)]);
    if (fan.length * WIDEST_CORNER <= 4 * Math.PI || [vertex, ...ring].some((v) => seated.has(v))) continue;
    const spokes = fan.map((h) =>
      [0, 1].map((k) => map.uvs[2 * map.cut.triangles[next(h)] + k] - map.uvs[2 * map.cut.triangles[h] + k]),
    );
    const angles = doubledAngles(fan.map((h) => cornerAngle(surface.lengths, h)));
    const radius = Math.sqrt(spokes.reduce((sum, [u, v]) => sum + u * u + v * v, 0) / fan.length);
    let [x, y] = [0, 0];
    spokes.forEach(([u, v], i) => {
      x += u * Math.cos(angles[i]) + v * Math.sin(angles[i]);
      y += v * Math.cos(angles[i]) - u * Math.sin(angles[i]);
    });
    spokes.forEach(([u, v], i) => {
      const angle = angles[i] + Math.atan2(y, x);
      moveVertex(map, fanFrom(surface, outgoing[ring[i]]), radius * Math.cos(angle) - u, radius * Math.sin(angle) - v);
    });
    for (const v of [vertex, ...ring]) seated.add(v);
  }
  return seated;
}

/** The direction of each spoke when the corners sum to 4π, evened out just enough to keep them all narrow. */
function doubledAngles(corners: number[]): number[] {
  const total = corners.reduce((sum, corner) => sum + corner);
  const doubled = corners.map((corner) => (4 * Math.PI * corner) / total);
  const even = (4 * Math.PI) / corners.length;
  const widest = Math.max(...doubled);
  const kept = widest > WIDEST_CORNER ? (WIDEST_CORNER - even) / (widest - even) : 1;
  const directions = [0];
  for (const corner of doubled) directions.push(directions[directions.length - 1] + even + kept * (corner - even));
  return directions;
}
