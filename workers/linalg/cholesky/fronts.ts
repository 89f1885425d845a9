import type { Graph } from '../ordering/graph.js';
import { tooLarge } from '../workspace.js';
import type { NewIndices } from './storage.js';
import { panelLength, stripsFor, triangleLength } from './strips.js';
import type { SupernodeTree } from './supernodes.js';

/**
 * The shape of L. Unknowns are renumbered into *slots*: those of a supernode's pivots are consecutive, and padded to
 * whole strips with slots that no unknown has.
 */
export interface Fronts {
  /** The slot of each unknown. */
  slots: Int32Array;
  slotCount: number;
  pivots: Int32Array;
  /** The parent of each supernode, or -1. Each subtree is a run of supernodes that ends with its root. */
  parents: Int32Array;
  /** Each supernode's slots, rising: its own, then those below, padded to whole strips by repeating the last. */
  rowStarts: Int32Array;
  rows: Int32Array;
  /** Where each supernode's panel begins among the values of L. */
  panelStarts: Int32Array;
  /** The most numbers that the stack of updates and the front on top of it ever hold. */
  stackLength: number;
}

/** 4 GiB of them. */
const MOST_VALUES = 2 ** 29;

/** Where the rows below the pivots of supernode s begin in `rows`. */
export function firstRowBelow({ rowStarts, pivots }: Fronts, s: number): number {
  return rowStarts[s] + 4 * stripsFor(pivots[s]);
}

export function updateStrips(fronts: Fronts, s: number): number {
  return (fronts.rowStarts[s + 1] - firstRowBelow(fronts, s)) >> 2;
}

export function layOutFronts(graph: Graph, tree: SupernodeTree, newIndices: NewIndices): Fronts {
  const { pivots, parents } = tree;
  const rowStarts = new Int32Array(pivots.length + 1);
  const panelStarts = new Int32Array(pivots.length + 1);
  const stackLength = measureFronts(tree, rowStarts, panelStarts);
  const rows = newIndices(rowStarts[pivots.length]);
  const slots = newIndices(graph.size);
  const fronts = { slots, slotCount: 0, pivots, parents, rowStarts, rows, panelStarts, stackLength };
  const ends = rowStarts.slice(0, -1);
  fronts.slotCount = listPivots(tree, fronts, ends);
  listRowsBelow(graph, tree, fronts, ends);
  padRows(fronts, ends);
  return fronts;
}

/** Fills in the starts, and returns the greatest length of the stack. */
function measureFronts(tree: SupernodeTree, rowStarts: Int32Array, panelStarts: Int32Array): number {
  const { pivots, rowsBelow, parents } = tree;
  const fromChildren = new Float64Array(parents.length);
  let most = 0;
  for (let s = 0, top = 0; s < parents.length; s++) {
    const panelEnd = panelStarts[s] + panelLength(pivots[s], rowsBelow[s]);
    if (panelEnd > MOST_VALUES) throw tooLarge();
    const strips = stripsFor(pivots[s]) + stripsFor(rowsBelow[s]);
    panelStarts[s + 1] = panelEnd;
    rowStarts[s + 1] = rowStarts[s] + 4 * strips;
    // One more strip leaves room for a child's places.
    most = Math.max(most, top + triangleLength(strips + 1));
    const update = triangleLength(stripsFor(rowsBelow[s]));
    top += update - fromChildren[s];
    if (parents[s] >= 0) fromChildren[parents[s]] += update;
  }
  return most;
}

/** Hands out the slots, and counts them. */
function listPivots({ order, pivots }: SupernodeTree, { slots, rows }: Fronts, ends: Int32Array): number {
  let slot = 0;
  for (let s = 0, place = 0; s < pivots.length; s++) {
    for (let i = 0; i < pivots[s]; i++) slots[order[place++]] = slot + i;
    for (let i = 4 * stripsFor(pivots[s]); i > 0; i--) rows[ends[s]++] = slot++;
  }
  return slot;
}

/** Walks the paths that `findSupernodes` counted. Rows come in their order, so each list comes out sorted. */
function listRowsBelow({ starts, neighbours }: Graph, tree: SupernodeTree, fronts: Fronts, ends: Int32Array): void {
  const { order, supernodeOf, parents } = tree;
  const { slots, rows } = fronts;
  const lastRow = new Int32Array(parents.length).fill(-1);
  for (let i = 0; i < order.length; i++) {
    const v = order[i];
    const own = supernodeOf[v];
    for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
      for (let s = supernodeOf[neighbours[p]]; s < own && lastRow[s] !== v; s = parents[s]) {
        lastRow[s] = v;
        rows[ends[s]++] = slots[v];
      }
    }
  }
}

function padRows({ rows, rowStarts }: Fronts, ends: Int32Array): void {
  for (let s = 0; s < ends.length; s++) for (let p = ends[s]; p < rowStarts[s + 1]; p++) rows[p] = rows[p - 1];
}
