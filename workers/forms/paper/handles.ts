import { cutOpen } from '../../mesh/cut.js';
import { ShortestPaths } from '../../mesh/shortest-paths.js';
import { next, type Connectivity, type Surface } from '../../mesh/surface.js';

/**
 * A conjugate pair of cycles, as halfedges. The cycle b leaves a on its left, comes back on its right by `bridge`, and
 * closes along `shared`, a stretch of a. That is empty where the bridge comes back to the vertex that it left.
 */
export interface Handle {
  a: number[];
  bridge: number[];
  shared: number[];
}

/** Splits a closed walk, at each vertex that it comes back to, into cycles that do not touch themselves. */
export function simpleCycles({ triangles }: Connectivity, loop: Int32Array): number[][] {
  const cycles: number[][] = [];
  const path: number[] = [];
  const places = new Map<number, number>();
  for (const h of loop) {
    places.set(triangles[h], path.push(h) - 1);
    const start = places.get(triangles[next(h)]);
    if (start === undefined) continue;
    const cycle = path.splice(start);
    for (const step of cycle) places.delete(triangles[step]);
    cycles.push(cycle);
  }
  return cycles;
}

export function seamsAlong({ twins }: Connectivity, halfedges: number[]): Uint8Array {
  const seams = new Uint8Array(twins.length);
  for (const h of halfedges) seams[h] = 1;
  return seams;
}

/** For a simple cycle that does not split the closed surface in two: the shortest way round to its other side. */
export function handleOn(surface: Surface, a: number[]): Handle {
  const cut = cutOpen(surface, seamsAlong(surface, a));
  const leftSide = a.map((h) => cut.triangles[h]);
  const rightSide = new Map(a.map((h, place) => [cut.triangles[next(surface.twins[h])], place]));
  const paths = new ShortestPaths(cut, surface.lengths);
  paths.start(leftSide);
  for (;;) {
    const vertex = paths.settleNext();
    if (vertex < 0) throw new Error('a cycle with periods split the surface');
    const arrival = rightSide.get(vertex);
    if (arrival === undefined) continue;
    const bridge = paths.walkTo(vertex);
    const departure = leftSide.indexOf(cut.triangles[bridge[0]]);
    const [from, to] = [Math.min(departure, arrival), Math.max(departure, arrival)];
    const shared = 2 * (to - from) <= a.length ? a.slice(from, to) : [...a.slice(to), ...a.slice(0, from)];
    return { a, bridge, shared };
  }
}
