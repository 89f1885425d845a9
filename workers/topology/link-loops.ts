import { DisjointSets } from '../core/disjoint-sets.js';
import { vertexDistance } from '../mesh/metric.js';
import type { ShortestPaths } from '../mesh/shortest-paths.js';
import type { EmbeddedSurface } from '../mesh/surface.js';

/** About this many of the loops' vertices are compared with each other. */
const PORTS = 600;

interface Port {
  vertex: number;
  loop: number;
}

/**
 * The halfedges of short paths that join loops on a closed surface into one graph. Each search starts from the one
 * vertex that is nearest another group in space, so it visits far less of the surface than one from a whole loop.
 */
export function linkLoops(surface: EmbeddedSurface, loops: Int32Array[], paths: ShortestPaths): number[] {
  const { triangles } = surface;
  const groups = new DisjointSets(loops.length);
  const loopAt = new Map<number, number>();
  loops.forEach((halfedges, loop) => {
    for (const h of halfedges) {
      groups.union(loop, loopAt.get(triangles[h]) ?? loop);
      loopAt.set(triangles[h], loop);
    }
  });
  const ports = loops.flatMap((halfedges, loop) => {
    const stride = Math.ceil((halfedges.length * loops.length) / PORTS);
    return Array.from(
      halfedges.filter((_, i) => i % stride === 0),
      (h) => ({ vertex: triangles[h], loop }),
    );
  });

  const links: number[] = [];
  // A group is named by its first loop. The highest can only merge into a lower one, so going down meets them all.
  for (let group = loops.length - 1; group > 0; group--) {
    const isOwn = (vertex: number): boolean => groups.find(loopAt.get(vertex) ?? 0) === group;
    if (groups.find(group) !== group) continue;
    paths.start([nearestPort(surface, ports, ({ loop }) => groups.find(loop) === group)]);
    let end = paths.settleNext();
    while (!loopAt.has(end) || isOwn(end)) end = paths.settleNext();
    const walk = paths.walkTo(end);
    const link = walk.slice(walk.findLastIndex((h) => isOwn(triangles[h])));
    groups.union(group, loopAt.get(end) ?? group);
    for (const h of link) {
      loopAt.set(triangles[h], group);
      links.push(h);
    }
  }
  return links;
}

function nearestPort({ positions }: EmbeddedSurface, ports: Port[], isInside: (port: Port) => boolean): number {
  const outside = ports.filter((port) => !isInside(port));
  let best = { vertex: -1, distance: Infinity };
  for (const { vertex } of ports.filter(isInside)) {
    for (const other of outside) {
      const distance = vertexDistance(positions, vertex, other.vertex);
      if (distance < best.distance) best = { vertex, distance };
    }
  }
  return best.vertex;
}
