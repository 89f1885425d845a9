import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { analyzePattern, factorize, type CholeskyFactor, type CholeskyPattern } from '../../linalg/cholesky.js';
import { dot, solve3, type Vector3 } from '../../linalg/three-dimensions.js';
import { excessEnergy, isOneToOne, type SphereMesh } from './energy.js';
import { Linearization } from './linearize.js';
import { centreOfMass } from './moebius.js';
import { placeOnSphere } from './tangents.js';

/** Rotations cost nothing, so every move is given this small cost, for each unit of energy. */
const DRAG = 0.1;
/** The share by which the diagonal is raised, to outweigh the rounding of the factorization; and its limit. */
const FIRST_SHIFT = 1e-15;
const LAST_SHIFT = 1e-3;
const [LEAST_CAUTION, MOST_CAUTION] = [0.1, 100];
const HALVINGS = 30;

export interface StepOutcome {
  /** The fall in energy that the full step promised. */
  promise: number;
  /** The share of that step which was taken. */
  length: number;
}

/**
 * Newton's method for all vertices at once, on the energy plus stiffness / 2 x |centre of mass|². That spring holds
 * the Möbius maps, which the energy hardly feels. No step folds a triangle.
 */
export class NewtonSteps {
  private readonly energyScale: number;
  private readonly stiffness: number;
  private readonly mesh: SphereMesh;
  private readonly masses: Float64Array;
  private readonly context: Context;
  private readonly model: Linearization;
  private readonly pattern: CholeskyPattern;
  private factor: CholeskyFactor | undefined;
  /** As in Levenberg and Marquardt's method: it rises after a step that was cut short, and falls after a full one. */
  private caution = LEAST_CAUTION;
  private shift = FIRST_SHIFT;

  /** `spring` is the stiffness for each unit of energy. */
  constructor(mesh: SphereMesh, masses: Float64Array, spring: number, context: Context) {
    this.energyScale = 1 + excessEnergy(mesh);
    this.stiffness = spring * this.energyScale;
    this.mesh = mesh;
    this.masses = masses;
    this.context = context;
    this.model = new Linearization(mesh);
    this.pattern = analyzePattern(this.model.hessian, context);
  }

  /** Takes one step, in place. */
  step(): StepOutcome {
    this.model.update(this.caution);
    const factor = this.factorHessian();
    if (!factor) return { promise: Infinity, length: 0 };
    const { moves, promise } = this.direction(factor);
    const length = this.searchLine(moves, promise);
    this.caution = Math.max(LEAST_CAUTION, Math.min(MOST_CAUTION, this.caution * (length === 1 ? 1 / 2 : 3)));
    return { promise, length };
  }

  private searchLine(moves: Float64Array, promise: number): number {
    const start = this.mesh.positions.slice();
    const before = this.objective();
    for (let halving = 0, length = 1; halving < HALVINGS; halving++, length /= 2) {
      this.moveFrom(start, moves, length);
      const fall = before - this.objective();
      if (fall > 0.2 * length * promise && isOneToOne(this.mesh.triangles, this.mesh.positions)) return length;
    }
    this.mesh.positions.set(start);
    return 0;
  }

  private objective(): number {
    const centre = centreOfMass(this.mesh.positions, this.masses);
    return excessEnergy(this.mesh) + (this.stiffness / 2) * dot(centre, centre);
  }

  private factorHessian(): CholeskyFactor | undefined {
    const { hessian } = this.model;
    const drag = (DRAG * this.caution * this.energyScale) / hessian.size;
    for (; this.shift <= LAST_SHIFT; this.shift *= 30) {
      const shifted = { ...hessian, diagonal: hessian.diagonal.map((entry) => entry * (1 + this.shift) + drag) };
      try {
        if (this.factor) this.factor.refactor(shifted);
        else this.factor = factorize(shifted, this.context, this.pattern);
        return this.factor;
      } catch (error) {
        if (!(error instanceof HoloformError && error.code === 'numerical')) throw error;
      }
    }
    this.shift = FIRST_SHIFT;
    return undefined;
  }

  /**
   * With C the derivative of the centre c, the step is -H⁻¹ (g + C' λ), where the spring's force after the step is
   * λ = stiffness x (c + C step). So one solve with four columns, and a 3 x 3 system for λ.
   */
  private direction(factor: CholeskyFactor): { moves: Float64Array; promise: number } {
    const { gradient, tangents } = this.model;
    const solved = new Float64Array(4 * gradient.length);
    for (let i = 0; i < gradient.length; i++) {
      for (let k = 0; k < 3; k++) solved[4 * i + k] = this.masses[i >> 1] * tangents[3 * i + k];
      solved[4 * i + 3] = gradient[i];
    }
    factor.solve(solved, 4);

    const centre = centreOfMass(this.mesh.positions, this.masses);
    const system = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1).map((entry) => entry / this.stiffness);
    const right: Vector3 = [...centre];
    for (let i = 0; i < gradient.length; i++) {
      for (let k = 0; k < 3; k++) {
        const derivative = this.masses[i >> 1] * tangents[3 * i + k];
        for (let l = 0; l < 3; l++) system[3 * k + l] += derivative * solved[4 * i + l];
        right[k] -= derivative * solved[4 * i + 3];
      }
    }
    const force = solve3(system, right);

    const moves = new Float64Array(gradient.length);
    let slope = 0;
    for (let i = 0; i < moves.length; i++) {
      let spring = 0;
      moves[i] = -solved[4 * i + 3];
      for (let k = 0; k < 3; k++) {
        moves[i] -= force[k] * solved[4 * i + k];
        spring += this.stiffness * centre[k] * this.masses[i >> 1] * tangents[3 * i + k];
      }
      slope += (gradient[i] + spring) * moves[i];
    }
    return { moves, promise: Math.abs(slope) / 2 };
  }

  private moveFrom(start: Float64Array, moves: Float64Array, length: number): void {
    const { tangents } = this.model;
    for (let v = 0; v < this.masses.length; v++) {
      const s = length * moves[2 * v];
      const t = length * moves[2 * v + 1];
      placeOnSphere(
        this.mesh.positions,
        v,
        start[3 * v] + s * tangents[6 * v] + t * tangents[6 * v + 3],
        start[3 * v + 1] + s * tangents[6 * v + 1] + t * tangents[6 * v + 4],
        start[3 * v + 2] + s * tangents[6 * v + 2] + t * tangents[6 * v + 5],
      );
    }
  }
}
