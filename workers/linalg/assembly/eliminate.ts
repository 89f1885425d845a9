// Dense Cholesky on a front of `strips` strips, one block of columns at a time. A block begins on a tile's edge.
import { COLUMN, factorTile, solveTile, stripsFor, subtractProduct, tileAt } from './tiles';

/** So many strips of a block stay in the second-level cache while all the others pass by. */
const CACHED_STRIPS = 32;

/** Turns columns `from` up to `to` into columns of L. False if a pivot is not positive. */
export function factorColumns(front: usize, strips: i32, from: i32, to: i32): bool {
  const first = from >> 2;
  const end = stripsFor(to);
  for (let i = first; i < strips; i++) {
    for (let j = first; j < min(i + 1, end); j++) {
      // L[i][j] L[j][j]' = A[i][j] - sum over p < j of L[i][p] L[j][p]'
      const tile = tileAt(front, i, j);
      if (j > first) subtractProduct(tile, tileAt(front, i, first), tileAt(front, j, first), 4 * (j - first));
      if (j < i) {
        solveTile(tileAt(front, j, j), tile, COLUMN);
        solveTile(tileAt(front, j, j), tile + 16, COLUMN);
      } else if (!factorTile(tile)) return false;
    }
  }
  return true;
}

/** Subtracts L L', over the columns `from` up to `to`, from all that lies to their right. */
export function updateTrailing(front: usize, strips: i32, from: i32, to: i32): void {
  const first = from >> 2;
  for (let group = stripsFor(to); group < strips; group += CACHED_STRIPS) {
    for (let i = group; i < strips; i++) {
      const row = tileAt(front, i, first);
      for (let j = group, end = min(i + 1, group + CACHED_STRIPS); j < end; j++) {
        subtractProduct(tileAt(front, i, j), row, tileAt(front, j, first), to - from);
      }
    }
  }
}
