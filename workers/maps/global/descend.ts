import { addMultiple, dot } from '../../linalg/lattice-rows.js';

export interface Evaluation {
  point: number[];
  value: number;
  gradient: number[];
}

interface Secant {
  step: number[];
  change: number[];
  curvature: number;
}

const MEMORY = 8;
const FIRST_STEP = 0.2;
const HALVINGS = 12;

/** L-BFGS with backtracking, for points of about unit length. Stops once a step gains less than the tolerance. */
export function descend(
  evaluate: (point: number[]) => Evaluation,
  start: number[],
  { steps, tolerance }: { steps: number; tolerance: number },
): Evaluation {
  let current = evaluate(start);
  const secants: Secant[] = [];
  for (let taken = 0; taken < steps && dot(current.gradient, current.gradient) > tolerance ** 2; taken++) {
    const before = current;
    current = backtrack(evaluate, before, quasiNewtonStep(before.gradient, secants));
    if (before.value - current.value < tolerance) break;
    const step = current.point.map((x, i) => x - before.point[i]);
    const change = current.gradient.map((x, i) => x - before.gradient[i]);
    if (dot(step, change) > 0) secants.unshift({ step, change, curvature: dot(step, change) });
    if (secants.length > MEMORY) secants.pop();
  }
  return current;
}

/** The two-loop recursion, with the newest secant first. */
function quasiNewtonStep(gradient: number[], secants: Secant[]): number[] {
  const downhill = gradient.map((x) => -x);
  const shares = secants.map(({ step, change, curvature }) => {
    const share = dot(step, downhill) / curvature;
    addMultiple(downhill, -share, change);
    return share;
  });
  const [newest] = secants;
  const scale = newest ? newest.curvature / dot(newest.change, newest.change) : FIRST_STEP / Math.hypot(...gradient);
  const direction = downhill.map((x) => x * scale);
  for (let i = secants.length - 1; i >= 0; i--) {
    const { step, change, curvature } = secants[i];
    addMultiple(direction, shares[i] - dot(change, direction) / curvature, step);
  }
  return direction;
}

function backtrack(evaluate: (point: number[]) => Evaluation, from: Evaluation, direction: number[]): Evaluation {
  const slope = dot(from.gradient, direction);
  for (let halvings = 0, length = 1; halvings < HALVINGS; halvings++, length /= 2) {
    const trial = evaluate(from.point.map((x, i) => x + length * direction[i]));
    if (trial.value <= from.value + 1e-4 * length * slope) return trial;
  }
  return from;
}
