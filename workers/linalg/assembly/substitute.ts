// One supernode's share of the two triangular solves. The right-hand sides form a table with one row for each slot,
// `stride` bytes long, and are worked on in pairs. `rows` lists the slots of all `strips` strips of the front.
import { COLUMN, minusProduct, solveTile, solveTileTransposed, stripAt, stripsFor, tileAt } from './tiles';

/** The table starts at address 0, so that a slot's address is a single product. */
function rowOf(rows: usize, stride: usize): usize {
  return stride * load<i32>(rows);
}

function addTo(target: usize, value: v128): void {
  v128.store(target, f64x2.add(v128.load(target), value));
}

/** Y -= S X, for `depth` columns of a strip S. X is the rows from `own` on, and Y the four rows listed at `rows`. */
function pushDown(strip: usize, depth: i32, own: usize, rows: usize, stride: usize): void {
  const end = strip + COLUMN * depth;
  for (let pair: usize = 0; pair < stride; pair += 16) {
    let y0 = f64x2.splat(0);
    let y1 = y0;
    let y2 = y0;
    let y3 = y0;
    for (let column = strip, at = own + pair; column < end; column += COLUMN, at += stride) {
      const x = v128.load(at);
      y0 = minusProduct(y0, x, v128.load64_splat(column, 0));
      y1 = minusProduct(y1, x, v128.load64_splat(column, 8));
      y2 = minusProduct(y2, x, v128.load64_splat(column, 16));
      y3 = minusProduct(y3, x, v128.load64_splat(column, 24));
    }
    addTo(rowOf(rows, stride) + pair, y0);
    addTo(rowOf(rows + 4, stride) + pair, y1);
    addTo(rowOf(rows + 8, stride) + pair, y2);
    addTo(rowOf(rows + 12, stride) + pair, y3);
  }
}

/** X -= S' Y, with the same arguments. */
function pullUp(strip: usize, depth: i32, own: usize, rows: usize, stride: usize): void {
  const end = strip + COLUMN * depth;
  for (let pair: usize = 0; pair < stride; pair += 16) {
    const y0 = v128.load(rowOf(rows, stride) + pair);
    const y1 = v128.load(rowOf(rows + 4, stride) + pair);
    const y2 = v128.load(rowOf(rows + 8, stride) + pair);
    const y3 = v128.load(rowOf(rows + 12, stride) + pair);
    for (let column = strip, at = own + pair; column < end; column += COLUMN, at += stride) {
      let x = minusProduct(v128.load(at), y0, v128.load64_splat(column, 0));
      x = minusProduct(x, y1, v128.load64_splat(column, 8));
      x = minusProduct(x, y2, v128.load64_splat(column, 16));
      v128.store(at, minusProduct(x, y3, v128.load64_splat(column, 24)));
    }
  }
}

/** A step of L y = b. */
export function solveForward(panel: usize, pivots: i32, rows: usize, strips: i32, stride: usize): void {
  const own = rowOf(rows, stride);
  const pivotStrips = stripsFor(pivots);
  for (let i = 0; i < pivotStrips; i++) {
    if (i > 0) pushDown(stripAt(panel, i), 4 * i, own, rows + 16 * i, stride);
    for (let pair: usize = 0; pair < stride; pair += 16) {
      solveTile(tileAt(panel, i, i), own + 4 * i * stride + pair, stride);
    }
  }
  for (let i = pivotStrips, strip = stripAt(panel, i); i < strips; i++, strip += COLUMN * pivots) {
    pushDown(strip, pivots, own, rows + 16 * i, stride);
  }
}

/** A step of L' x = y. */
export function solveBackward(panel: usize, pivots: i32, rows: usize, strips: i32, stride: usize): void {
  const own = rowOf(rows, stride);
  const pivotStrips = stripsFor(pivots);
  for (let i = pivotStrips, strip = stripAt(panel, i); i < strips; i++, strip += COLUMN * pivots) {
    pullUp(strip, pivots, own, rows + 16 * i, stride);
  }
  for (let i = pivotStrips - 1; i >= 0; i--) {
    for (let pair: usize = 0; pair < stride; pair += 16) {
      solveTileTransposed(tileAt(panel, i, i), own + 4 * i * stride + pair, stride);
    }
    if (i > 0) pullUp(stripAt(panel, i), 4 * i, own, rows + 16 * i, stride);
  }
}
