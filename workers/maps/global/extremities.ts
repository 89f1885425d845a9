import type { Context } from '../../core/context.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { vertexAreas } from '../../mesh/metric.js';
import { ShortestPaths, stepHead } from '../../mesh/shortest-paths.js';
import { next, outgoingHalfedges, previous, type Surface } from '../../mesh/surface.js';

/** The part of the surface beyond some distance from the body, while it is still a disk. */
interface Limb {
  tip: number;
  area: number;
  /** From the tip to where the limb joins a longer one or a handle. */
  length: number;
  ended: boolean;
}

/** Length² / area, which is a tube's length over its girth. A hemisphere has 0.39. */
const LEAST_SLENDERNESS = 0.3;
const LEAST_AREA_SHARE = 0.004;
const MAX_EXTREMITIES = 24;

/**
 * The tips of the limbs that a conformal map starves, the worst first. Along a tube with a closed end, every holomorphic
 * form shrinks by exp(-2π length / girth), so a limb adds about its area times its slenderness squared to the variance.
 */
export function findExtremities(surface: Surface, context: Context): number[] {
  const outgoing = outgoingHalfedges(surface);
  const paths = new ShortestPaths(surface, surface.lengths, outgoing);
  const rim = surface.triangles.filter((_, h) => surface.twins[h] < 0);
  const order = byDistance(surface, paths, rim.length > 0 ? rim : [middleOf(surface, paths, context)], context);
  const areas = vertexAreas(surface);
  const leastArea = LEAST_AREA_SHARE * areas.reduce((sum, area) => sum + area);
  return limbsOf(surface, outgoing, { order, paths, areas })
    .filter(({ area, length }) => area > leastArea && length ** 2 > LEAST_SLENDERNESS * area)
    .sort((a, b) => b.length ** 4 / b.area - a.length ** 4 / a.area)
    .slice(0, MAX_EXTREMITIES)
    .map(({ tip }) => tip);
}

export function farthestFrom(surface: Surface, vertex: number, context: Context): number {
  return byDistance(surface, new ShortestPaths(surface, surface.lengths), [vertex], context)[surface.vertexCount - 1];
}

function byDistance(surface: Surface, paths: ShortestPaths, sources: Iterable<number>, context: Context): Int32Array {
  paths.start(sources);
  return new Int32Array(surface.vertexCount).map((_, settled) => {
    if ((settled & 0xffff) === 0) context.progress('Looking for extremities', settled / surface.vertexCount);
    return paths.settleNext();
  });
}

/** Halfway between two vertices that are about as far apart as any. */
function middleOf(surface: Surface, paths: ShortestPaths, context: Context): number {
  const end = byDistance(surface, paths, [farthestFrom(surface, 0, context)], context)[surface.vertexCount - 1];
  const walk = paths.walkTo(end).map((step) => stepHead(surface, step));
  return walk.find((vertex) => 2 * paths.distanceTo(vertex) >= paths.distanceTo(end)) ?? end;
}

/**
 * Sweeps from the farthest vertex inwards. A vertex with no swept neighbour starts a limb. Where a vertex touches two
 * limbs the shorter ends, and where it touches one limb from two sides, that limb has gone round a handle and ends too.
 */
function limbsOf(
  { triangles, twins, vertexCount }: Surface,
  outgoing: Int32Array,
  { order, paths, areas }: { order: Int32Array; paths: ShortestPaths; areas: Float64Array },
): Limb[] {
  const limbs: Limb[] = [];
  const merged = new DisjointSets(vertexCount);
  const limbAt = new Int32Array(vertexCount).fill(-1);
  for (let i = vertexCount - 1; i >= 0 && !paths.isSource(order[i]); i--) {
    const vertex = order[i];
    let own = -1;
    let h = outgoing[vertex];
    do {
      const [before, after] = [limbAt[triangles[next(h)]], limbAt[triangles[previous(h)]]];
      if (after >= 0 && before < 0) {
        const other = merged.find(after);
        if (own >= 0) joinLimbs(limbs[Math.min(own, other)], limbs[Math.max(own, other)]);
        if (own >= 0) merged.union(own, other);
        own = merged.find(other);
      }
      h = twins[previous(h)];
    } while (h !== outgoing[vertex]);
    if (own < 0) own = limbs.push({ tip: vertex, area: 0, length: 0, ended: false }) - 1;
    limbAt[vertex] = own;
    if (limbs[own].ended) continue;
    limbs[own].area += areas[vertex];
    limbs[own].length = paths.distanceTo(limbs[own].tip) - paths.distanceTo(vertex);
  }
  return limbs;
}

/** The longer goes on, unless it has met itself or something that is no longer a disk. */
function joinLimbs(longer: Limb, shorter: Limb): void {
  longer.ended ||= shorter.ended || longer === shorter;
  if (!longer.ended) longer.area += shorter.area;
  shorter.ended = true;
}
