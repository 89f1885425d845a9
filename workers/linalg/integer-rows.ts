import { HoloformError } from '../core/errors.js';

/** A sparse integer matrix: row r has `values[i]` in `columns[i]`, for i from `starts[r]` up to `starts[r + 1]`. */
export interface IntegerRows {
  width: number;
  starts: Int32Array;
  columns: Int32Array;
  values: Int32Array;
}

/** Passes an integer on if it fits in 32 bits. A sum or product of two such is exact in a double or fails the test. */
export function exact(value: number): number {
  if ((value | 0) === value) return value | 0;
  throw new HoloformError(
    'limit',
    'The topology is too tangled for 32-bit integers. Simplify the mesh or split it up.',
  );
}

/** Builds a matrix row by row, each as a sum of entries and of multiples of other rows. */
export class RowBuilder {
  /** The finished rows. The arrays may have room to spare. */
  readonly rows: IntegerRows;
  private rowCount = 0;
  private size = 0;
  private readonly sums: Int32Array;
  private readonly touched: number[] = [];

  constructor(height: number, width: number) {
    this.rows = { width, starts: new Int32Array(height + 1), columns: new Int32Array(64), values: new Int32Array(64) };
    this.sums = new Int32Array(width);
  }

  add(column: number, value: number): void {
    if (this.sums[column] === 0) this.touched.push(column);
    this.sums[column] = exact(this.sums[column] + value);
  }

  addRow({ starts, columns, values }: IntegerRows, row: number, times: number): void {
    for (let i = starts[row]; i < starts[row + 1]; i++) this.add(columns[i], times * values[i]);
  }

  endRow(): void {
    if (this.touched.length > 0) this.storeSums();
    this.rows.starts[++this.rowCount] = this.size;
  }

  finish(): IntegerRows {
    const { columns, values } = this.rows;
    return { ...this.rows, columns: columns.slice(0, this.size), values: values.slice(0, this.size) };
  }

  private storeSums(): void {
    const { rows, sums, touched } = this;
    const needed = this.size + touched.length;
    if (needed > rows.columns.length) {
      rows.columns = enlarged(rows.columns, 2 * needed);
      rows.values = enlarged(rows.values, 2 * needed);
    }
    for (const column of touched) {
      if (sums[column] === 0) continue;
      rows.columns[this.size] = column;
      rows.values[this.size++] = sums[column];
      sums[column] = 0;
    }
    touched.length = 0;
  }
}

export function enlarged(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

export function sparseRows(matrix: number[][]): IntegerRows {
  const builder = new RowBuilder(matrix.length, matrix[0]?.length ?? 0);
  for (const row of matrix) {
    row.forEach((value, column) => builder.add(column, value));
    builder.endRow();
  }
  return builder.finish();
}

export function multiplyRows(left: IntegerRows, right: IntegerRows): IntegerRows {
  const { starts, columns, values } = left;
  const builder = new RowBuilder(starts.length - 1, right.width);
  for (let row = 0; row < starts.length - 1; row++) {
    for (let i = starts[row]; i < starts[row + 1]; i++) builder.addRow(right, columns[i], values[i]);
    builder.endRow();
  }
  return builder.finish();
}

/** The product of a sparse matrix and a dense one, which need not be whole. */
export function combineRows({ starts, columns, values }: IntegerRows, matrix: number[][]): number[][] {
  return Array.from({ length: starts.length - 1 }, (_, row) => {
    const sum = new Array<number>(matrix[0].length).fill(0);
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      const term = matrix[columns[i]];
      for (let k = 0; k < sum.length; k++) sum[k] += values[i] * term[k];
    }
    return sum;
  });
}

export function transposed(matrix: number[][]): number[][] {
  return (matrix[0] ?? []).map((_, column) => matrix.map((row) => row[column]));
}
