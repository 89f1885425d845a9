import type { SymmetricMatrix } from '../../linalg/sparse.js';
import type { Patch } from './patch.js';

/** The weight of keeping a triangle's size, against keeping its angles. Without it, folds would shrink to points. */
const SIZE_WEIGHT = 0.1;
/** Keeps the matrix definite where no vertex of the patch is held. */
const DAMPING = 1e-10;
/** The pairs among a triangle's six unknowns. */
const PAIRS = 15;

/** A smooth, positive stand-in for the determinant, which tends to max(0, det) as the softness goes to 0. */
export function softened(det: number, softness: number): number {
  const root = Math.sqrt(softness * softness + det * det);
  return det > 0 ? (det + root) / 2 : (softness * softness) / (2 * (root - det));
}

/**
 * The energy of Garanzha et al., "Foldover-free maps in 50 lines of code": (|J|²/2 + SIZE_WEIGHT (det² + 1)) over the
 * softened determinant. It is least for a rotation, and walls off the folds as the softness goes to 0.
 */
export class Barrier {
  softness = 0;
  /** As of the last call of `energy`. */
  leastDet = 0;
  readonly hessian: SymmetricMatrix;
  private readonly patch: Patch;
  private readonly jacobian = new Float64Array(4);

  constructor(patch: Patch) {
    this.patch = patch;
    const rows = new Int32Array(PAIRS * patch.faces.length);
    const columns = new Int32Array(rows.length);
    for (let t = 0, at = 0; t < patch.faces.length; t++) {
      for (let i = 0; i < 6; i++) {
        for (let j = 0; j < i; j++, at++) {
          rows[at] = this.unknown(t, i);
          columns[at] = this.unknown(t, j);
        }
      }
    }
    const size = 2 * patch.vertices.length;
    this.hessian = { size, rows, columns, diagonal: new Float64Array(size), values: new Float64Array(rows.length) };
  }

  energy(moves: Float64Array): number {
    const { weights } = this.patch;
    let energy = 0;
    this.leastDet = Infinity;
    for (let t = 0; t < weights.length; t++) {
      const det = this.loadJacobian(t, moves);
      energy += (weights[t] * this.numerator(det)) / softened(det, this.softness);
      if (det < this.leastDet) this.leastDet = det;
    }
    return energy;
  }

  /** Returns the gradient and fills `hessian`. With det and its softening taken as linear, the energy is convex. */
  linearize(moves: Float64Array): Float64Array {
    const { weights, hats } = this.patch;
    const { diagonal, values } = this.hessian;
    const J = this.jacobian;
    const gradient = new Float64Array(moves.length);
    const [normSlopes, detSlopes] = [new Float64Array(6), new Float64Array(6)];
    diagonal.fill(0);
    for (let t = 0, at = 0; t < weights.length; t++) {
      const det = this.loadJacobian(t, moves);
      const numerator = this.numerator(det);
      const scale = weights[t] / softened(det, this.softness);
      const logSlope = 1 / Math.sqrt(this.softness ** 2 + det * det);
      const byDet = 2 * SIZE_WEIGHT * det - numerator * logSlope;
      const byDetTwice = 2 * SIZE_WEIGHT * (1 - 2 * det * logSlope) + 2 * numerator * logSlope ** 2;
      for (let i = 0; i < 6; i++) {
        const x = hats[6 * t + (i & 6)];
        const y = hats[6 * t + (i & 6) + 1];
        normSlopes[i] = i & 1 ? J[2] * x + J[3] * y : J[0] * x + J[1] * y;
        detSlopes[i] = i & 1 ? J[0] * y - J[1] * x : J[3] * x - J[2] * y;
        const unknown = this.unknown(t, i);
        if (unknown >= 0) gradient[unknown] += scale * (normSlopes[i] + byDet * detSlopes[i]);
        for (let j = 0; j <= i; j++) {
          const byNorm = (i ^ j) & 1 ? 0 : x * hats[6 * t + (j & 6)] + y * hats[6 * t + (j & 6) + 1];
          const mixed = logSlope * (normSlopes[i] * detSlopes[j] + detSlopes[i] * normSlopes[j]);
          const entry = scale * (byNorm - mixed + byDetTwice * detSlopes[i] * detSlopes[j]);
          if (j < i) values[at++] = entry;
          else if (unknown >= 0) diagonal[unknown] += (1 + DAMPING) * entry;
        }
      }
    }
    return gradient;
  }

  /** The patch's unknown for one of a triangle's six; negative where the corner stays put. */
  private unknown(triangle: number, local: number): number {
    return 2 * this.patch.corners[3 * triangle + (local >> 1)] + (local & 1);
  }

  private numerator(det: number): number {
    const J = this.jacobian;
    return (J[0] * J[0] + J[1] * J[1] + J[2] * J[2] + J[3] * J[3]) / 2 + SIZE_WEIGHT * (det * det + 1);
  }

  /** Returns its determinant. */
  private loadJacobian(triangle: number, moves: Float64Array): number {
    const { jacobians, corners, hats } = this.patch;
    const J = this.jacobian;
    for (let j = 0; j < 4; j++) J[j] = jacobians[4 * triangle + j];
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const at = 2 * corners[corner];
      if (at < 0) continue;
      J[0] += moves[at] * hats[2 * corner];
      J[1] += moves[at] * hats[2 * corner + 1];
      J[2] += moves[at + 1] * hats[2 * corner];
      J[3] += moves[at + 1] * hats[2 * corner + 1];
    }
    return J[0] * J[3] - J[1] * J[2];
  }
}
