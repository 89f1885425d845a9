import type { Context } from '../core/context.js';
import { ShortestPaths } from '../mesh/shortest-paths.js';
import { next, outgoingHalfedges, previous, type Connectivity } from '../mesh/surface.js';
import { ClassSignatures } from './class-signatures.js';
import { walkLength } from './loop-shortening.js';

export interface Candidate {
  loop: Int32Array;
  length: number;
}

/** The vertices that a tree settles at the least. Every second tree is twice as large, every fourth four times, ... */
const SMALLEST_TREE = 96;
/** Loops longer than the longest known one are of use only for pairing up. */
const LENGTH_MARGIN = 1.2;

export function reverseLoop({ twins }: Connectivity, loop: Int32Array): Int32Array {
  return loop.map((h) => twins[h]).reverse();
}

/**
 * Short loops of many classes, one for each and shortest first, the classes of the given basis among them. A shortest
 * loop is two shortest paths from any of its vertices, joined by an edge; and it crosses the basis. So it is enough to
 * grow trees of shortest paths from the vertices on the basis. A long loop is found well enough from a root near it, so
 * few of the trees need be large.
 */
export function candidateLoops(
  mesh: Connectivity,
  lengths: Float64Array,
  basis: Int32Array[],
  context: Context,
): Candidate[] {
  const search = new LoopSearch(mesh, lengths, basis);
  const roots = new Set(basis.flatMap((loop) => Array.from(loop, (h) => mesh.triangles[h])));
  [...roots].forEach((root, i) => {
    context.progress('Looking for shorter loops', i / roots.size);
    search.growTree(root, SMALLEST_TREE * lowestBit(i + 1));
  });
  return [...search.shortestByClass.values()].sort((a, b) => a.length - b.length);
}

function lowestBit(value: number): number {
  return value & -value;
}

class LoopSearch {
  /** A class and its opposite share a key. */
  readonly shortestByClass = new Map<number, Candidate>();
  private readonly mesh: Connectivity;
  private readonly lengths: Float64Array;
  private readonly outgoing: Int32Array;
  private readonly paths: ShortestPaths;
  private readonly signatures: Int32Array;
  private readonly radius: number;
  /** For each vertex of the tree: the signature of its path, and the first vertex on that path after the root. */
  private readonly pathSignatures: Int32Array;
  private readonly branches: Int32Array;

  constructor(mesh: Connectivity, lengths: Float64Array, basis: Int32Array[]) {
    const signatures = new ClassSignatures(mesh);
    signatures.reset(basis);
    let longest = 0;
    for (const loop of basis) {
      const length = walkLength(loop, (h) => lengths[h]);
      this.shortestByClass.set(Math.abs(signatures.along(loop)), { loop, length });
      longest = Math.max(longest, length);
    }
    this.mesh = mesh;
    this.lengths = lengths;
    this.outgoing = outgoingHalfedges(mesh);
    this.paths = new ShortestPaths(mesh, lengths, this.outgoing);
    this.signatures = signatures.ofHalfedge;
    this.radius = (LENGTH_MARGIN * longest) / 2;
    this.pathSignatures = new Int32Array(mesh.vertexCount);
    this.branches = new Int32Array(mesh.vertexCount);
  }

  growTree(root: number, size: number): void {
    const { paths, pathSignatures, branches } = this;
    paths.start([root]);
    paths.settleNext();
    pathSignatures[root] = 0;
    branches[root] = root;
    for (let settled = 1; settled < size; settled++) {
      const vertex = paths.settleNext();
      if (vertex < 0 || paths.distanceTo(vertex) > this.radius) return;
      const arrival = paths.arrivalAt(vertex);
      const parent = this.mesh.triangles[arrival];
      pathSignatures[vertex] = pathSignatures[parent] + this.signatures[arrival];
      branches[vertex] = parent === root ? vertex : branches[parent];
      this.closeLoopsAt(vertex);
    }
  }

  private closeLoopsAt(vertex: number): void {
    const { paths, pathSignatures, branches, mesh } = this;
    let h = this.outgoing[vertex];
    do {
      const other = mesh.triangles[next(h)];
      const key = Math.abs((pathSignatures[vertex] + this.signatures[h] - pathSignatures[other]) | 0);
      if (key !== 0 && branches[other] !== branches[vertex] && paths.isSettled(other)) {
        const length = paths.distanceTo(vertex) + this.lengths[h] + paths.distanceTo(other);
        if (length < (this.shortestByClass.get(key)?.length ?? Infinity)) {
          const back = reverseLoop(mesh, Int32Array.from(paths.walkTo(other)));
          this.shortestByClass.set(key, { loop: Int32Array.from([...paths.walkTo(vertex), h, ...back]), length });
        }
      }
      h = mesh.twins[previous(h)];
    } while (h !== this.outgoing[vertex]);
  }
}
