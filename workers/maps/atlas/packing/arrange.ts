import type { Context } from '../../../core/context.js';
import { seededRandom } from '../../../core/random.js';
import type { Pose } from '../island.js';
import { Board, type Spot } from './board.js';
import type { Shape } from './shape.js';
import { stencilsOf, type Stencil } from './stencil.js';

export const PACK_STAGE = 'Packing the islands';

/** A pose for each shape, inside the square from 0 to `side`. */
export interface Arrangement {
  poses: Pose[];
  side: number;
}

/** Small shapes look for holes again from the bottom once they are this much smaller than at the last look. */
const SMALLER = 0.7;
/** The largest shapes always look from the bottom. */
const THOROUGH = 300;
/** Under these shares of the area, a shape is tried at 1 and at 3 turns within a right angle, and otherwise at 6. */
const [TINY, SMALL] = [0.001, 0.01];
/** A trial's order takes each size times a random factor of up to e to this power. */
const SHUFFLE = 1.2;
/** A strip that is too narrow widens by this factor. */
const WIDENING = 1.15;

/** Lays shapes on a grid by their true outlines, largest first, with `margin` kept clear around each. */
export class Arranger {
  private readonly shapes: Shape[];
  private readonly cell: number;
  private readonly stencils: Stencil[][];
  private readonly context: Context;

  constructor(shapes: Shape[], sizes: { cell: number; margin: number }, context: Context) {
    const { cell, margin } = sizes;
    this.shapes = shapes;
    this.cell = cell;
    this.context = context;
    const area = shapes.reduce((sum, shape) => sum + shape.area, 0);
    this.stencils = shapes.map((shape) => {
      context.progress(PACK_STAGE);
      const share = shape.bulk / area;
      const turns = shape.isBoxy || share < TINY ? 1 : share < SMALL ? 3 : 6;
      return Array.from({ length: turns }, (_, i) =>
        stencilsOf(shape, (i * Math.PI) / (2 * turns), cell, margin),
      ).flat();
    });
  }

  /** The `count` smallest squares that `trials` orders of the shapes reach, smallest first. */
  search(guess: number, trials: number, count: number): Arrangement[] {
    const found = [this.narrowDown(Math.ceil(guess / this.cell))];
    const random = seededRandom(1);
    for (let trial = 0; trial < trials; trial++) {
      const side =
        Math.round(found[Math.min(count, found.length) - 1].side / this.cell) - Number(found.length >= count);
      const order = this.orderBy((shape) => shape.bulk * Math.exp(SHUFFLE * random()));
      // The first shapes have the whole floor to choose from, and would always choose alike.
      const choices = this.stencils.map((all, i) =>
        order.indexOf(i) < 2 ? [all[Math.floor(random() * all.length)]] : all,
      );
      const arrangement = this.lay(order, choices, new Board(side, side), random());
      if (!arrangement) continue;
      found.push(arrangement);
      found.sort((a, b) => a.side - b.side);
    }
    return found.slice(0, count);
  }

  private orderBy(sizeOf: (shape: Shape) => number): number[] {
    const sizes = this.shapes.map(sizeOf);
    return [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
  }

  /** Fills strips of open height, and moves their width towards that of a square. */
  private narrowDown(firstWidth: number): Arrangement {
    const order = this.orderBy(({ bulk, radius }) => bulk + 0.1 * radius * radius);
    let best: Arrangement | undefined;
    const tried = new Set<number>();
    for (let width = firstWidth; !best || (tried.size < 4 && !tried.has(width));) {
      const arrangement = this.lay(order, this.stencils, new Board(width, 2 * width), 0.5);
      tried.add(width);
      if (arrangement && arrangement.side < (best?.side ?? Infinity)) best = arrangement;
      width = Math.ceil(arrangement ? Math.sqrt((width * arrangement.height) / this.cell) : WIDENING * width);
    }
    return best;
  }

  private lay(
    order: number[],
    stencils: Stencil[][],
    board: Board,
    topWeight: number,
  ): (Arrangement & { height: number }) | undefined {
    const spots: Spot[] = [];
    let [columns, rows, firstRow, lastLook] = [0, 0, 0, Infinity];
    for (const [rank, index] of order.entries()) {
      if (rank % 64 === 0) this.context.progress(PACK_STAGE);
      const size = stencils[index][0].width * stencils[index][0].height;
      if (rank < THOROUGH || size < SMALLER * lastLook) [firstRow, lastLook] = [0, size];
      const spot = board.lowestSpot(stencils[index], firstRow, topWeight);
      if (!spot) return undefined;
      board.take((spots[index] = spot));
      firstRow = Math.max(firstRow, spot.row - spot.stencil.height);
      columns = Math.max(columns, spot.column + spot.stencil.width);
      rows = Math.max(rows, spot.row + spot.stencil.height);
    }
    const { cell } = this;
    const poses = spots.map(({ stencil: { x, y, angle }, column, row }) => ({
      x: (column + x) * cell,
      y: (row + y) * cell,
      angle,
    }));
    return { poses, side: Math.max(columns, rows) * cell, height: rows * cell };
  }
}
