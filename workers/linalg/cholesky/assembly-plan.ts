import { bucketByKey, type Buckets } from '../../core/buckets.js';
import { runningSums } from '../indices.js';
import type { SparsePattern } from '../sparse.js';
import { firstRowBelow, type Fronts } from './fronts.js';
import type { NewIndices } from './storage.js';
import { entryAt } from './strips.js';
import type { SupernodeTree } from './supernodes.js';

/** How each front is put together, from the matrix's entries (diagonal and edges alike) and its children's updates. */
export interface Assembly {
  /** Which entry each number of the diagonal is, and then each edge; -1 for an edge that is ignored. */
  entryOf: Int32Array;
  /** Entries are grouped by supernode: an entry joins the front of whichever of its unknowns is eliminated first. */
  entryStarts: Int32Array;
  /** Where in its front each entry goes. */
  entryTargets: Int32Array;
  /** For each of `rows` below the pivots, where the parent's front has that row. */
  places: Int32Array;
}

export function planAssembly(
  matrix: SparsePattern,
  tree: SupernodeTree,
  fronts: Fronts,
  newIndices: NewIndices,
): Assembly {
  const entryOf = newIndices(matrix.size + matrix.rows.length);
  const entryStarts = runningSums(countEntries(matrix, tree, entryOf));
  const entryTargets = newIndices(entryStarts[tree.pivots.length]);
  const assembly = { entryOf, entryStarts, entryTargets, places: newIndices(fronts.rows.length) };
  const entryColumns = groupEntries(matrix, fronts.slots, assembly);
  placeInFronts(fronts, assembly, entryColumns, bucketByKey(tree.parents, tree.parents.length));
  return assembly;
}

/** For now, `entryOf` gets each entry's supernode. */
function countEntries({ size, rows, columns }: SparsePattern, tree: SupernodeTree, entryOf: Int32Array): Int32Array {
  const { supernodeOf, pivots } = tree;
  const counts = new Int32Array(pivots.length + 1);
  counts.set(pivots);
  entryOf.set(supernodeOf);
  for (let k = 0; k < rows.length; k++) {
    const s = (rows[k] | columns[k]) < 0 ? -1 : Math.min(supernodeOf[rows[k]], supernodeOf[columns[k]]);
    entryOf[size + k] = s;
    if (s >= 0) counts[s]++;
  }
  return counts;
}

/** A counting sort. For now, each target gets the slot of its entry's row; those of the columns are returned. */
function groupEntries({ size, rows, columns }: SparsePattern, slots: Int32Array, assembly: Assembly): Int32Array {
  const { entryOf, entryStarts, entryTargets } = assembly;
  const entryColumns = new Int32Array(entryTargets.length);
  for (let k = -size; k < rows.length; k++) {
    const s = entryOf[size + k];
    if (s < 0) continue;
    const entry = (entryOf[size + k] = --entryStarts[s]);
    const i = slots[k < 0 ? size + k : rows[k]];
    const j = slots[k < 0 ? size + k : columns[k]];
    entryTargets[entry] = Math.max(i, j);
    entryColumns[entry] = Math.min(i, j);
  }
  return entryColumns;
}

function placeInFronts(fronts: Fronts, assembly: Assembly, entryColumns: Int32Array, children: Buckets): void {
  const { rows, rowStarts } = fronts;
  const { entryStarts, entryTargets, places } = assembly;
  const placeOfSlot = new Int32Array(fronts.slotCount);
  for (let s = 0; s < fronts.pivots.length; s++) {
    // Backwards, so that the padding hides no true row.
    for (let p = rowStarts[s + 1] - 1, start = rowStarts[s]; p >= start; p--) placeOfSlot[rows[p]] = p - start;
    for (let entry = entryStarts[s], end = entryStarts[s + 1]; entry < end; entry++) {
      entryTargets[entry] = entryAt(placeOfSlot[entryTargets[entry]], placeOfSlot[entryColumns[entry]]);
    }
    for (let c = children.starts[s]; c < children.starts[s + 1]; c++) {
      const child = children.items[c];
      for (let p = firstRowBelow(fronts, child), end = rowStarts[child + 1]; p < end; p++)
        places[p] = placeOfSlot[rows[p]];
    }
  }
}
