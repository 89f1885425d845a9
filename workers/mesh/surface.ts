import { bucketByKey } from '../core/buckets.js';
import { HoloformError } from '../core/errors.js';

/**
 * An oriented manifold triangulation, as halfedges. Halfedge h = 3f + k belongs to triangle f, which lies on its left,
 * and runs from that triangle's corner k to the next. The same number names the corner at its tail.
 *
 *            triangles[previous(h)]
 *                 /        \
 *       previous(h)        next(h)
 *               /            \
 *     triangles[h] --- h ---> triangles[next(h)]
 *                <- twins[h] -
 *
 * Two edges may join the same two vertices, so `twins` says what is glued, and a path is a list of halfedges.
 */
export interface Connectivity {
  /** Every vertex lies on a triangle. */
  vertexCount: number;
  /** The vertex at the tail of each halfedge. */
  triangles: Int32Array;
  /** The opposite halfedge, or -1 on a boundary. */
  twins: Int32Array;
}

/** A polyhedral surface by its own metric: all that the conformal structure depends on. */
export interface Surface extends Connectivity {
  /** One for each halfedge; twins agree. Every triangle keeps the triangle inequality strictly. */
  lengths: Float64Array;
}

export interface EmbeddedSurface extends Surface {
  /** x, y, z for each vertex. */
  positions: Float64Array;
}

export function next(halfedge: number): number {
  return halfedge % 3 === 2 ? halfedge - 2 : halfedge + 1;
}

export function previous(halfedge: number): number {
  return halfedge % 3 === 0 ? halfedge + 2 : halfedge - 1;
}

export function faceOf(halfedge: number): number {
  return (halfedge / 3) | 0;
}

/**
 * One halfedge leaving each vertex. From it, `h = twins[previous(h)]` turns counter-clockwise through all the others,
 * ending at -1 on a boundary and back at the start elsewhere.
 */
export function outgoingHalfedges({ vertexCount, triangles, twins }: Connectivity): Int32Array {
  const outgoing = new Int32Array(vertexCount).fill(-1);
  for (let h = 0; h < triangles.length; h++) {
    if (outgoing[triangles[h]] < 0 || twins[h] < 0) outgoing[triangles[h]] = h;
  }
  return outgoing;
}

/** Each boundary as its halfedges in order, with the surface on their left. */
export function boundaryLoops({ twins }: Connectivity): Int32Array[] {
  const seen = new Uint8Array(twins.length);
  const loops: Int32Array[] = [];
  for (let start = 0; start < twins.length; start++) {
    if (twins[start] >= 0 || seen[start]) continue;
    const loop: number[] = [];
    for (let h = start; !seen[h];) {
      seen[h] = 1;
      loop.push(h);
      h = next(h);
      while (twins[h] >= 0) h = next(twins[h]);
    }
    loops.push(Int32Array.from(loop));
  }
  return loops;
}

export interface Topology {
  genus: number;
  boundaries: number;
}

export function sameTopology(first: Topology, second: Topology): boolean {
  return first.genus === second.genus && first.boundaries === second.boundaries;
}

/** Of a connected surface, from V - E + F = 2 - 2 genus - boundaries. */
export function topologyOf(mesh: Connectivity): Topology {
  const loops = boundaryLoops(mesh);
  const edges = (mesh.twins.length + loops.reduce((sum, loop) => sum + loop.length, 0)) / 2;
  const euler = mesh.vertexCount - edges + mesh.triangles.length / 3;
  return { genus: (2 - loops.length - euler) / 2, boundaries: loops.length };
}

/** Glues triangles that share two vertices. Throws where two halfedges run the same way between two vertices. */
export function connectTriangles(vertexCount: number, triangles: Int32Array): Connectivity {
  const { starts, items } = bucketByKey(triangles, vertexCount);
  const twins = new Int32Array(triangles.length).fill(-1);
  const halfedgeTo = new Int32Array(vertexCount).fill(-1);
  for (let v = 0; v < vertexCount; v++) {
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const head = triangles[next(items[i])];
      if (halfedgeTo[head] >= 0 && triangles[halfedgeTo[head]] === v) {
        throw new HoloformError(
          'bad-input',
          `Two faces run from vertex ${v} to vertex ${head}. Wind all faces the same way, with at most two on an edge.`,
        );
      }
      halfedgeTo[head] = items[i];
    }
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const incoming = previous(items[i]);
      const outgoing = halfedgeTo[triangles[incoming]];
      if (outgoing >= 0 && triangles[outgoing] === v) twins[incoming] = outgoing;
    }
  }
  return { vertexCount, triangles, twins };
}
