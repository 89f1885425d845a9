import type { Context } from '../../core/context.js';
import { orderGraph } from '../ordering/dissection.js';
import { graphOf, type Graph } from '../ordering/graph.js';
import type { SparsePattern } from '../sparse.js';
import { allocate, isParallel } from './storage.js';
import { entryAt, panelLength, stripsFor } from './strips.js';
import { findSupernodes, type SupernodeTree } from './supernodes.js';
import { tooLarge } from './workspace.js';

/**
 * All that a factorization needs to know but for the values. Unknowns are renumbered into *slots*: those of a
 * supernode's pivots are consecutive, and padded to whole strips with slots that no unknown has.
 */
export interface CholeskyPattern extends Fronts, Entries {
  /** The parent of each supernode, or -1. Each subtree is a run of supernodes that ends with its root. */
  parents: Int32Array;
  /** For each of `rows` below the pivots, where the parent's front has that row. */
  places: Int32Array;
}

interface Fronts {
  /** The slot of each unknown. */
  slots: Int32Array;
  slotCount: number;
  pivots: Int32Array;
  /** Each supernode's slots, rising: its own, then those below, padded to whole strips by repeating the last. */
  rowStarts: Int32Array;
  rows: Int32Array;
  /** Where each supernode's panel begins among the values of L. */
  panelStarts: Int32Array;
}

/** The matrix's entries, diagonal and edges alike, grouped by the supernode whose front takes them in. */
interface Entries {
  entryStarts: Int32Array;
  /** Where in its front each entry goes. */
  entryTargets: Int32Array;
  /** Which entry each number of the diagonal is, and then each edge; -1 for an edge that is ignored. */
  entryOf: Int32Array;
}

const MOST_VALUES = 2 ** 29;

type NewIndices = (length: number) => Int32Array;

/** Orders the unknowns and lays out the factor. Depends on the edges alone, so it serves any values on them. */
export function analyzePattern(matrix: SparsePattern, context: Context): CholeskyPattern {
  context.progress('Ordering the equations', 0);
  const shared = isParallel(matrix.size, context);
  const newIndices: NewIndices = (length) => new Int32Array(allocate(4 * length, shared));
  const graph = graphOf(matrix);
  const ordering = orderGraph(graph, context);
  context.progress('Planning the solution', 0);
  const tree = findSupernodes(graph, ordering);
  context.progress('Planning the solution', 0.3);
  const fronts = layOutFronts(tree, newIndices);
  listRowsBelow(graph, tree, fronts);
  context.progress('Planning the solution', 0.6);
  const entries = placeEntries(matrix, tree, fronts, newIndices);
  const places = placeInParents(tree.parents, fronts, newIndices);
  return { ...fronts, ...entries, parents: tree.parents, places };
}

/** Where the rows below the pivots of supernode s begin in `rows`. */
export function firstRowBelow({ rowStarts, pivots }: Fronts, s: number): number {
  return rowStarts[s] + 4 * stripsFor(pivots[s]);
}

function layOutFronts({ order, pivots, rowsBelow }: SupernodeTree, newIndices: NewIndices): Fronts {
  const count = pivots.length;
  const rowStarts = new Int32Array(count + 1);
  const panelStarts = new Int32Array(count + 1);
  for (let s = 0; s < count; s++) {
    const panelEnd = panelStarts[s] + panelLength(pivots[s], rowsBelow[s]);
    if (panelEnd > MOST_VALUES) throw tooLarge();
    panelStarts[s + 1] = panelEnd;
    rowStarts[s + 1] = rowStarts[s] + 4 * (stripsFor(pivots[s]) + stripsFor(rowsBelow[s]));
  }
  const rows = newIndices(rowStarts[count]);
  const slots = newIndices(order.length);
  let slotCount = 0;
  for (let s = 0, place = 0; s < count; s++) {
    for (let i = 0; i < pivots[s]; i++) slots[order[place++]] = slotCount + i;
    for (let i = 0; i < 4 * stripsFor(pivots[s]); i++) rows[rowStarts[s] + i] = slotCount++;
  }
  return { slots, slotCount, pivots, rowStarts, rows, panelStarts };
}

