import { defineTask, type Context } from '../core/context.js';
import { DisjointSets } from '../core/disjoint-sets.js';
import { cutOpen, type CutMesh } from '../mesh/cut.js';
import { isDiagonal, type Piece } from '../mesh/piece.js';
import { ShortestPaths } from '../mesh/shortest-paths.js';
import { faceOf, next, outgoingHalfedges, previous, type Connectivity } from '../mesh/surface.js';
import { linkLoops } from './link-loops.js';

/** A surface cut open into a disk, where every closed form has an integral. */
export interface FundamentalDomain {
  cut: CutMesh;
  /** Halfedges that reach every vertex of the disk once. Each but the first starts where an earlier one has been. */
  steps: Int32Array;
}

export interface DomainInput {
  piece: Piece;
  /** Loops of halfedges for the seams to follow: a homology basis, or none where the piece has a boundary. */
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
  const rim = piece.boundaries > 0 ? triangles.filter((_, h) => twins[h] < 0) : [];
  // Linked loops cut a closed surface into disks as they are. The forest is needed only to find what is missing.
  const complete = guides.length > 0 && costs === piece.lengths;
  const guideEdges = guides.flatMap((loop) => Array.from(loop)).concat(complete ? linkLoops(piece, guides, paths) : []);
  const sources = new Set([...guideEdges.flatMap((h) => [triangles[h], triangles[next(h)]]), ...rim]);
  paths.start(sources);
  const crossable = growForest(piece, paths, complete ? sources.size : piece.vertexCount, context);
  const seams = new Uint8Array(twins.length);
  for (const h of forestAmong(piece, guideEdges)) {
    markEdge(piece, crossable, h, 0);
    markEdge(piece, seams, h, 1);
  }

  const joined = new DisjointSets(twins.length / 3);
  const contested = joinWhereSure(piece, paths, crossable, joined)
    .map((h) => ({ h, length: paths.distanceTo(triangles[h]) + costs[h] + paths.distanceTo(triangles[next(h)]) }))
    .sort((a, b) => b.length - a.length);
  for (const { h } of contested) {
    if (joined.union(faceOf(h), faceOf(twins[h]))) continue;
    const path = [h, ...paths.walkTo(triangles[h]), ...paths.walkTo(triangles[next(h)])];
    for (const step of path) markEdge(piece, seams, step, 1);
  }
  for (const vertex of sources) trimLooseEnd(piece, outgoing, seams, vertex);
  return domainAlong(piece, seams);
}

/** As many of the guides' edges as close no loop, and so cannot cut the surface in two. */
function forestAmong(piece: Piece, edges: number[]): number[] {
  const trees = new DisjointSets(piece.vertexCount);
  return edges.filter((h) => !isDiagonal(piece, h) && trees.union(piece.triangles[h], piece.triangles[next(h)]));
}

/** Settles so many vertices, and returns 1 for each inner halfedge outside their forest. */
function growForest(mesh: Connectivity, paths: ShortestPaths, count: number, context: Context): Uint8Array {
  const { twins } = mesh;
  const crossable = new Uint8Array(twins.length).fill(1);
  for (let h = twins.indexOf(-1); h >= 0; h = twins.indexOf(-1, h + 1)) crossable[h] = 0;
  for (let settled = 0; settled < count; settled++) {
    if ((settled & 0xffff) === 0) context.progress('Placing the seams', settled / count);
    const vertex = paths.settleNext();
    if (!paths.isSource(vertex)) markEdge(mesh, crossable, paths.arrivalAt(vertex), 0);
  }
  return crossable;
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

/**
 * Any spanning tree of the faces takes a face's last way out, and no seam runs where the search has not come. Returns
 * the few edges that remain, so that only they need sorting.
 */
function joinWhereSure(
  mesh: Connectivity,
  paths: ShortestPaths,
  crossable: Uint8Array,
  joined: DisjointSets,
): number[] {
  const { triangles, twins, vertexCount } = mesh;
  for (let start = 0; start < twins.length; start += 3) {
    for (let h = start; crossable[h] + crossable[h + 1] + crossable[h + 2] === 1;) {
      const exit = h + crossable[h + 1] + 2 * crossable[h + 2];
      markEdge(mesh, crossable, exit, 0);
      h = 3 * faceOf(twins[exit]);
    }
  }
  const settled = new Uint8Array(vertexCount);
  for (let v = 0; v < vertexCount; v++) settled[v] = paths.isSettled(v) ? 1 : 0;
  const edges: number[] = [];
  for (let h = 0; h < twins.length; h++) {
    if (!crossable[h] || twins[h] < h) continue;
    if (settled[triangles[h]] && settled[triangles[twins[h]]]) edges.push(h);
    else joined.union(faceOf(h), faceOf(twins[h]));
  }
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
