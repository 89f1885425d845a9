import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { factorize, type CholeskyFactor } from '../../linalg/cholesky.js';
import { Barrier, softened } from './barrier.js';
import type { Patch } from './patch.js';

const MAX_ROUNDS = 24;
const STEPS_PER_ROUND = 4;
const FINAL_STEPS = 100;
/** Where no determinant is below this, there is nothing to unfold, and the wall can be hard from the start. */
const OPEN = 1e-6;
const FIRST_SOFTNESS = 0.3;
/** Each round lowers the softened determinant of the worst triangle by at least this share. */
const LEAST_TIGHTENING = 0.5;
/** A step that gains less than this share of the energy ends a round. */
const SETTLED = 2e-3;

/** Moves for the patch's vertices that leave no fold, or else the last that were tried. */
export function unfold(patch: Patch, context: Context): { moves: Float64Array; steps: number } {
  const newton = new Newton(new Barrier(patch), context);
  const { barrier } = newton;
  barrier.energy(newton.moves);
  barrier.softness = FIRST_SOFTNESS * Math.max(1, -barrier.leastDet);
  try {
    for (let round = 0; round < MAX_ROUNDS && !(barrier.leastDet > OPEN); round++) {
      const gain = newton.relax(STEPS_PER_ROUND);
      if (barrier.leastDet > 0) break;
      const wanted = (1 - Math.max(gain, LEAST_TIGHTENING)) * softened(barrier.leastDet, barrier.softness);
      barrier.softness = 2 * Math.sqrt(wanted * (wanted - barrier.leastDet));
    }
    barrier.softness = 0;
    if (barrier.leastDet > 0) newton.relax(FINAL_STEPS);
  } catch (error) {
    // A wall too steep to factor ends the attempt. The caller counts the folds that are left.
    if (!(error instanceof HoloformError && error.code === 'numerical')) throw error;
  }
  return newton;
}

class Newton {
  readonly barrier: Barrier;
  moves: Float64Array;
  steps = 0;
  private readonly context: Context;
  private factor?: CholeskyFactor;

  constructor(barrier: Barrier, context: Context) {
    this.barrier = barrier;
    this.moves = new Float64Array(barrier.hessian.size);
    this.context = { ...context, progress: () => context.progress('Untangling folds') };
  }

  /** Returns the share of the energy that was gained. */
  relax(steps: number): number {
    const first = this.barrier.energy(this.moves);
    let energy = first;
    for (let step = 0, before = Infinity; step < steps && energy < (1 - SETTLED) * before; step++) {
      before = energy;
      energy = this.step(energy);
    }
    return 1 - energy / first;
  }

  private step(energy: number): number {
    const { barrier, context } = this;
    context.progress('Untangling folds');
    this.steps++;
    const uphill = barrier.linearize(this.moves);
    if (this.factor) this.factor.refactor(barrier.hessian);
    else this.factor = factorize(barrier.hessian, context);
    this.factor.solve(uphill);
    const movesAt = (length: number): Float64Array => this.moves.map((move, i) => move - length * uphill[i]);
    // The convex model is stiffer than the energy, so the search starts beyond the full step.
    let best = { length: 0, energy };
    for (let length = 4; length > 1e-6; length /= 2) {
      const trial = barrier.energy(movesAt(length));
      if (trial < best.energy) best = { length, energy: trial };
      else if (best.length > 0) break;
    }
    if (best.length > 0) this.moves = movesAt(best.length);
    return barrier.energy(this.moves);
  }
}
