import type { Context } from '../core/context.js';
import { HoloformError } from '../core/errors.js';
import { newFloats } from '../core/reserve.js';
import { substituteInParallel } from './cholesky/columns.js';
import { analyzePattern, type CholeskyPattern } from './cholesky/pattern.js';
import { quietIfBrief } from './cholesky/progress.js';
import { isParallel } from './cholesky/storage.js';
import { substitute } from './cholesky/substitute.js';
import { factorTree } from './cholesky/subtrees.js';
import type { SymmetricMatrix } from './sparse.js';

export { analyzePattern, type CholeskyPattern };

/** A = L L', with the unknowns reordered to keep L sparse. */
export interface CholeskyFactor {
  readonly pattern: CholeskyPattern;
  /** Overwrites B with the X of A X = B. Entry (i, c) is at `i * columns + c`. */
  solve(rhs: Float64Array, columns?: number): void;
  /** Factors new values on the same edges, in place. If it throws, nothing can be solved until it next succeeds. */
  refactor(matrix: SymmetricMatrix): void;
}

/** Throws a `numerical` error on a pivot that is not positive and finite. */
export function factorize(
  matrix: SymmetricMatrix,
  context: Context,
  pattern: CholeskyPattern = analyzePattern(matrix, context),
): CholeskyFactor {
  const { fronts, assembly } = pattern;
  const size = fronts.slots.length;
  const parallel = isParallel(size, context);
  const panels = newFloats(fronts.panelStarts[fronts.pivots.length], parallel);
  let factored = false;
  const factor: CholeskyFactor = {
    pattern,
    refactor(next) {
      factored = false;
      const entries = sortEntries(next, pattern, parallel);
      factorTree({ fronts, assembly, entries, panels }, parallel, quietIfBrief(20 * panels.length, context));
      factored = true;
    },
    solve(rhs, columns = 1) {
      expect(factored, 'the last factorization failed');
      expect(rhs.length >= size * columns, 'the right-hand side is too short');
      const reporter = quietIfBrief(panels.length * columns, context);
      if (parallel) substituteInParallel({ fronts, panels }, rhs, columns, reporter);
      else substitute({ fronts, panels }, { rhs, columns, first: 0, end: columns }, reporter);
    },
  };
  factor.refactor(matrix);
  return factor;
}

function sortEntries(matrix: SymmetricMatrix, pattern: CholeskyPattern, shared: boolean): Float64Array {
  const { size, diagonal, rows, columns, values } = matrix;
  const { entryOf, entryTargets } = pattern.assembly;
  expect(
    size === pattern.fronts.slots.length && size + rows.length === entryOf.length,
    'the matrix does not fit the pattern',
  );
  const entries = newFloats(entryTargets.length, shared);
  for (let k = -size; k < rows.length; k++) {
    const entry = entryOf[size + k];
    if (entry >= 0) entries[entry] = k < 0 ? diagonal[size + k] : rows[k] === columns[k] ? 2 * values[k] : values[k];
  }
  return entries;
}

function expect(holds: boolean, otherwise: string): void {
  if (!holds) throw new HoloformError('internal', `Internal error in the solver: ${otherwise}. Please report it.`);
}
