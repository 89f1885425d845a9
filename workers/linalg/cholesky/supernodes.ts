import { gather, runningSums } from '../indices.js';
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
  const blocks = blocksOf(ordering);
  linkBlocks(graph, blocks);
  const hosts = amalgamate(blocks);
  return renumber(blocks, hosts, postorder(blocks.parents, hosts));
}

function emptyTree(order: Int32Array, supernodeOf: Int32Array, count: number): SupernodeTree {
  const parents = new Int32Array(count).fill(-1);
  return { order, supernodeOf, pivots: new Int32Array(count), rowsBelow: new Int32Array(count), parents };
}

function blocksOf({ order, opensBlock }: Ordering): SupernodeTree {
  const blockOf = new Int32Array(order.length);
  let count = 0;
  for (let i = 0; i < order.length; i++) blockOf[order[i]] = (count += opensBlock[i]) - 1;
  return emptyTree(order, blockOf, count);
}

/**
 * Row v of L has entries in the supernodes on the paths that lead from v's earlier neighbours up the tree to v's own.
 * Walking those paths row by row both counts the entries and discovers the tree.
 */
function linkBlocks({ size, starts, neighbours }: Graph, blocks: SupernodeTree): void {
  const { order, supernodeOf, pivots, rowsBelow, parents } = blocks;
  const lastRow = new Int32Array(parents.length).fill(-1);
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
  const { order, supernodeOf } = blocks;
  const tree = emptyTree(new Int32Array(order.length), gather(numbers, supernodeOf), count);
  for (let s = 0; s < hosts.length; s++) {
    if (hosts[s] !== s) continue;
    tree.pivots[numbers[s]] = blocks.pivots[s];
    tree.rowsBelow[numbers[s]] = blocks.rowsBelow[s];
    if (blocks.parents[s] >= 0) tree.parents[numbers[s]] = numbers[blocks.parents[s]];
  }
  sortBySupernode(order, tree);
  return tree;
}

/** Stable, so that within a supernode children still come before parents. */
function sortBySupernode(oldOrder: Int32Array, { order, supernodeOf, pivots }: SupernodeTree): void {
  const ends = runningSums(pivots.slice());
  for (let i = order.length - 1; i >= 0; i--) order[--ends[supernodeOf[oldOrder[i]]]] = oldOrder[i];
}
