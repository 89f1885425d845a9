import { MinHeap } from '../core/min-heap.js';
import { exact } from './integer-rows.js';

/** The nonzero entries by their index. */
export type IntegerVector = Map<number, number>;

/**
 * Bases of the integer vectors in which a matrix A is diagonal: A sources[i] = divisors[i] targets[i], and
 * A kernel[j] = 0. `sources` and `kernel` are a basis of the domain; `targets` and `cokernel` one of the codomain.
 */
export interface SmithForm {
  /** Positive, and each divides the next. */
  divisors: number[];
  sources: IntegerVector[];
  kernel: IntegerVector[];
  targets: IntegerVector[];
  cokernel: IntegerVector[];
}

export function addEntry(vector: IntegerVector, index: number, value: number): void {
  const sum = exact((vector.get(index) ?? 0) + value);
  if (sum === 0) vector.delete(index);
  else vector.set(index, sum);
}

export function addVector(target: IntegerVector, source: IntegerVector, times: number): void {
  for (const [index, value] of source) addEntry(target, index, times * value);
}

/** The Smith normal form of a sparse matrix, given by its columns. Exact: it throws rather than overflow. */
export function smithNormalForm(columns: IntegerVector[], height: number): SmithForm {
  const matrix = new Reduction(columns, height);
  const pivots: Pivot[] = [];
  for (let pivot = matrix.choosePivot(); pivot; pivot = matrix.choosePivot()) {
    pivots.push(matrix.eliminate(pivot));
  }
  const pivotRows = new Set(pivots.map(({ row }) => row));
  const pivotColumns = new Set(pivots.map(({ column }) => column));
  return {
    divisors: pivots.map(({ value }) => value),
    sources: pivots.map(({ column }) => matrix.domain[column]),
    kernel: matrix.domain.filter((_, column) => !pivotColumns.has(column)),
    targets: pivots.map(({ row }) => matrix.codomain[row]),
    cokernel: matrix.codomain.filter((_, row) => !pivotRows.has(row)),
  };
}

interface Pivot {
  row: number;
  column: number;
  value: number;
}

/** Keeps A domain[j] = Σ_i entry(i, j) codomain[i] through every row and column operation. */
class Reduction {
  readonly domain: IntegerVector[];
  readonly codomain: IntegerVector[];
  private readonly columns: IntegerVector[];
  private readonly rows: IntegerVector[];
  /** Smallest column first: a pivot's column is added to others, so this keeps the work near n log n. */
  private readonly waiting: MinHeap;

  constructor(columns: IntegerVector[], height: number) {
    this.domain = columns.map((_, j) => new Map<number, number>().set(j, 1));
    this.codomain = Array.from({ length: height }, (_, i) => new Map<number, number>().set(i, 1));
    this.columns = columns.map(() => new Map());
    this.rows = this.codomain.map(() => new Map());
    this.waiting = new MinHeap(columns.length);
    columns.forEach((entries, column) => {
      for (const [row, value] of entries) this.addTo(row, column, value);
      this.enqueue(column);
    });
  }

  /** The least entry of the smallest column, in the sparsest row. */
  choosePivot(): Pivot | undefined {
    while (this.waiting.size > 0) {
      const column = this.waiting.pop();
      let best: Pivot | undefined;
      for (const [row, value] of this.columns[column]) {
        const order = best ? Math.abs(value) - Math.abs(best.value) || this.rowWork(row) - this.rowWork(best.row) : -1;
        if (order < 0) best = { row, column, value };
      }
      if (best) return best;
    }
    return undefined;
  }

  /** Takes a row and a column out. Each remainder is a smaller pivot, so the search for one that divides all ends. */
  eliminate(start: Pivot): Pivot {
    let pivot = start;
    for (let smaller: Pivot | undefined = start; smaller;) {
      pivot = smaller;
      smaller = this.clearRow(pivot) ?? this.clearColumn(pivot) ?? this.fetchIndivisible(pivot);
      if (smaller) this.enqueue(pivot.column);
    }
    this.addTo(pivot.row, pivot.column, -pivot.value);
    const source = this.domain[pivot.column];
    if (pivot.value < 0) for (const [index, value] of source) source.set(index, -value);
    return { ...pivot, value: Math.abs(pivot.value) };
  }

  private clearRow(pivot: Pivot): Pivot | undefined {
    for (const [column, value] of this.rows[pivot.row]) {
      if (column === pivot.column) continue;
      const quotient = Math.round(value / pivot.value);
      this.addColumn(column, pivot.column, -quotient);
      if (value !== quotient * pivot.value) return { row: pivot.row, column, value: value - quotient * pivot.value };
    }
    return undefined;
  }

  /** The pivot is alone in its row by now, so taking that row from another changes one entry. */
  private clearColumn(pivot: Pivot): Pivot | undefined {
    for (const [row, value] of this.columns[pivot.column]) {
      if (row === pivot.row) continue;
      const quotient = Math.round(value / pivot.value);
      this.addTo(row, pivot.column, -quotient * pivot.value);
      addVector(this.codomain[pivot.row], this.codomain[row], quotient);
      if (value !== quotient * pivot.value) return { row, column: pivot.column, value: value - quotient * pivot.value };
    }
    return undefined;
  }

  private fetchIndivisible(pivot: Pivot): Pivot | undefined {
    if (Math.abs(pivot.value) === 1) return undefined;
    const column = this.columns.findIndex((entries) => [...entries.values()].some((v) => v % pivot.value !== 0));
    if (column < 0) return undefined;
    this.addColumn(pivot.column, column, 1);
    return this.clearColumn(pivot);
  }

  private addColumn(target: number, source: number, times: number): void {
    for (const [row, value] of this.columns[source]) this.addTo(row, target, times * value);
    addVector(this.domain[target], this.domain[source], times);
    this.enqueue(target);
  }

  private addTo(row: number, column: number, value: number): void {
    addEntry(this.columns[column], row, value);
    addEntry(this.rows[row], column, value);
  }

  private rowWork(row: number): number {
    return this.rows[row].size;
  }

  private enqueue(column: number): void {
    this.waiting.set(column, this.columns[column].size + this.domain[column].size);
  }
}
