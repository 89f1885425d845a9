// The file that both solvers read; drivers/cholmod.c describes it. The diagonal comes last.
import { readFileSync, writeFileSync } from 'node:fs';
import type { SymmetricMatrix } from '../../workers/linalg/sparse.js';

export function writeMatrix(path: string, { size, diagonal, rows, columns, values }: SymmetricMatrix): void {
  const kept = (_: number, k: number): boolean => rows[k] >= 0 && columns[k] >= 0;
  const keptValues = values.filter(kept);
  const counting = new Int32Array(size).map((_, i) => i);
  const header = Int32Array.of(size, keptValues.length + size);
  const arrays = [header, rows.filter(kept), counting, columns.filter(kept), counting, keptValues, diagonal];
  writeFileSync(path, Buffer.concat(arrays.map((array) => new Uint8Array(array.buffer))));
}

export function readMatrix(path: string): SymmetricMatrix {
  const bytes = readFileSync(path);
  const { buffer } = bytes.byteOffset === 0 ? bytes : new Uint8Array(bytes);
  const [size, count] = new Int32Array(buffer, 0, 2);
  const values = new Float64Array(buffer, 8 + 8 * count, count);
  return {
    size,
    rows: new Int32Array(buffer, 8, count - size),
    columns: new Int32Array(buffer, 8 + 4 * count, count - size),
    values: values.subarray(0, count - size),
    diagonal: values.subarray(count - size),
  };
}
