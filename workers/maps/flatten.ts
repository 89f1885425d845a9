import type { Context } from '../core/context.js';
import { factorize, type CholeskyFactor } from '../linalg/cholesky.js';
import { laplacian } from '../mesh/laplacian.js';
import { cotanWeights } from '../mesh/metric.js';
import { boundaryLoops, faceOf, next, previous, type Surface } from '../mesh/surface.js';

// Scaling the metric by e^2u changes the curvature from K to K + Lu. So a flat metric has Lu = -K inside, and of all
// such u, the one that is constant along the boundary distorts area least.

/** Added to a vertex's diagonal entry, it holds the vertex at 0 without changing the matrix's pattern. */
export const PINNED = 1e30;
/** Added to the weights along a hole, it holds the hole's rim at one value, which is left free. */
export const TIED = 1e6;

export interface Flattening {
  /** u, v for each vertex, at about the surface's own scale. */
  uvs: Float64Array;
  /** The cotangent Laplacian with vertex 0 on a spring: it solves any right-hand side that sums to zero. */
  factor: CholeskyFactor;
}

export interface Curvature {
  /** The angle of each corner. */
  angles: Float64Array;
  /** The angle defect inside. 0 along the boundary, but for one vertex of each hole, which stands for the whole hole. */
  sources: Float64Array;
  /** The boundary that goes around the others in the plane. Empty on a closed surface. */
  outer: Int32Array;
  holes: Int32Array[];
}

/** `weights` are the surface's `cotanWeights`. */
export function curvatureOf(surface: Surface, weights: Float64Array): Curvature {
  const { triangles, lengths } = surface;
  const angles = new Float64Array(triangles.length);
  const sources = new Float64Array(surface.vertexCount).fill(2 * Math.PI);
  for (let h = 0; h < triangles.length; h++) {
    angles[h] = Math.PI / 2 - Math.atan(2 * weights[next(h)]);
    sources[triangles[h]] -= angles[h];
  }

  const loops = boundaryLoops(surface);
  let outer = 0;
  let bestScore = 0;
  loops.forEach((loop, index) => {
    let length = 0;
    let turning = 0;
    for (const h of loop) {
      length += lengths[h];
      turning += sources[triangles[h]] - Math.PI;
      sources[triangles[h]] = 0;
    }
    // A hole must turn by -2π in the plane, and the outer boundary by 2π: take a long one that already tends to.
    sources[triangles[loop[0]]] = turning + 2 * Math.PI;
    const score = length * Math.min(2, Math.max(0.05, 1 + turning / (2 * Math.PI)));
    if (score > bestScore) [outer, bestScore] = [index, score];
  });
  if (loops.length === 0) return { angles, sources, outer: new Int32Array(0), holes: [] };
  sources[triangles[loops[outer][0]]] = 0;
  return { angles, sources, outer: loops[outer], holes: loops.filter((_, index) => index !== outer) };
}

function solveLogScale(
  surface: Surface,
  weights: Float64Array,
  { sources, outer, holes }: Curvature,
  context: Context,
): { logScales: Float64Array; factor: CholeskyFactor } {
  const tied = holes.length > 0 ? weights.slice() : weights;
  for (const hole of holes) for (const h of hole) tied[h] += TIED;
  const matrix = laplacian(surface, tied);
  for (const h of outer) matrix.diagonal[surface.triangles[h]] = PINNED;
  const factor = factorize(matrix, context);
  const logScales = sources.map((source) => -source);
  factor.solve(logScales);
  return { logScales, factor };
}

/**
 * The direction in the plane of each face's first halfedge, once u has changed the angles. To first order, a corner at i
 * loses w_ij (u_i - u_j) + w_ik (u_i - u_k), which leaves exactly 2π around each vertex: any spanning tree will do.
 */
function edgeDirections(surface: Surface, weights: Float64Array, angles: Float64Array, u: Float64Array): Float64Array {
  const { triangles, twins } = surface;
  const directions = new Float64Array(triangles.length);
  const entries = new Int32Array(triangles.length / 3);
  const reached = new Uint8Array(entries.length);
  reached[0] = 1;
  for (let done = 0, count = 1; done < count; done++) {
    for (let k = 0, h = entries[done]; k < 3; k++, h = next(h)) {
      if (k > 0) {
        const before = previous(h);
        const here = u[triangles[h]];
        const loss = weights[h] * (here - u[triangles[next(h)]]) + weights[before] * (here - u[triangles[before]]);
        directions[h] = directions[before] + Math.PI - (angles[h] - loss);
      }
      const twin = twins[h];
      if (twin < 0 || reached[faceOf(twin)]) continue;
      reached[faceOf(twin)] = 1;
      directions[twin] = (directions[h] + Math.PI) % (2 * Math.PI);
      entries[count++] = twin;
    }
    // Keep, for the whole face, the turn of its first halfedge that agrees best with all three directions.
    const entry = entries[done];
    const first = 3 * faceOf(entry);
    const second = directions[next(entry)] - (Math.PI - angles[next(entry)]);
    const third = directions[previous(entry)] - (Math.PI + angles[entry]);
    const toFirst = entry === first ? 0 : next(entry) === first ? Math.PI - angles[first] : Math.PI + angles[entry];
    directions[first] = (directions[entry] + second + third) / 3 + toFirst;
  }
  return directions;
}

/** The divergence of the wanted gradient, which on each triangle is a turn and a scaling by e^u. */
function divergence(surface: Surface, angles: Float64Array, directions: Float64Array, u: Float64Array): Float64Array {
  const { triangles, lengths } = surface;
  const sums = new Float64Array(2 * surface.vertexCount);
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h];
    const b = triangles[h + 1];
    const c = triangles[h + 2];
    const half = Math.exp((u[a] + u[b] + u[c]) / 3) / 2;
    const abX = half * lengths[h] * Math.cos(directions[h]);
    const abY = half * lengths[h] * Math.sin(directions[h]);
    const acX = half * lengths[h + 2] * Math.cos(directions[h] + angles[h]);
    const acY = half * lengths[h + 2] * Math.sin(directions[h] + angles[h]);
    // Each corner gets half the opposite side, turned towards it.
    sums[2 * a] += abY - acY;
    sums[2 * a + 1] += acX - abX;
    sums[2 * b] += acY;
    sums[2 * b + 1] -= acX;
    sums[2 * c] -= abY;
    sums[2 * c + 1] += abX;
  }
  return sums;
}

/**
 * The conformal map with a free boundary and a constant scale along it, of a connected surface of genus 0 with at least
 * one boundary. Holes stay holes, each with a scale of its own. A surface that unrolls is unrolled exactly. The map may
 * overlap itself, and may fold where the triangles are too coarse for the curvature.
 */
export function flatten(surface: Surface, context: Context): Flattening {
  const weights = cotanWeights(surface);
  const curvature = curvatureOf(surface, weights);
  const { logScales, factor } = solveLogScale(surface, weights, curvature, context);
  const directions = edgeDirections(surface, weights, curvature.angles, logScales);
  const uvs = divergence(surface, curvature.angles, directions, logScales);
  const free = laplacian(surface, weights);
  free.diagonal[0] *= 2;
  factor.refactor(free);
  factor.solve(uvs, 2);
  return { uvs, factor };
}
