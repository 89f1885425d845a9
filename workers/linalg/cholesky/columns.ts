import { defineTask, type Context } from '../../core/context.js';
import { allocate } from './storage.js';
import { substitute, WIDEST_PASS, type ColumnRange, type Panels } from './substitute.js';

const solveColumns = defineTask('solveColumns', (input: { factor: Panels; range: ColumnRange }, context) =>
  substitute(input.factor, input.range, context),
);

/**
 * Solves for many right-hand sides in rounds, with one pass for each thread. The caller works in place, and the others
 * on copies in shared memory. A few columns are not worth splitting, since each thread has to read all of L.
 */
export function substituteInParallel(factor: Panels, rhs: Float64Array, columns: number, context: Context): void {
  const size = factor.fronts.slots.length;
  const helpers = Math.min(context.threads, Math.floor(columns / WIDEST_PASS)) - 1;
  const copies = Array.from({ length: Math.max(helpers, 0) }, (): ColumnRange => {
    const table = new Float64Array(allocate(8 * size * WIDEST_PASS, true));
    return { rhs: table, columns: WIDEST_PASS, first: 0, end: WIDEST_PASS };
  });
  let first = 0;
  const take = (): ColumnRange => ({ rhs, columns, first, end: (first = Math.min(first + WIDEST_PASS, columns)) });
  while (first < columns) {
    const forks = copies.slice(0, Math.ceil((columns - first) / WIDEST_PASS) - 1).map((copy) => {
      const range = take();
      copyColumns(range, copy, size);
      return { range, copy, join: context.fork(solveColumns, { factor, range: copy }) };
    });
    substitute(factor, take(), context);
    for (const { range, copy, join } of forks) {
      join();
      copyColumns(copy, range, size);
    }
  }
}

function copyColumns(from: ColumnRange, to: ColumnRange, size: number): void {
  for (let i = 0; i < size; i++) {
    const source = i * from.columns + from.first;
    const target = i * to.columns + to.first;
    for (let c = 0; c < WIDEST_PASS; c++) to.rhs[target + c] = from.rhs[source + c];
  }
}
