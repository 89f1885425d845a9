import { gather } from '../indices.js';
import { subgraph, type Graph } from './graph.js';

/** A graph, then ever coarser copies of it. Where two vertices meet, their clusters meet or are the same. */
export interface Hierarchy {
  graphs: Graph[];
  /** For each graph but the last, the vertex of the next that each of its vertices is part of. */
  clusterOf: Int32Array[];
}

/** A graph of this size can be searched whole. */
const COARSEST_SIZE = 2000;

export function buildHierarchy(graph: Graph): Hierarchy {
  const hierarchy: Hierarchy = { graphs: [graph], clusterOf: [] };
  for (let fine = graph; fine.size > COARSEST_SIZE;) {
    const clusterOf = new Int32Array(fine.size).fill(-1);
    const members = new Int32Array(fine.size);
    const size = clusterStars(fine, clusterOf, members);
    if (size > 0.75 * fine.size) break;
    const starts = new Int32Array(size + 1);
    const neighbours = contract(fine, clusterOf, members, starts).subarray(0, starts[size]);
    fine = { size, halo: 0, starts, neighbours };
    hierarchy.graphs.push(fine);
    hierarchy.clusterOf.push(clusterOf);
  }
  return hierarchy;
}

/** Joins each vertex that is still free to its free neighbours, lists all by cluster, and counts the clusters. */
function clusterStars({ size, starts, neighbours }: Graph, clusterOf: Int32Array, members: Int32Array): number {
  let count = 0;
  for (let v = 0, m = 0; v < size; v++) {
    if (clusterOf[v] >= 0) continue;
    clusterOf[(members[m++] = v)] = count;
    for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
      if (clusterOf[neighbours[p]] < 0) clusterOf[(members[m++] = neighbours[p])] = count;
    }
    count++;
  }
  return count;
}

/** The neighbours of the clusters, with room to spare. Fills in their starts. */
function contract(graph: Graph, clusterOf: Int32Array, members: Int32Array, starts: Int32Array): Int32Array {
  const neighbours = new Int32Array(graph.neighbours.length + 1);
  const lastSeenFrom = new Int32Array(starts.length).fill(-1);
  for (let m = 0, q = 0; m < members.length; m++) {
    const v = members[m];
    const own = clusterOf[v];
    lastSeenFrom[own] = own;
    for (let p = graph.starts[v], end = graph.starts[v + 1]; p < end; p++) {
      const other = clusterOf[graph.neighbours[p]];
      neighbours[q] = other;
      // Keeps it only if it is new, by the sign bit: the processor could not predict a branch.
      q += (lastSeenFrom[other] - own) >>> 31;
      lastSeenFrom[other] = own;
    }
    starts[own + 1] = q;
  }
  return neighbours;
}

/** The hierarchy over some of the vertices. Far cheaper than building it anew. */
export function restrictHierarchy({ graphs, clusterOf }: Hierarchy, vertices: Int32Array): Hierarchy {
  const part: Hierarchy = { graphs: [subgraph(graphs[0], vertices)], clusterOf: [] };
  for (let level = 1; level < graphs.length && vertices.length > COARSEST_SIZE; level++) {
    const keptClusterOf = gather(clusterOf[level - 1], vertices);
    const clusters = new Int32Array(graphs[level].size);
    vertices = clusters.subarray(0, renumberInTurn(keptClusterOf, clusters));
    part.graphs.push(subgraph(graphs[level], vertices));
    part.clusterOf.push(keptClusterOf);
  }
  return part;
}

/** Renumbers the labels in place as they turn up, notes each one's old number, and counts them. */
function renumberInTurn(labels: Int32Array, oldNumbers: Int32Array): number {
  const newNumbers = new Int32Array(oldNumbers.length).fill(-1);
  let count = 0;
  for (let i = 0; i < labels.length; i++) {
    if (newNumbers[labels[i]] < 0) oldNumbers[(newNumbers[labels[i]] = count++)] = labels[i];
    labels[i] = newNumbers[labels[i]];
  }
  return count;
}
