import type { Graph, Ordering } from '../ordering/graph.js';
import { supernodeCost } from './strips.js';

/**
 * A supernode is a run of columns of L that are stored as one dense panel: a triangle of *pivots*, and the same rows
 * below it in each column. Its parent is the supernode that holds the first of those rows. Children come before parents.
 */
export interface SupernodeTree {
  /** The vertex at each place in the order of elimination. */
  order: Int32Array;
  supernodeOf: Int32Array;
  pivots: Int32Array;
  rowsBelow: Int32Array;
  /** -1 for a root. */
  parents: Int32Array;
}

/** The tree in postorder, so that each subtree is a run of supernodes that ends with its root. */
export function findSupernodes(graph: Graph, ordering: Ordering): SupernodeTree {
  const blocks = treeOfBlocks(graph, ordering);
  const hosts = amalgamate(blocks);
  return renumber(blocks, hosts, postorder(blocks.parents, hosts));
}

/**
 * Row v of L has entries in the supernodes on the paths that lead from v's earlier neighbours up the tree to v's own.
 * Walking those paths row by row both counts the entries and discovers the tree.
 */
function treeOfBlocks({ size, starts, neighbours }: Graph, { order, opensBlock }: Ordering): SupernodeTree {
  const supernodeOf = new Int32Array(size);
  let count = 0;
  for (let i = 0; i < size; i++) supernodeOf[order[i]] = (count += opensBlock[i]) - 1;
  const pivots = new Int32Array(count);
  const rowsBelow = new Int32Array(count);
  const parents = new Int32Array(count).fill(-1);
  const lastRow = new Int32Array(count).fill(-1);
  for (let i = 0; i < size; i++) {
    const v = order[i];
    const own = supernodeOf[v];
    pivots[own]++;
    for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
      for (let s = supernodeOf[neighbours[p]]; s < own && lastRow[s] !== v; s = parents[s]) {
        lastRow[s] = v;
        rowsBelow[s]++;
        if (parents[s] < 0) parents[s] = own;
      }
    }
  }
  return { order, supernodeOf, pivots, rowsBelow, parents };
}

/**
 * Merges a block into its parent where storing a few zeros is quicker than handling two fronts. Returns the block that
 * each has become part of, whose count of pivots has grown to match.
 */
function amalgamate({ pivots, rowsBelow, parents }: SupernodeTree): Int32Array {
  const hosts = new Int32Array(parents.length);
  for (let s = 0; s < parents.length; s++) {
    const parent = parents[s];
    hosts[s] = s;
    if (parent < 0) continue;
    const apart = supernodeCost(pivots[s], rowsBelow[s]) + supernodeCost(pivots[parent], rowsBelow[parent]);
    if (supernodeCost(pivots[s] + pivots[parent], rowsBelow[parent]) > apart) continue;
    hosts[s] = parent;
    pivots[parent] += pivots[s];
  }
  for (let s = parents.length - 1; s >= 0; s--) hosts[s] = hosts[hosts[s]];
  return hosts;
}

interface Numbering {
  count: number;
  numbers: Int32Array;
}

/** Numbers the hosts, and gives every other block its host's number. */
function postorder(parents: Int32Array, hosts: Int32Array): Numbering {
  const descendants = new Int32Array(parents.length);
  let count = 0;
  for (let s = 0; s < parents.length; s++) {
    if (hosts[s] !== s) continue;
    count++;
    if (parents[s] >= 0) descendants[hosts[parents[s]]] += descendants[s] + 1;
  }
  // From the top down, each subtree takes the highest numbers that its parent has left.
  const numbers = new Int32Array(parents.length);
  const highestFree = new Int32Array(parents.length + 1);
  highestFree[parents.length] = count - 1;
  for (let s = parents.length - 1; s >= 0; s--) {
    if (hosts[s] !== s) {
      numbers[s] = numbers[hosts[s]];
      continue;
    }
    const parent = parents[s] < 0 ? parents.length : hosts[parents[s]];
    numbers[s] = highestFree[parent];
    highestFree[s] = numbers[s] - 1;
    highestFree[parent] -= descendants[s] + 1;
  }
  return { count, numbers };
}

function renumber(blocks: SupernodeTree, hosts: Int32Array, { count, numbers }: Numbering): SupernodeTree {
  const pivots = new Int32Array(count);
  const rowsBelow = new Int32Array(count);
  const parents = new Int32Array(count);
  for (let s = 0; s < hosts.length; s++) {
    if (hosts[s] !== s) continue;
    pivots[numbers[s]] = blocks.pivots[s];
    rowsBelow[numbers[s]] = blocks.rowsBelow[s];
    parents[numbers[s]] = blocks.parents[s] < 0 ? -1 : numbers[blocks.parents[s]];
  }
  const nextPlace = new Int32Array(count);
  for (let s = 1; s < count; s++) nextPlace[s] = nextPlace[s - 1] + pivots[s - 1];
  const { supernodeOf } = blocks;
  const order = new Int32Array(supernodeOf.length);
  for (let i = 0; i < order.length; i++) {
    const v = blocks.order[i];
    supernodeOf[v] = numbers[supernodeOf[v]];
    order[nextPlace[supernodeOf[v]]++] = v;
  }
  return { order, supernodeOf, pivots, rowsBelow, parents };
}
