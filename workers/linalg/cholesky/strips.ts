// Sizes and places in the layout of assembly/tiles.ts, counted in numbers rather than bytes.

export function stripsFor(rows: number): number {
  return (rows + 3) >> 2;
}

export function triangleLength(strips: number): number {
  return 8 * strips * (strips + 1);
}

export function entryAt(row: number, column: number): number {
  return triangleLength(row >> 2) + 4 * column + (row & 3);
}

/** A supernode's columns of L: the triangle of its pivots, and the rows below. */
export function panelLength(pivots: number, rowsBelow: number): number {
  return triangleLength(stripsFor(pivots)) + 4 * stripsFor(rowsBelow) * pivots;
}

/** Roughly the nanoseconds that a supernode takes: overhead, arithmetic, passing its update on, and storing its panel. */
export function supernodeCost(pivots: number, rowsBelow: number): number {
  const flops = pivots * (pivots * (pivots / 3 + rowsBelow) + rowsBelow * rowsBelow);
  return 200 + 0.05 * flops + triangleLength(stripsFor(rowsBelow)) + 12 * panelLength(pivots, rowsBelow);
}
