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

export function graphOf({ size, rows, columns }: SparsePattern): Graph {
  const starts = new Int32Array(size + 1);
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] < 0 || columns[k] < 0) continue;
    starts[rows[k]]++;
    starts[columns[k]]++;
  }
  for (let v = 0; v < size; v++) starts[v + 1] += starts[v];
  const neighbours = new Int32Array(starts[size]);
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] < 0 || columns[k] < 0) continue;
    neighbours[--starts[rows[k]]] = columns[k];
    neighbours[--starts[columns[k]]] = rows[k];
  }
  return withoutRepeats({ size, halo: 0, starts, neighbours });
}

function withoutRepeats({ size, halo, starts, neighbours }: Graph): Graph {
  const lastSeenFrom = new Int32Array(size).fill(-1);
  let kept = 0;
  for (let v = 0, p = 0; v < size; v++) {
    lastSeenFrom[v] = v;
    for (const end = starts[v + 1]; p < end; p++) {
      const w = neighbours[p];
      if (lastSeenFrom[w] !== v) neighbours[kept++] = w;
      lastSeenFrom[w] = v;
    }
    starts[v + 1] = kept;
  }
  return { size, halo, starts, neighbours: neighbours.subarray(0, kept) };
}

/** The graph on the given vertices, numbered in their order. Their other neighbours become its halo. */
export function subgraph(graph: Graph, vertices: Int32Array): Graph {
  const size = vertices.length;
  const newNumbers = new Int32Array(graph.size + graph.halo).fill(-1);
  const starts = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    newNumbers[vertices[i]] = i;
    starts[i + 1] = starts[i] + graph.starts[vertices[i] + 1] - graph.starts[vertices[i]];
  }
  const neighbours = new Int32Array(starts[size]);
  const oldNeighbours = graph.neighbours;
  let halo = 0;
  for (let i = 0; i < size; i++) {
    for (let q = starts[i], p = graph.starts[vertices[i]], end = starts[i + 1]; q < end; q++, p++) {
      const w = oldNeighbours[p];
      if (newNumbers[w] < 0) newNumbers[w] = size + halo++;
      neighbours[q] = newNumbers[w];
    }
  }
  return { size, halo, starts, neighbours };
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
