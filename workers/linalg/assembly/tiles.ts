// A lower triangular matrix is stored in *strips* of four rows. A strip runs column by column, four numbers each, up to
// the end of its 4 x 4 *tile* on the diagonal. A product of two strips thus reads both straight through, with no packing.
//
//   strip 0 |  0  4  8 12 |
//           |  1  5  9 13 |
//           |  2  6 10 14 |
//           |  3  7 11 15 |
//   strip 1 | 16 20 24 28 | 32 36 40 44 |
//           | 17 ...

/** Bytes in one column of a strip, and in one tile. */
export const COLUMN: usize = 32;
export const TILE: usize = 128;

export function stripAt(matrix: usize, strip: i32): usize {
  return matrix + (TILE / 2) * strip * (strip + 1);
}

export function tileAt(matrix: usize, strip: i32, tile: i32): usize {
  return stripAt(matrix, strip) + TILE * tile;
}

export function stripsFor(rows: i32): i32 {
  return (rows + 3) >> 2;
}

/** c - a b, in both lanes. */
export function minusProduct(c: v128, a: v128, b: v128): v128 {
  return f64x2.sub(c, f64x2.mul(a, b));
}

/**
 * C -= A B', for a tile C and `depth` columns of the strips A and B. Nearly all arithmetic happens here, with C held in
 * eight registers: two for each column.
 */
export function subtractProduct(c: usize, a: usize, b: usize, depth: i32): void {
  let upper0 = v128.load(c, 0);
  let lower0 = v128.load(c, 16);
  let upper1 = v128.load(c, 32);
  let lower1 = v128.load(c, 48);
  let upper2 = v128.load(c, 64);
  let lower2 = v128.load(c, 80);
  let upper3 = v128.load(c, 96);
  let lower3 = v128.load(c, 112);
  for (const end = a + COLUMN * depth; a < end; a += COLUMN, b += COLUMN) {
    const upper = v128.load(a, 0);
    const lower = v128.load(a, 16);
    let factor = v128.load64_splat(b, 0);
    upper0 = minusProduct(upper0, upper, factor);
    lower0 = minusProduct(lower0, lower, factor);
    factor = v128.load64_splat(b, 8);
    upper1 = minusProduct(upper1, upper, factor);
    lower1 = minusProduct(lower1, lower, factor);
    factor = v128.load64_splat(b, 16);
    upper2 = minusProduct(upper2, upper, factor);
    lower2 = minusProduct(lower2, lower, factor);
    factor = v128.load64_splat(b, 24);
    upper3 = minusProduct(upper3, upper, factor);
    lower3 = minusProduct(lower3, lower, factor);
  }
  v128.store(c, upper0, 0);
  v128.store(c, lower0, 16);
  v128.store(c, upper1, 32);
  v128.store(c, lower1, 48);
  v128.store(c, upper2, 64);
  v128.store(c, lower2, 80);
  v128.store(c, upper3, 96);
  v128.store(c, lower3, 112);
}

/** Overwrites a diagonal tile with its Cholesky factor, but with 1 / L[j][j] for L[j][j]. False if a pivot is bad. */
export function factorTile(tile: usize): bool {
  for (let j: usize = 0; j < 4; j++) {
    const column = tile + COLUMN * j;
    const pivot = load<f64>(column + 8 * j);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    const scale = 1 / Math.sqrt(pivot);
    const upper = f64x2.mul(v128.load(column, 0), f64x2.splat(scale));
    const lower = f64x2.mul(v128.load(column, 16), f64x2.splat(scale));
    v128.store(column, upper, 0);
    v128.store(column, lower, 16);
    for (let k = j + 1; k < 4; k++) {
      const later = tile + COLUMN * k;
      const factor = v128.load64_splat(column + 8 * k);
      v128.store(later, minusProduct(v128.load(later, 0), upper, factor), 0);
      v128.store(later, minusProduct(v128.load(later, 16), lower, factor), 16);
    }
    store<f64>(column + 8 * j, scale);
  }
  return true;
}

/** Solves L x = b in place for a factored tile L, where b is four pairs of numbers, `stride` apart. */
export function solveTile(tile: usize, b: usize, stride: usize): void {
  const x0 = f64x2.mul(v128.load(b), v128.load64_splat(tile, 0));
  let x1 = minusProduct(v128.load(b + stride), x0, v128.load64_splat(tile, 8));
  let x2 = minusProduct(v128.load(b + 2 * stride), x0, v128.load64_splat(tile, 16));
  let x3 = minusProduct(v128.load(b + 3 * stride), x0, v128.load64_splat(tile, 24));
  x1 = f64x2.mul(x1, v128.load64_splat(tile, 40));
  x2 = minusProduct(x2, x1, v128.load64_splat(tile, 48));
  x3 = minusProduct(x3, x1, v128.load64_splat(tile, 56));
  x2 = f64x2.mul(x2, v128.load64_splat(tile, 80));
  x3 = minusProduct(x3, x2, v128.load64_splat(tile, 88));
  x3 = f64x2.mul(x3, v128.load64_splat(tile, 120));
  v128.store(b, x0);
  v128.store(b + stride, x1);
  v128.store(b + 2 * stride, x2);
  v128.store(b + 3 * stride, x3);
}

/** The same for L' x = b. */
export function solveTileTransposed(tile: usize, b: usize, stride: usize): void {
  const x3 = f64x2.mul(v128.load(b + 3 * stride), v128.load64_splat(tile, 120));
  let x2 = minusProduct(v128.load(b + 2 * stride), x3, v128.load64_splat(tile, 88));
  let x1 = minusProduct(v128.load(b + stride), x3, v128.load64_splat(tile, 56));
  let x0 = minusProduct(v128.load(b), x3, v128.load64_splat(tile, 24));
  x2 = f64x2.mul(x2, v128.load64_splat(tile, 80));
  x1 = minusProduct(x1, x2, v128.load64_splat(tile, 48));
  x0 = minusProduct(x0, x2, v128.load64_splat(tile, 16));
  x1 = f64x2.mul(x1, v128.load64_splat(tile, 40));
  x0 = minusProduct(x0, x1, v128.load64_splat(tile, 8));
  x0 = f64x2.mul(x0, v128.load64_splat(tile, 0));
  v128.store(b, x0);
  v128.store(b + stride, x1);
  v128.store(b + 2 * stride, x2);
  v128.store(b + 3 * stride, x3);
}
