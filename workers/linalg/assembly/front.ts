// Moves numbers into and out of a front: a triangle in strips, whose first `pivots` rows are padded to whole strips.
import { COLUMN, stripAt, stripsFor, TILE, tileAt } from './tiles';

function rowAt(matrix: usize, row: i32): usize {
  return stripAt(matrix, row >> 2) + 8 * (row & 3);
}

function addTo(target: usize, value: f64): void {
  store<f64>(target, load<f64>(target) + value);
}

/** Zeroes a front, but for ones on the diagonal of the padding, which then factors with no effect on the rest. */
export function clearFront(front: usize, strips: i32, pivots: i32): void {
  memory.fill(front, 0, stripAt(0, strips));
  for (let row = pivots; row & 3; row++) store<f64>(rowAt(front, row) + COLUMN * row, 1);
}

/** Adds entry (i, j) of a child's update to entry (places[i], places[j]) of the front. Places never fall. */
export function addUpdate(front: usize, update: usize, strips: i32, places: usize): void {
  for (let strip = 0; strip < strips; strip++) {
    const own = places + 16 * strip;
    const row0 = rowAt(front, load<i32>(own, 0));
    const row1 = rowAt(front, load<i32>(own, 4));
    const row2 = rowAt(front, load<i32>(own, 8));
    const row3 = rowAt(front, load<i32>(own, 12));
    for (let place = places; place <= own; place += 4, update += COLUMN) {
      const column = COLUMN * load<i32>(place);
      addTo(row0 + column, load<f64>(update, 0));
      addTo(row1 + column, load<f64>(update, 8));
      addTo(row2 + column, load<f64>(update, 16));
      addTo(row3 + column, load<f64>(update, 24));
    }
    // The last three columns, without what lies above the diagonal.
    const column1 = COLUMN * load<i32>(own, 4);
    const column2 = COLUMN * load<i32>(own, 8);
    const column3 = COLUMN * load<i32>(own, 12);
    addTo(row1 + column1, load<f64>(update, 8));
    addTo(row2 + column1, load<f64>(update, 16));
    addTo(row3 + column1, load<f64>(update, 24));
    addTo(row2 + column2, load<f64>(update, 48));
    addTo(row3 + column2, load<f64>(update, 56));
    addTo(row3 + column3, load<f64>(update, 88));
    update += 3 * COLUMN;
  }
}

/** Copies whole columns downwards in memory. Quicker than `memory.copy`, which leaves WebAssembly for each short run. */
function copyColumns(target: usize, source: usize, bytes: usize): usize {
  for (const end = source + bytes; source < end; source += COLUMN, target += COLUMN) {
    v128.store(target, v128.load(source, 0), 0);
    v128.store(target, v128.load(source, 16), 16);
  }
  return target;
}

/** Packs the finished columns: the pivots' triangle as it is, then `pivots` columns of each strip below. */
export function extractPanel(panel: usize, front: usize, strips: i32, pivots: i32): void {
  const first = stripsFor(pivots);
  panel = copyColumns(panel, front, stripAt(0, first));
  for (let i = first; i < strips; i++) panel = copyColumns(panel, stripAt(front, i), COLUMN * pivots);
}

/** Packs the rest as a triangle of its own, at an address that is not above the front's. */
export function extractUpdate(update: usize, front: usize, strips: i32, pivots: i32): void {
  const first = stripsFor(pivots);
  for (let i = first; i < strips; i++) update = copyColumns(update, tileAt(front, i, first), TILE * (i - first + 1));
}
