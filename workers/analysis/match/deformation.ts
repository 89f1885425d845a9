import type { Context } from '../../core/context.js';
import { factorize, type CholeskyFactor } from '../../linalg/cholesky.js';
import type { SymmetricMatrix } from '../../linalg/sparse.js';
import { roundToRotation } from '../../linalg/three-dimensions.js';
import { laplacian } from '../../mesh/laplacian.js';
import { cotanWeights } from '../../mesh/metric.js';
import type { Shape } from './shape.js';

/** Each halfedge's cotangent weight is kept between these, so that the energy is positive and needles do not lock. */
const [LEAST_WEIGHT, MOST_WEIGHT] = [0.02, 20];

/**
 * Sorkine and Alexa's as-rigid-as-possible deformation. With rest positions p, it lowers
 *
 *     Σ w |x_i - x_j - R_i (p_i - p_j)|²  +  Σ grip_i |x_i - target_i|²
 *
 * in the positions x and the rotations R by turns. Where the grip is 0, the surface follows its neighbours rigidly.
 */
export class Deformation {
  readonly positions: Float64Array;
  /** Nine numbers for each vertex. */
  readonly rotations: Float64Array;
  private readonly rest: Shape;
  private readonly springs: SymmetricMatrix;
  private readonly context: Context;
  private grips: Float64Array = new Float64Array(0);
  private factor: CholeskyFactor | undefined;

  constructor(rest: Shape, context: Context) {
    const weights = cotanWeights(rest).map((weight) =>
      weight > LEAST_WEIGHT ? Math.min(weight, MOST_WEIGHT) : LEAST_WEIGHT,
    );
    this.rest = rest;
    this.context = context;
    this.springs = laplacian(rest, weights);
    this.positions = rest.positions.slice();
    this.rotations = new Float64Array(9 * rest.vertexCount);
  }

  /** Sets how firmly each vertex is drawn to its target. Some grip must be above 0. */
  grip(grips: Float64Array): void {
    const matrix = { ...this.springs, diagonal: this.springs.diagonal.map((entry, v) => entry + grips[v]) };
    this.grips = grips;
    if (this.factor) this.factor.refactor(matrix);
    else this.factor = factorize(matrix, this.context);
  }

  /** The best positions for the present rotations. */
  moveTowards(targets: Float64Array): void {
    const { positions: x, rotations, grips } = this;
    const { rows, columns, values } = this.springs;
    const p = this.rest.positions;
    for (let at = 0; at < x.length; at++) x[at] = grips[(at / 3) | 0] * targets[at];
    for (let edge = 0; edge < values.length; edge++) {
      const i = 3 * rows[edge];
      const j = 3 * columns[edge];
      if (i < 0) continue;
      for (let k = 0; k < 3; k++) {
        let turned = 0;
        for (let l = 0; l < 3; l++) {
          turned += (rotations[3 * (i + k) + l] + rotations[3 * (j + k) + l]) * (p[i + l] - p[j + l]);
        }
        x[i + k] -= (values[edge] * turned) / 2;
        x[j + k] += (values[edge] * turned) / 2;
      }
    }
    this.factor?.solve(x, 3);
  }

  /** The best rotations for the present positions. Where normals are given, the rotations also aim at those. */
  fitRotations(normals?: Float64Array): void {
    const { positions: x, rotations } = this;
    const { rows, columns, values } = this.springs;
    const p = this.rest.positions;
    rotations.fill(0);
    for (let edge = 0; edge < values.length; edge++) {
      const i = 3 * rows[edge];
      const j = 3 * columns[edge];
      if (i < 0) continue;
      for (let k = 0; k < 3; k++) {
        const moved = values[edge] * (x[j + k] - x[i + k]);
        for (let l = 0; l < 3; l++) {
          const product = moved * (p[i + l] - p[j + l]);
          rotations[3 * (i + k) + l] += product;
          rotations[3 * (j + k) + l] += product;
        }
      }
    }
    if (normals) this.addNormals(normals);
    this.roundRotations();
  }

  /** Blurs the rotations where the surface is gripped, and carries them on to where it is not. */
  spreadRotations(): void {
    const { rotations, grips } = this;
    for (let at = 0; at < rotations.length; at++) rotations[at] *= grips[(at / 9) | 0];
    this.factor?.solve(rotations, 9);
    this.roundRotations();
  }

  /** The first sum: about the mean squared strain, since the area is 1. */
  strain(): number {
    const { positions: x, rotations } = this;
    const { rows, columns, values } = this.springs;
    const p = this.rest.positions;
    let sum = 0;
    for (let edge = 0; edge < values.length; edge++) {
      const i = 3 * rows[edge];
      const j = 3 * columns[edge];
      if (i < 0) continue;
      for (let k = 0; k < 3; k++) {
        let miss = x[i + k] - x[j + k];
        for (let l = 0; l < 3; l++) miss -= rotations[3 * (i + k) + l] * (p[i + l] - p[j + l]);
        sum -= values[edge] * miss * miss;
      }
    }
    return sum;
  }

  /** A normal counts as much as all of its vertex's edges. */
  private addNormals(normals: Float64Array): void {
    const { rotations } = this;
    for (let at = 0; at < normals.length; at += 3) {
      let size = 0;
      for (let k = 0; k < 9; k++) size += rotations[3 * at + k] ** 2;
      for (let k = 0; k < 9; k++) {
        rotations[3 * at + k] += Math.sqrt(size) * normals[at + ((k / 3) | 0)] * this.rest.normals[at + (k % 3)];
      }
    }
  }

  private roundRotations(): void {
    const { rotations } = this;
    const matrix = new Float64Array(9);
    for (let at = 0; at < rotations.length; at += 9) {
      for (let k = 0; k < 9; k++) matrix[k] = rotations[at + k];
      roundToRotation(matrix);
      for (let k = 0; k < 9; k++) rotations[at + k] = matrix[k];
    }
  }
}
