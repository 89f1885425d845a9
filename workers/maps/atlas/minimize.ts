export interface Objective {
  /** The value at x, which is infinite where x is not allowed. Fills in the gradient. */
  evaluate(x: Float64Array, gradient: Float64Array): number;
  /** Multiplies in place by an estimate of the inverse Hessian, up to scale. */
  precondition(vector: Float64Array): void;
  /** The scale of that estimate, for the first step. */
  firstStep: number;
}

const MEMORY = 6;
const MOST_HALVINGS = 24;

interface Pair {
  step: Float64Array;
  /** The change of the gradient over the step, and the same preconditioned. */
  change: Float64Array;
  smoothChange: Float64Array;
  curvature: number;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target = base + factor * term. */
function combine(target: Float64Array, base: Float64Array, factor: number, term: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] = base[i] + factor * term[i];
}

/** The two-loop recursion. The preconditioner is linear, so its one result for each gradient serves all pairs. */
function ascent(pairs: Pair[], gradient: Float64Array, direction: Float64Array, scale: number): void {
  const shares: number[] = [];
  for (let i = pairs.length - 1; i >= 0; i--) {
    shares[i] = dot(pairs[i].step, gradient) / pairs[i].curvature;
    combine(gradient, gradient, -shares[i], pairs[i].change);
    combine(direction, direction, -shares[i], pairs[i].smoothChange);
  }
  combine(direction, direction, scale - 1, direction);
  pairs.forEach(({ step, change, curvature }, i) =>
    combine(direction, direction, shares[i] - dot(change, direction) / curvature, step),
  );
}

/** Limited-memory BFGS with backtracking, in place. It stops early once a step gains under `tolerance`. */
export function minimize(objective: Objective, x: Float64Array, steps: number, tolerance: number): number {
  const vector = (): Float64Array => new Float64Array(x.length);
  const [trial, direction, scratch] = [vector(), vector(), vector()];
  const [gradient, smooth] = [vector(), vector()];
  const pairs: Pair[] = [];
  let value = objective.evaluate(x, gradient);
  let scale = objective.firstStep;
  smooth.set(gradient);
  objective.precondition(smooth);
  for (let step = 0; step < steps && value < Infinity; step++) {
    scratch.set(gradient);
    direction.set(smooth);
    ascent(pairs, scratch, direction, scale);
    const slope = dot(gradient, direction);
    let length = 2;
    let reached = Infinity;
    for (let halvings = 0; !(reached <= value - 1e-4 * length * slope); halvings++) {
      if (halvings === MOST_HALVINGS || !(slope > 0)) return value;
      length /= 2;
      combine(trial, x, -length, direction);
      reached = objective.evaluate(trial, scratch);
    }
    const oldest = pairs.length === MEMORY ? pairs.shift() : undefined;
    const pair = oldest ?? { step: vector(), change: vector(), smoothChange: vector(), curvature: 0 };
    combine(pair.step, trial, -1, x);
    x.set(trial);
    if (value - reached < tolerance && length === 1 && step > 2) return reached;
    value = reached;
    combine(pair.change, scratch, -1, gradient);
    gradient.set(scratch);
    objective.precondition(scratch);
    combine(pair.smoothChange, scratch, -1, smooth);
    smooth.set(scratch);
    pair.curvature = dot(pair.step, pair.change);
    if (!(pair.curvature > 0)) continue;
    pairs.push(pair);
    scale = pair.curvature / dot(pair.change, pair.smoothChange);
  }
  return value;
}
