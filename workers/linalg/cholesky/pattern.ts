import type { Context } from '../../core/context.js';
import { orderGraph } from '../ordering/dissection.js';
import { graphOf } from '../ordering/graph.js';
import type { SparsePattern } from '../sparse.js';
import { planAssembly, type Assembly } from './assembly-plan.js';
import { layOutFronts, type Fronts } from './fronts.js';
import { allocate, isParallel, type NewIndices } from './storage.js';
import { quietIfBrief } from './progress.js';
import { findSupernodes } from './supernodes.js';

/** All that a factorization needs to know but for the values. Plain data. */
export interface CholeskyPattern {
  fronts: Fronts;
  assembly: Assembly;
}

/** Orders the unknowns and lays out the factor. Depends on the edges alone, so it serves any values on them. */
export function analyzePattern(matrix: SparsePattern, caller: Context): CholeskyPattern {
  const context = quietIfBrief(200 * matrix.rows.length, caller);
  context.progress('Ordering the equations');
  const shared = isParallel(matrix.size, context);
  const newIndices: NewIndices = (length) => new Int32Array(allocate(4 * length, shared));
  const graph = graphOf(matrix);
  const ordering = orderGraph(graph, context);
  context.progress('Planning the solution', 0);
  const tree = findSupernodes(graph, ordering);
  context.progress('Planning the solution', 1 / 3);
  const fronts = layOutFronts(graph, tree, newIndices);
  context.progress('Planning the solution', 2 / 3);
  return { fronts, assembly: planAssembly(matrix, tree, fronts, newIndices) };
}
