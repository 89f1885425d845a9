import type { Context } from '../../core/context.js';
import type { Fronts } from './fronts.js';
import { BATCH_LENGTH } from './storage.js';
import { workspaceFor, type Workspace } from '../workspace.js';

export interface Panels {
  fronts: Fronts;
  panels: Float64Array;
}

/** Columns `first` up to `end` of a table whose entry (i, c) is at `i * columns + c`. */
export interface ColumnRange {
  rhs: Float64Array;
  columns: number;
  first: number;
  end: number;
}

/** Each pass reads all of L, so wide passes are quicker, until their rows crowd the cache or the memory. */
export const WIDEST_PASS = 16;
const MOST_TABLE_LENGTH = 2 ** 24;

/** Overwrites the columns B with the X of L L' X = B. No column affects the rounding of another. */
export function substitute(factor: Panels, range: ColumnRange, context: Context): void {
  const widest = Math.min(WIDEST_PASS, 2 * Math.ceil(MOST_TABLE_LENGTH / 2 / factor.fronts.slotCount));
  for (let first = range.first; first < range.end; first += widest) {
    const pass = new Pass(factor, { ...range, first, end: Math.min(first + widest, range.end) });
    pass.run(() => context.progress('Solving the equations', (first - range.first) / (range.end - range.first)));
  }
}

/** Batches between two calls of `progress`. */
const BATCHES_PER_REPORT = 512;

/** The workspace holds the right-hand sides as a table by slot, then one batch of panels, then that batch's rows. */
class Pass {
  private readonly workspace: Workspace;
  private readonly factor: Panels;
  private readonly range: ColumnRange;
  /** Even, since the kernels take columns in pairs. */
  private readonly width: number;
  private readonly tableLength: number;

  constructor(factor: Panels, range: ColumnRange) {
    this.factor = factor;
    this.range = range;
    this.width = 2 * Math.ceil((range.end - range.first) / 2);
    this.tableLength = this.width * factor.fronts.slotCount;
    // A batch has fewer rows than numbers. One past the limit is a single panel, and that fitted on the stack.
    this.workspace = workspaceFor(this.tableLength + 2 * BATCH_LENGTH + factor.fronts.stackLength);
  }

  run(report: () => void): void {
    const starts = batchStarts(this.factor.fronts);
    this.copyIn();
    for (let b = 1; b < starts.length; b++) {
      if (b % BATCHES_PER_REPORT === 1) report();
      this.sweep(starts[b - 1], starts[b], true);
    }
    for (let b = starts.length - 1; b > 0; b--) {
      if (b % BATCHES_PER_REPORT === 0) report();
      this.sweep(starts[b - 1], starts[b], false);
    }
    this.copyOut();
  }

  private sweep(first: number, end: number, forward: boolean): void {
    const { workspace, tableLength } = this;
    const { pivots, panelStarts, rowStarts, rows } = this.factor.fronts;
    const rowsAt = tableLength + panelStarts[end] - panelStarts[first];
    workspace.floats.set(this.factor.panels.subarray(panelStarts[first], panelStarts[end]), tableLength);
    workspace.integers.set(rows.subarray(rowStarts[first], rowStarts[end]), 2 * rowsAt);
    for (let i = first; i < end; i++) {
      const s = forward ? i : first + end - 1 - i;
      const panel = 8 * (tableLength + panelStarts[s] - panelStarts[first]);
      const ownRows = 8 * rowsAt + 4 * (rowStarts[s] - rowStarts[first]);
      const strips = (rowStarts[s + 1] - rowStarts[s]) >> 2;
      if (forward) workspace.kernels.solveForward(panel, pivots[s], ownRows, strips, 8 * this.width);
      else workspace.kernels.solveBackward(panel, pivots[s], ownRows, strips, 8 * this.width);
    }
  }

  private copyIn(): void {
    const table = this.workspace.floats.fill(0, 0, this.tableLength);
    const { slots } = this.factor.fronts;
    const { rhs, columns, first, end } = this.range;
    for (let i = 0; i < slots.length; i++) {
      for (let c = first, at = slots[i] * this.width; c < end; c++) table[at++] = rhs[i * columns + c];
    }
  }

  private copyOut(): void {
    const table = this.workspace.floats;
    const { slots } = this.factor.fronts;
    const { rhs, columns, first, end } = this.range;
    for (let i = 0; i < slots.length; i++) {
      for (let c = first, at = slots[i] * this.width; c < end; c++) rhs[i * columns + c] = table[at++];
    }
  }
}

/** The first supernode of each batch, and then the count of supernodes. */
function batchStarts({ pivots, panelStarts }: Fronts): number[] {
  const starts = [0];
  for (let s = 1, first = 0; s < pivots.length; s++) {
    if (panelStarts[s + 1] - panelStarts[first] > BATCH_LENGTH) starts.push((first = s));
  }
  starts.push(pivots.length);
  return starts;
}
