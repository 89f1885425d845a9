import type { Stencil } from './stencil.js';

/** A stencil with its lower left corner at a cell. */
export interface Spot {
  stencil: Stencil;
  column: number;
  row: number;
}

/** A grid of cells that stencils are laid on, each as low as it will go, in a hole if it fits one. */
export class Board {
  private readonly width: number;
  private readonly height: number;
  /**
   * For each cell, the column just past the last run of taken cells that starts at or before it. So one look at a
   * span's last cell tells whether the span is free, and how far to jump if it is not.
   */
  private readonly clearFrom: Uint16Array;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.clearFrom = new Uint16Array(width * height);
  }

  /** The spot from `firstRow` up at which one of the stencils has its centroid lowest, with `topWeight` on its top. */
  lowestSpot(stencils: Stencil[], firstRow: number, topWeight: number): Spot | undefined {
    let best: Spot | undefined;
    let lowest = Infinity;
    for (const stencil of stencils) {
      const level = stencil.y + topWeight * (stencil.height - stencil.y);
      const spot = this.firstFit(
        stencil,
        firstRow,
        Math.min(this.height - stencil.height, Math.ceil(lowest - level) - 1),
      );
      if (!spot) continue;
      best = spot;
      lowest = spot.row + level;
    }
    return best;
  }

  take({ stencil: { spans }, column, row }: Spot): void {
    const { clearFrom, width } = this;
    for (let at = 0; at < spans.length; at += 3) {
      const base = (row + spans[at]) * width;
      const first = column + spans[at + 1];
      const after = column + spans[at + 2] + 1;
      let next = after;
      while (next < width && clearFrom[base + next] <= first) next++;
      const end = next === after && next < width ? clearFrom[base + next] : after;
      clearFrom.fill(end, base + first, base + next);
    }
  }

  private firstFit(stencil: Stencil, firstRow: number, lastRow: number): Spot | undefined {
    const { clearFrom, width } = this;
    const { spans } = stencil;
    const lastColumn = width - stencil.width;
    // The span that failed last is the likeliest to fail again, so the round of tests goes on from it.
    let at = 0;
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = 0, passed = 0; column <= lastColumn;) {
        const free = clearFrom[(row + spans[at]) * width + column + spans[at + 2]] - spans[at + 1];
        if (free > column) {
          column = free;
          passed = 0;
        } else if ((passed += 3) === spans.length) return { stencil, column, row };
        else at = (at + STRIDE) % spans.length;
      }
    }
    return undefined;
  }
}

/** Three times a prime larger than any count of spans: it visits them all, in a scattered order. */
const STRIDE = 3 * 15_485_863;
