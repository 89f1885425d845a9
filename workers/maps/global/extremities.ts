import type { Context } from '../../core/context.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { factorize } from '../../linalg/cholesky.js';
import { laplacian } from '../../mesh/laplacian.js';
import { angleDefects, cotanWeights, vertexAreas } from '../../mesh/metric.js';
import type { Piece } from '../../mesh/piece.js';
import { ShortestPaths } from '../../mesh/shortest-paths.js';
import { next, outgoingHalfedges, previous, type Surface } from '../../mesh/surface.js';
import { formCount } from './requests.js';
import { variance } from './samples.js';

/** A hollow of the log scale u, with the sums of 1, u and u² over its share of the area. */
interface Basin {
  bottom: number;
  area: number;
  sum: number;
  squares: number;
  /** The value of u at which it spills into a deeper one. */
  rim: number;
}

/** What a puncture must take off the variance of u. It is 0.15 in the square of `areaSpread`. */
const LEAST_GAIN = 0.15 * (Math.LN2 / 2) ** 2;
/** A shallower basin, where the texture is not yet half its size, is no limb: the outside of a fat torus is one. */
const LEAST_DEPTH = Math.LN2;
const MAX_EXTREMITIES = 32;

/**
 * The tips of the limbs that a conformal map starves, the worst first. Each is the bottom of a basin of the log scale.
 * A puncture there turns the limb into a cylinder, which lifts the basin to about its rim and leaves the rest alone.
 */
export function findExtremities(piece: Piece, context: Context): number[] {
  const areas = vertexAreas(piece);
  const total = areas.reduce((sum, area) => sum + area);
  const shares = areas.map((area) => area / total);
  const outgoing = outgoingHalfedges(piece);
  const logScales = logScalesOf(piece, shares, context);
  const gain = ({ area, sum, squares, rim }: Basin): number => area * rim * rim - 2 * sum * rim + squares;
  return basinsOf(piece, outgoing, { logScales, shares }, context)
    .filter(({ rim, bottom }) => rim - logScales[bottom] > LEAST_DEPTH)
    .filter((basin) => gain(basin) > LEAST_GAIN && piece.twins[outgoing[basin.bottom]] >= 0)
    .sort((a, b) => gain(b) - gain(a))
    .slice(0, MAX_EXTREMITIES)
    .map(({ bottom }) => bottom);
}

export function farthestFrom(surface: Surface, vertex: number): number {
  const paths = new ShortestPaths(surface, surface.lengths);
  paths.start([vertex]);
  for (let v = paths.settleNext(); v >= 0; v = paths.settleNext()) vertex = v;
  return vertex;
}

/**
 * Scaling the metric by e^2u changes the curvature from K to K + Lu. A holomorphic form's metric has all of it at the
 * zeros; spreading it evenly instead gives a u with no pits at zeros. A disk's rim takes it all, at a constant scale.
 */
function logScalesOf(piece: Piece, shares: Float64Array, context: Context): Float64Array {
  const defects = angleDefects(piece);
  const isDisk = piece.boundaries > 0 && formCount(piece) === 0;
  const pinned = isDisk ? piece.triangles.filter((_, h) => piece.twins[h] < 0) : [0];
  const spread = isDisk ? 0 : defects.reduce((sum, defect) => sum + defect);
  const logScales = defects.map((defect, v) => spread * shares[v] - defect);
  for (const v of pinned) logScales[v] = 0;
  factorize(laplacian(piece, cotanWeights(piece), pinned), context).solve(logScales);
  return logScales;
}

/** Floods the surface from the lowest value up. The deepest basin has no rim, and is measured up to the mean. */
function basinsOf(
  { triangles, twins }: Surface,
  outgoing: Int32Array,
  { logScales, shares }: { logScales: Float64Array; shares: Float64Array },
  context: Context,
): Basin[] {
  const { mean } = variance(logScales, shares);
  const order = outgoing.map((_, v) => v).sort((a, b) => logScales[a] - logScales[b]);
  const basins: Basin[] = [];
  const merged = new DisjointSets(order.length);
  const basinAt = new Int32Array(order.length).fill(-1);
  const pour = (into: number, area: number, sum: number, squares: number, level: number): void => {
    if (into === 0 && level > mean) return;
    basins[into].area += area;
    basins[into].sum += sum;
    basins[into].squares += squares;
  };
  order.forEach((vertex, flooded) => {
    if ((flooded & 0x3fff) === 0) context.progress('Looking for extremities', flooded / order.length);
    const u = logScales[vertex];
    let own = -1;
    let h = outgoing[vertex];
    do {
      const neighbour = basinAt[triangles[next(h)]];
      const other = neighbour < 0 ? own : merged.find(neighbour);
      if (own >= 0 && merged.union(own, other)) {
        const shallower = basins[Math.max(own, other)];
        shallower.rim = u;
        pour(Math.min(own, other), shallower.area, shallower.sum, shallower.squares, u);
      }
      own = other < 0 ? own : merged.find(other);
      h = twins[previous(h)];
    } while (h >= 0 && h !== outgoing[vertex]);
    if (own < 0) own = basins.push({ bottom: vertex, area: 0, sum: 0, squares: 0, rim: mean }) - 1;
    pour(own, shares[vertex], shares[vertex] * u, shares[vertex] * u * u, u);
    basinAt[vertex] = own;
  });
  return basins;
}
