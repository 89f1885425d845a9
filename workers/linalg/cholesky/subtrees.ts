import { defineTask, type Context } from '../../core/context.js';
import { FrontStack, type Factorization } from './multifrontal.js';
import { updateStrips, type Fronts } from './fronts.js';
import { allocate } from './storage.js';
import { supernodeCost } from './strips.js';

/** The supernodes from `first` up to and with `root`. */
interface Subtree {
  first: number;
  root: number;
  cost: number;
}

const factorSubtree = defineTask('factorSubtree', ({ job, first, root }: Subtree & { job: Factorization }, context) => {
  const stack = new FrontStack(job, context);
  for (let s = first; s <= root; s++) stack.eliminate(s);
  const view = stack.finish();
  const update = new Float64Array(allocate(view.byteLength, true));
  update.set(view);
  return update;
});

/**
 * Fills the panels. Disjoint subtrees need nothing from each other, so threads take the large ones, and the caller
 * does what is left. Every front sums the same numbers in the same order, whoever eliminates it.
 */
export function factorTree(job: Factorization, parallel: boolean, context: Context): void {
  const subtrees = parallel ? chooseSubtrees(job.fronts, context.threads) : [];
  const updates = joinAll(subtrees.map((subtree) => context.fork(factorSubtree, { ...subtree, job })));
  const doneFrom = new Map(subtrees.map(({ first, root }, i) => [first, { root, update: updates[i] }]));
  const stack = new FrontStack(job, context);
  for (let s = 0; s < job.fronts.parents.length; s++) {
    const done = doneFrom.get(s);
    if (done) stack.push((s = done.root), done.update);
    else stack.eliminate(s);
  }
  stack.finish();
}

/** Waits for all even if one fails: the caller may try other values next, and no straggler must write to its panels. */
function joinAll<Output>(joins: (() => Output)[]): Output[] {
  const outputs: Output[] = [];
  const errors: unknown[] = [];
  for (const join of joins) {
    try {
      outputs.push(join());
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
  return outputs;
}

/** The largest subtrees that are less than a thread's fair share, costliest first, and without the trifling ones. */
function chooseSubtrees(fronts: Fronts, threads: number): Subtree[] {
  const { parents, pivots } = fronts;
  const costs = new Float64Array(parents.length);
  const descendants = new Int32Array(parents.length);
  let total = 0;
  for (let s = 0; s < parents.length; s++) {
    costs[s] += supernodeCost(pivots[s], 4 * updateStrips(fronts, s));
    if (parents[s] < 0) total += costs[s];
    else {
      costs[parents[s]] += costs[s];
      descendants[parents[s]] += descendants[s] + 1;
    }
  }
  const most = (0.8 * total) / threads;
  const subtrees: Subtree[] = [];
  for (let s = parents.length - 1; s >= 0; s--) {
    if (costs[s] > most) continue;
    if (costs[s] > most / 64) subtrees.push({ first: s - descendants[s], root: s, cost: costs[s] });
    s -= descendants[s];
  }
  return subtrees.sort((a, b) => b.cost - a.cost);
}