/** Walks the paths that `findSupernodes` counted. Rows come in their order, so each list comes out sorted. */
function listRowsBelow({ starts, neighbours }: Graph, tree: SupernodeTree, fronts: Fronts): void {
  const { order, supernodeOf, parents } = tree;
  const { slots, rows, rowStarts } = fronts;
  const ends = parents.map((_, s) => firstRowBelow(fronts, s));
  for (let i = 0; i < order.length; i++) {
    const v = order[i];
    const own = supernodeOf[v];
    const slot = slots[v];
    for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
      for (let s = supernodeOf[neighbours[p]]; s < own && rows[ends[s] - 1] !== slot; s = parents[s]) {
        rows[ends[s]++] = slot;
      }
    }
  }
  for (let s = 0; s < ends.length; s++) for (let p = ends[s]; p < rowStarts[s + 1]; p++) rows[p] = rows[p - 1];
}

/** Notes where the front of supernode s has each of its slots. Backwards, so that padding hides no true row. */
function indexFront({ rows, rowStarts }: Fronts, s: number, placeOfSlot: Int32Array): void {
  for (let p = rowStarts[s + 1] - 1, start = rowStarts[s]; p >= start; p--) placeOfSlot[rows[p]] = p - start;
}

function placeInParents(parents: Int32Array, fronts: Fronts, newIndices: NewIndices): Int32Array {
  const { rows, rowStarts } = fronts;
  const places = newIndices(rows.length);
  for (let s = 0; s < parents.length; s++) {
    if (parents[s] < 0) continue;
    // Both lists rise, and the parent's includes the child's.
    const start = rowStarts[parents[s]];
    for (let p = firstRowBelow(fronts, s), q = start, end = rowStarts[s + 1]; p < end; p++) {
      while (rows[q] !== rows[p]) q++;
      places[p] = q - start;
    }
  }
  return places;
}

/** An entry joins the front of whichever of its two unknowns is eliminated first. */
function placeEntries(matrix: SparsePattern, tree: SupernodeTree, fronts: Fronts, newIndices: NewIndices): Entries {
  const { size, rows, columns } = matrix;
  const { supernodeOf } = tree;
  const { slots, pivots } = fronts;
  const count = pivots.length;
  const entryOf = newIndices(size + rows.length);
  const entryStarts = new Int32Array(count + 1);
  entryStarts.set(pivots);
  entryOf.set(supernodeOf);
  for (let k = 0; k < rows.length; k++) {
    const s = rows[k] < 0 || columns[k] < 0 ? -1 : Math.min(supernodeOf[rows[k]], supernodeOf[columns[k]]);
    entryOf[size + k] = s;
    if (s >= 0) entryStarts[s]++;
  }
  for (let s = 0; s < count; s++) entryStarts[s + 1] += entryStarts[s];

  // A counting sort. Each target holds its entry's row for now.
  const entryTargets = newIndices(entryStarts[count]);
  const entryColumns = new Int32Array(entryTargets.length);
  for (let k = entryOf.length - 1; k >= 0; k--) {
    if (entryOf[k] < 0) continue;
    const entry = (entryOf[k] = --entryStarts[entryOf[k]]);
    const i = slots[k < size ? k : rows[k - size]];
    const j = slots[k < size ? k : columns[k - size]];
    entryTargets[entry] = Math.max(i, j);
    entryColumns[entry] = Math.min(i, j);
  }
  const placeOfSlot = new Int32Array(fronts.slotCount);
  for (let s = 0; s < count; s++) {
    indexFront(fronts, s, placeOfSlot);
    for (let entry = entryStarts[s], end = entryStarts[s + 1]; entry < end; entry++) {
      entryTargets[entry] = entryAt(placeOfSlot[entryTargets[entry]], placeOfSlot[entryColumns[entry]]);
    }
  }
  return { entryStarts, entryTargets, entryOf };
}
