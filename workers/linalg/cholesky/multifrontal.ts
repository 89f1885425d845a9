import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { firstRowBelow, updateStrips } from './fronts.js';
import type { CholeskyPattern } from './pattern.js';
import { BATCH_LENGTH } from './storage.js';
import { triangleLength } from './strips.js';
import { workspaceFor, type Workspace } from '../workspace.js';

/** The arrays of one factorization, which threads share: each writes the panels of its own supernodes. */
export interface Factorization extends CholeskyPattern {
  entries: Float64Array;
  panels: Float64Array;
}

/** So many columns are eliminated before the rest of a front is updated. A strip of them fits the first-level cache. */
const BLOCK_COLUMNS = 96;

/**
 * The multifrontal method. For each supernode, gather its entries of A and its children's updates into a dense *front*,
 * and eliminate its pivots:
 *
 *     | F11     |   | L11   | | L11' L21' |   | 0   |
 *     | F21 F22 | = | L21 0 | |       0   | + | 0 U |      U = F22 - L21 L21'
 *
 * L11 and L21 are its panel of L, and U is its *update*. In postorder, the updates that a supernode needs are always
 * the latest ones, so they form a stack. The workspace holds a batch of finished panels, that stack, and the front.
 */
export class FrontStack {
  private readonly workspace: Workspace;
  private readonly job: Factorization;
  private readonly context: Context;
  /** The supernodes whose updates are on the stack. */
  private readonly waiting: number[] = [];
  private top = BATCH_LENGTH;
  /** The stretch of `panels` that the batch holds. */
  private batchStart = 0;
  private batchEnd = 0;

  constructor(job: Factorization, context: Context) {
    this.workspace = workspaceFor(BATCH_LENGTH + job.fronts.stackLength);
    this.job = job;
    this.context = context;
  }

  /** Replaces the updates of the children of s, which must be on top of the stack, by that of s. */
  eliminate(s: number): void {
    const { pivots, rowStarts } = this.job.fronts;
    const strips = (rowStarts[s + 1] - rowStarts[s]) >> 2;
    const front = this.top;
    this.workspace.kernels.clearFront(8 * front, strips, pivots[s]);
    this.addEntries(s, front);
    this.addChildren(s, front, front + triangleLength(strips));
    this.factorFront(s, front, strips);
    this.savePanel(s, front, strips);
    this.workspace.kernels.extractUpdate(8 * this.top, 8 * front, strips, pivots[s]);
    this.claim(s);
  }

  /** Puts on the stack the update of a subtree that was eliminated elsewhere. */
  push(s: number, update: Float64Array): void {
    this.workspace.floats.set(update, this.top);
    this.claim(s);
  }

  /** Saves the last panels, and returns the updates that are left, as a view that lasts until the next use. */
  finish(): Float64Array {
    this.flush();
    return this.workspace.floats.subarray(BATCH_LENGTH, this.top);
  }

  private claim(s: number): void {
    this.waiting.push(s);
    this.top += triangleLength(updateStrips(this.job.fronts, s));
  }

  private addEntries(s: number, front: number): void {
    const { floats } = this.workspace;
    const { entries } = this.job;
    const { entryStarts, entryTargets } = this.job.assembly;
    for (let e = entryStarts[s], end = entryStarts[s + 1]; e < end; e++) floats[front + entryTargets[e]] += entries[e];
  }

  private addChildren(s: number, front: number, scratch: number): void {
    const { waiting } = this;
    const { kernels, integers } = this.workspace;
    const { fronts } = this.job;
    const { parents } = fronts;
    const { places } = this.job.assembly;
    for (; waiting.length > 0 && parents[waiting[waiting.length - 1]] === s; waiting.pop()) {
      const child = waiting[waiting.length - 1];
      const strips = updateStrips(fronts, child);
      const first = firstRowBelow(fronts, child);
      for (let i = 0; i < 4 * strips; i++) integers[2 * scratch + i] = places[first + i];
      this.top -= triangleLength(strips);
      kernels.addUpdate(8 * front, 8 * this.top, strips, 8 * scratch);
    }
  }

  private factorFront(s: number, front: number, strips: number): void {
    const { kernels } = this.workspace;
    const pivots = this.job.fronts.pivots[s];
    for (let from = 0; from < pivots; from += BLOCK_COLUMNS) {
      if (from > 0) this.report(s);
      const to = Math.min(from + BLOCK_COLUMNS, pivots);
      if (!kernels.factorColumns(8 * front, strips, from, to)) {
        throw new HoloformError(
          'numerical',
          'A system of equations is not positive definite. Look for faces with almost no area, or remesh the surface.',
        );
      }
      kernels.updateTrailing(8 * front, strips, from, to);
    }
  }

  private savePanel(s: number, front: number, strips: number): void {
    const { fronts, panels } = this.job;
    const { panelStarts, pivots } = fronts;
    if (panelStarts[s] !== this.batchEnd || panelStarts[s + 1] - this.batchStart > BATCH_LENGTH) {
      this.flush();
      this.report(s);
      this.batchStart = this.batchEnd = panelStarts[s];
    }
    if (panelStarts[s + 1] - panelStarts[s] <= BATCH_LENGTH) {
      this.workspace.kernels.extractPanel(8 * (this.batchEnd - this.batchStart), 8 * front, strips, pivots[s]);
      this.batchEnd = panelStarts[s + 1];
      return;
    }
    // Too large for a batch, and with strips long enough to copy one by one.
    for (let strip = 0, at = panelStarts[s]; strip < strips; strip++) {
      const start = front + triangleLength(strip);
      const length = 4 * (4 * strip < pivots[s] ? 4 * strip + 4 : pivots[s]);
      panels.set(this.workspace.floats.subarray(start, start + length), at);
      at += length;
    }
  }

  private flush(): void {
    this.job.panels.set(this.workspace.floats.subarray(0, this.batchEnd - this.batchStart), this.batchStart);
  }

  private report(s: number): void {
    this.context.progress('Solving the equations', this.job.fronts.panelStarts[s] / this.job.panels.length);
  }
}
