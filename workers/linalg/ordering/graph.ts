import { runningSums } from '../indices.js';
import type { SparsePattern } from '../sparse.js';

/** Vertex v meets `neighbours[starts[v]]` up to, but without, `neighbours[starts[v + 1]]`, each once, never itself. */
export interface Graph {
  size: number;
  /** Neighbours numbered from `size` up to `size + halo` lie around the graph. They have no lists of their own. */
  halo: number;
  starts: Int32Array;
  neighbours: Int32Array;
}

/** An order of elimination, cut into blocks of consecutive vertices that are to be eliminated together. */
export interface Ordering {
  /** The vertex at each place. */
  order: Int32Array;
  /** 1 at each place where a block begins. */
  opensBlock: Uint8Array;
}

// Each long loop in this folder has a function to itself. V8 optimizes a loop while it runs, and has to start over
// whenever it then meets code that has not run yet.

export function graphOf(pattern: SparsePattern): Graph {
  const { size } = pattern;
  const starts = runningSums(countEnds(pattern));
  const neighbours = listEnds(pattern, starts);
  const kept = dropRepeats(starts, neighbours);
  return { size, halo: 0, starts, neighbours: neighbours.subarray(0, kept) };
}

function countEnds({ size, rows, columns }: SparsePattern): Int32Array {
  const counts = new Int32Array(size + 1);
  for (let k = 0; k < rows.length; k++) {
    if ((rows[k] | columns[k]) < 0) continue;
    counts[rows[k]]++;
    counts[columns[k]]++;
  }
  return counts;
}

/** Fills each list from its end, which turns `ends` into starts. */
function listEnds({ size, rows, columns }: SparsePattern, ends: Int32Array): Int32Array {
  const neighbours = new Int32Array(ends[size]);
  for (let k = 0; k < rows.length; k++) {
    if ((rows[k] | columns[k]) < 0) continue;
    neighbours[--ends[rows[k]]] = columns[k];
    neighbours[--ends[columns[k]]] = rows[k];
  }
  return neighbours;
}

function dropRepeats(starts: Int32Array, neighbours: Int32Array): number {
  const lastSeenFrom = new Int32Array(starts.length).fill(-1);
  let kept = 0;
  for (let v = 0, p = 0; v < starts.length - 1; v++) {
    lastSeenFrom[v] = v;
    for (const end = starts[v + 1]; p < end; p++) {
      const w = neighbours[p];
      if (lastSeenFrom[w] !== v) neighbours[kept++] = w;
      lastSeenFrom[w] = v;
    }
    starts[v + 1] = kept;
  }
  return kept;
}

/** The graph on the given vertices, numbered in their order. Their other neighbours become its halo. */
export function subgraph(graph: Graph, vertices: Int32Array): Graph {
  const size = vertices.length;
  const newNumbers = new Int32Array(graph.size + graph.halo).fill(-1);
  const starts = numberVertices(graph, vertices, newNumbers);
  const part = { size, halo: 0, starts, neighbours: new Int32Array(starts[size]) };
  part.halo = copyLists(graph, vertices, newNumbers, part.neighbours) - size;
  return part;
}

function numberVertices({ starts }: Graph, vertices: Int32Array, newNumbers: Int32Array): Int32Array {
  const newStarts = new Int32Array(vertices.length + 1);
  for (let i = 0; i < vertices.length; i++) {
    newNumbers[vertices[i]] = i;
    newStarts[i + 1] = newStarts[i] + starts[vertices[i] + 1] - starts[vertices[i]];
  }
  return newStarts;
}

/** Numbers the halo as it turns up, and returns how many numbers are then in use. */
function copyLists(
  { starts, neighbours }: Graph,
  vertices: Int32Array,
  newNumbers: Int32Array,
  copy: Int32Array,
): number {
  let count = vertices.length;
  for (let i = 0, q = 0; i < vertices.length; i++) {
    for (let p = starts[vertices[i]], end = starts[vertices[i] + 1]; p < end; p++) {
      const w = neighbours[p];
      if (newNumbers[w] < 0) newNumbers[w] = count++;
      copy[q++] = newNumbers[w];
    }
  }
  return count;
}

/** All vertices by their distance from the root, followed in the same way by each other connected piece. */
export function breadthFirstOrder({ size, halo, starts, neighbours }: Graph, root: number): Int32Array {
  const queue = new Int32Array(size + 1);
  const unseen = new Uint8Array(size + halo).fill(1, 0, size);
  for (let head = 0, tail = 0, spare = 0; head < size; head++) {
    if (head === tail) {
      while (!unseen[root]) root = spare++;
      unseen[root] = 0;
      queue[tail++] = root;
    }
    for (let p = starts[queue[head]], end = starts[queue[head] + 1]; p < end; p++) {
      // No branch here: the processor could not predict it.
      const w = neighbours[p];
      queue[tail] = w;
      tail += unseen[w];
      unseen[w] = 0;
    }
  }
  return queue.subarray(0, size);
}
