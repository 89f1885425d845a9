import { defineTask, type Context } from '../core/context.js';
import { DisjointSets } from '../core/disjoint-sets.js';
import { cutOpen, type CutMesh } from '../mesh/cut.js';
import { isDiagonal, type Piece } from '../mesh/piece.js';
import { ShortestPaths } from '../mesh/shortest-paths.js';
import { faceOf, next, outgoingHalfedges, previous, type Connectivity } from '../mesh/surface.js';

/** A surface cut open into a disk, where every closed form has an integral. */
export interface FundamentalDomain {
  cut: CutMesh;
  /** Halfedges that reach every vertex of the disk once. Each but the first starts where an earlier one has been. */
  steps: Int32Array;
}

export interface DomainInput {
  piece: Piece;
  /** Loops of halfedges for the seams to follow. A closed piece needs at least one. */
  guides: Int32Array[];
}

/** What a polygon's diagonal costs, in lengths: so much that a seam takes it only where there is no other way. */
const DIAGONAL_COST = 1e12;

export const domainTask = defineTask('fundamental-domain', fundamentalDomain);

/**
 * The greedy cut graph of Erickson and Whittlesey, grown from the guides and the boundary at once. Each edge outside
 * the forest of shortest paths closes a path between two sources. The faces are joined across the edges with the longest
 * paths first, and the paths of the edges left over are the seams.
 */
export function fundamentalDomain({ piece, guides }: DomainInput, context: Context): FundamentalDomain {
  const { triangles, twins } = piece;
  const costs = seamCosts(piece);
  const outgoing = outgoingHalfedges(piece);
  const paths = new ShortestPaths(piece, costs, outgoing);
  for (const loop of guides) for (const h of loop) paths.addSource(triangles[h]);
  const crossable = new Uint8Array(twins.length).fill(1);
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] >= 0) continue;
    crossable[h] = 0;
    paths.addSource(triangles[h]);
  }
  for (let settled = 0, v = paths.settleNext(); v >= 0; v = paths.settleNext()) {
    if ((settled++ & 0xffff) === 0) context.progress('Placing the seams', settled / piece.vertexCount);
    if (!paths.isSource(v)) markEdge(piece, crossable, paths.arrivalAt(v), 0);
  }

  const pathLength = (h: number): number =>
    paths.distanceTo(triangles[h]) + costs[h] + paths.distanceTo(triangles[next(h)]);
  const contested = edgesOnDualCycles(piece, crossable).sort((a, b) => pathLength(b) - pathLength(a));
  const joined = new DisjointSets(twins.length / 3);
  const leftOver = contested.filter((h) => !joined.union(faceOf(h), faceOf(twins[h])));

  const seams = new Uint8Array(twins.length);
  const ends = leftOver.flatMap((h) => [triangles[h], triangles[next(h)]]);
  for (const h of [...leftOver, ...ends.flatMap((v) => paths.walkTo(v))]) markEdge(piece, seams, h, 1);
  for (const source of guides.flatMap((loop) => Array.from(loop, (h) => triangles[h]))) {
    trimLooseEnd(piece, outgoing, seams, source);
  }
  return domainAlong(piece, seams);
}

/** For seams that are known to leave the mesh in one part. */
export function domainAlong(mesh: Connectivity, seams: Uint8Array): FundamentalDomain {
  const cut = cutOpen(mesh, seams);
  const { triangles, twins } = cut;
  const steps = new Int32Array(cut.vertexCount - 1);
  const reached = new Uint8Array(cut.vertexCount);
  const entered = new Uint8Array(twins.length / 3);
  const entrances = new Int32Array(twins.length / 3);
  reached[triangles[0]] = reached[triangles[1]] = entered[0] = 1;
  for (let waiting = 1, count = 1; waiting > 0;) {
    const entrance = entrances[--waiting];
    const apex = triangles[previous(entrance)];
    if (!reached[apex]) steps[count++] = next(entrance);
    reached[apex] = 1;
    for (let k = 0, h = entrance; k < 3; k++, h = next(h)) {
      if (twins[h] < 0 || entered[faceOf(twins[h])]) continue;
      entered[faceOf(twins[h])] = 1;
      entrances[waiting++] = twins[h];
    }
  }
  return { cut, steps };
}

/** The lengths of the halfedges, with the polygons' diagonals all but closed. Not to be written to. */
export function seamCosts(piece: Piece): Float64Array {
  let costs = piece.lengths;
  for (let h = 0; h < costs.length; h++) {
    if (!isDiagonal(piece, h)) continue;
    if (costs === piece.lengths) costs = costs.slice();
    costs[h] *= DIAGONAL_COST;
  }
  return costs;
}

function markEdge({ twins }: Connectivity, marks: Uint8Array, halfedge: number, mark: number): void {
  marks[halfedge] = marks[twins[halfedge]] = mark;
}

/** Closes every face's last way out, since any spanning tree crosses there. Few edges remain, and only they need sorting. */
function edgesOnDualCycles(mesh: Connectivity, crossable: Uint8Array): number[] {
  const { twins } = mesh;
  for (let start = 0; start < twins.length; start += 3) {
    for (let h = start; crossable[h] + crossable[h + 1] + crossable[h + 2] === 1;) {
      const exit = h + crossable[h + 1] + 2 * crossable[h + 2];
      markEdge(mesh, crossable, exit, 0);
      h = 3 * faceOf(twins[exit]);
    }
  }
  const edges: number[] = [];
  for (let h = 0; h < twins.length; h++) if (crossable[h] && h < twins[h]) edges.push(h);
  return edges;
}

/** Where two guides do the same job, one is broken and its ends hang loose. Removes a seam that ends at the vertex. */
function trimLooseEnd(mesh: Connectivity, outgoing: Int32Array, seams: Uint8Array, vertex: number): void {
  for (;;) {
    let only = -1;
    let h = outgoing[vertex];
    do {
      if (mesh.twins[h] < 0 || (seams[h] && only >= 0)) return;
      if (seams[h]) only = h;
      h = mesh.twins[previous(h)];
    } while (h !== outgoing[vertex]);
    if (only < 0) return;
    markEdge(mesh, seams, only, 0);
    vertex = mesh.triangles[next(only)];
  }
}
