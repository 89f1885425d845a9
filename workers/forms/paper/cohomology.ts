import { inverse } from 'ml-matrix';
import type { Context } from '../../core/context.js';
import { addMultiple, combineRows, dot, type Rows } from '../../linalg/lattice-rows.js';
import { cutOpen, type CutMesh } from '../../mesh/cut.js';
import { ShortestPaths } from '../../mesh/shortest-paths.js';
import { boundaryLoops, next, type Surface } from '../../mesh/surface.js';
import { integrateCocycles, type Cocycles } from '../../topology/cocycles.js';
import type { Homology } from '../../topology/homology.js';
import { combineForms } from '../harmonic.js';
import { embedInterior, meanValueWeights } from './floater.js';
import { handleOn, seamsAlong, simpleCycles, type Handle } from './handles.js';

/** A surface sliced open along a handle, with each of its vertices placed in the unit square. */
export interface SquareEmbedding {
  sliced: CutMesh;
  x: Float64Array;
  y: Float64Array;
}

/** Algorithm 4: slices along a and b, lays a b a⁻¹ b⁻¹ round the unit square, and embeds the rest inside. */
export function embedInSquare(surface: Surface, { a, bridge, shared }: Handle, context: Context): SquareEmbedding {
  const { twins, lengths } = surface;
  const sliced = { ...cutOpen(surface, seamsAlong(surface, [...a, ...bridge])), lengths };
  const [boundary] = boundaryLoops(sliced);
  const weights = meanValueWeights(sliced);

  // Both banks of a side advance alike, so the coordinate's differences agree across the slice and make a closed form.
  const coordinateAlong = (side: number[]): Float64Array => {
    const length = side.reduce((sum, h) => sum + lengths[h], 0);
    const advances = new Map<number, number>();
    for (const h of side) advances.set(h, lengths[h] / length).set(twins[h], -lengths[h] / length);
    const values = new Float64Array(sliced.vertexCount);
    const start = boundary.indexOf(side[0]);
    for (let i = 0, value = 0; i < boundary.length; i++) {
      const h = boundary[(start + i) % boundary.length];
      values[sliced.triangles[h]] = value;
      value += advances.get(h) ?? 0;
    }
    return embedInterior(sliced, weights, values, context);
  };
  const isShared = new Set(shared);
  const afterBridge = a.findIndex((h) => surface.triangles[h] === surface.triangles[bridge[0]]);
  const bottom = [...a.slice(afterBridge), ...a.slice(0, afterBridge)].filter((h) => !isShared.has(h));
  return { sliced, x: coordinateAlong(bottom), y: coordinateAlong(bridge) };
}

/**
 * The dual cohomology basis from the dx and dy of one handle after another. The handles need not keep clear of each
 * other, since their forms are recombined by their periods. Returns the f_k for which the k-th form is cocycle k + df_k.
 */
export function cohomologyBySlicing(
  surface: Surface,
  homology: Homology,
  cocycles: Cocycles,
  context: Context,
): Float64Array[] {
  const tree = spanningTree(surface);
  const span = new Span();
  const found: { periods: number[]; potential: Float64Array }[] = [];
  for (const cycle of homology.loops.flatMap((loop) => simpleCycles(surface, loop))) {
    if (span.holds(crossingPeriods(integrateCocycles(cocycles, cycle)))) continue;
    const { sliced, x, y } = embedInSquare(surface, handleOn(surface, cycle), context);
    for (const coordinate of [y, x]) {
      const form = Float64Array.from(
        sliced.triangles,
        (tail, h) => coordinate[sliced.triangles[next(h)]] - coordinate[tail],
      );
      const alongLoops = homology.loops.map((loop) => Math.round(loop.reduce((sum, h) => sum + form[h], 0)));
      const periods = homology.canonicalBasis.map((row) => dot(row, alongLoops));
      if (span.holds(periods)) continue;
      span.add(periods);
      const jumps = combineForms(
        surface,
        { cocycles, potentials: new Float64Array(surface.vertexCount * cocycles.width) },
        periods,
      );
      const potential = new Float64Array(surface.vertexCount);
      for (const h of tree)
        potential[surface.triangles[next(h)]] = potential[surface.triangles[h]] + form[h] - jumps[h];
      found.push({ periods, potential });
    }
  }
  return inverse(found.map(({ periods }) => periods))
    .to2DArray()
    .map((mix) =>
      found[0].potential.map((_, v) => mix.reduce((sum, share, k) => sum + share * found[k].potential[v], 0)),
    );
}

/** Up to sign, the periods of the form that counts the crossings of a cycle with these coordinates. */
function crossingPeriods(coordinates: number[]): number[] {
  const genus = coordinates.length / 2;
  return [...coordinates.slice(genus), ...coordinates.slice(0, genus).map((times) => -times)];
}

/** Halfedges that reach every vertex from vertex 0, each after the one that reaches its tail. */
function spanningTree(surface: Surface): number[] {
  const paths = new ShortestPaths(surface, surface.lengths);
  const tree: number[] = [];
  paths.start([0]);
  paths.settleNext();
  for (let v = paths.settleNext(); v >= 0; v = paths.settleNext()) tree.push(paths.arrivalAt(v));
  return tree;
}

/** The real span of some whole vectors, kept as an orthonormal basis. */
class Span {
  private readonly basis: Rows = [];

  holds(vector: number[]): boolean {
    const rest = this.remainder(vector);
    return dot(rest, rest) <= Number.EPSILON * dot(vector, vector);
  }

  add(vector: number[]): void {
    const rest = this.remainder(vector);
    this.basis.push(combineRows([1 / Math.sqrt(dot(rest, rest))], [rest]));
  }

  private remainder(vector: number[]): number[] {
    const rest = vector.slice();
    for (const unit of this.basis) addMultiple(rest, -dot(rest, unit), unit);
    return rest;
  }
}
