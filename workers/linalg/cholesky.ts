import { bucketByKey, type Buckets } from '../core/buckets.js';
import type { Context } from '../core/context.js';
import { HoloformError } from '../core/errors.js';
import type { SparsePattern, SymmetricMatrix } from './sparse.js';

/** The order of elimination and the shape of the factor. Plain data; its fields are private to linalg/. */
export interface CholeskyPattern {
  order: Int32Array;
  rank: Int32Array;
  parent: Int32Array;
  starts: Int32Array;
  edgesByRow: Buckets;
}

export interface CholeskyFactor {
  readonly pattern: CholeskyPattern;
  /** Overwrites B with the X of A X = B. Entry (i, c) is at `i * columns + c`. */
  solve(rhs: Float64Array, columns?: number): void;
  /** Factors new values on the same edges, in place. */
  refactor(matrix: SymmetricMatrix): void;
}

function dissect({ size, rows, columns }: SparsePattern): Int32Array {
  const ends = new Int32Array(2 * rows.length).fill(-1);
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] >= 0 && columns[k] >= 0) [ends[2 * k], ends[2 * k + 1]] = [rows[k], columns[k]];
  }
  const { starts, items } = bucketByKey(ends, size);
  const order = new Int32Array(size);
  const level = new Int32Array(size);
  const seen = new Int32Array(size);
  const queue = new Int32Array(size);
  let stamp = 0;
  const search = (root: number): number => {
    let count = 1;
    queue[0] = root;
    seen[root] = ++stamp;
    level[root] = 0;
    for (let i = 0; i < count; i++) {
      for (let p = starts[queue[i]]; p < starts[queue[i] + 1]; p++) {
        const w = ends[items[p] ^ 1];
        if (seen[w] < 0 || seen[w] === stamp) continue;
        seen[w] = stamp;
        level[w] = level[queue[i]] + 1;
        queue[count++] = w;
      }
    }
    return count;
  };
  for (let v = 0, free = size; v < size; v++) {
    while (seen[v] >= 0) {
      const count = search(queue[search(v) - 1]);
      const middle = level[queue[count >> 1]];
      for (let i = 0; i < count; i++) {
        if (count > 8 && level[queue[i]] !== middle) continue;
        order[--free] = queue[i];
        seen[queue[i]] = -1;
      }
    }
  }
  return order;
}

export function analyzePattern(matrix: SparsePattern, context: Context): CholeskyPattern {
  context.progress('Ordering the equations');
  const { size, rows, columns } = matrix;
  const order = dissect(matrix);
  const rank = new Int32Array(size);
  order.forEach((v, i) => (rank[v] = i));
  const keys = rows.map((i, k) => (i < 0 || columns[k] < 0 ? -1 : Math.max(rank[i], rank[columns[k]])));
  const edgesByRow = bucketByKey(keys, size);
  const parent = new Int32Array(size).fill(-1);
  const mark = new Int32Array(size);
  const starts = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    mark[i] = i;
    for (let p = edgesByRow.starts[i]; p < edgesByRow.starts[i + 1]; p++) {
      const k = edgesByRow.items[p];
      for (let j = Math.min(rank[rows[k]], rank[columns[k]]); mark[j] !== i; j = parent[j]) {
        if (parent[j] < 0) parent[j] = i;
        mark[j] = i;
        starts[j + 1]++;
      }
    }
  }
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  return { order, rank, parent, starts, edgesByRow };
}

/** Throws a `numerical` error unless the matrix is positive definite. */
export function factorize(
  matrix: SymmetricMatrix,
  context: Context,
  pattern: CholeskyPattern = analyzePattern(matrix, context),
): CholeskyFactor {
  const { order, rank, parent, starts, edgesByRow } = pattern;
  const size = order.length;
  const below = new Int32Array(starts[size]);
  const lower = new Float64Array(starts[size]);
  const pivots = new Float64Array(size);
  const refactor = ({ diagonal, rows, columns, values }: SymmetricMatrix): void => {
    const ends = starts.slice();
    const mark = new Int32Array(size);
    const stack = new Int32Array(size);
    const x = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      if (i % 1024 === 0) context.progress('Factoring the equations', i / size);
      let top = size;
      let pivot = diagonal[order[i]];
      mark[i] = i;
      for (let p = edgesByRow.starts[i]; p < edgesByRow.starts[i + 1]; p++) {
        const k = edgesByRow.items[p];
        let j = Math.min(rank[rows[k]], rank[columns[k]]);
        if (j === i) pivot += 2 * values[k];
        else x[j] += values[k];
        let length = 0;
        for (; mark[j] !== i; j = parent[j]) mark[(stack[length++] = j)] = i;
        while (length > 0) stack[--top] = stack[--length];
      }
      for (; top < size; top++) {
        const j = stack[top];
        const y = x[j];
        x[j] = 0;
        for (let p = starts[j]; p < ends[j]; p++) x[below[p]] -= lower[p] * y;
        pivot -= (y * y) / pivots[j];
        below[ends[j]] = i;
        lower[ends[j]++] = y / pivots[j];
      }
      if (!(pivot > 0)) throw new HoloformError('numerical', 'The matrix is not positive definite.');
      pivots[i] = pivot;
    }
  };
  const solve = (rhs: Float64Array, columns = 1): void => {
    const x = new Float64Array(size);
    for (let c = 0; c < columns; c++) {
      for (let i = 0; i < size; i++) x[i] = rhs[order[i] * columns + c];
      for (let j = 0; j < size; j++) for (let p = starts[j]; p < starts[j + 1]; p++) x[below[p]] -= lower[p] * x[j];
      for (let j = size - 1; j >= 0; j--) {
        let y = x[j] / pivots[j];
        for (let p = starts[j]; p < starts[j + 1]; p++) y -= lower[p] * x[below[p]];
        rhs[order[j] * columns + c] = x[j] = y;
      }
    }
  };
  refactor(matrix);
  return { pattern, solve, refactor };
}
