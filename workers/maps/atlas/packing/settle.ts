import type { Context } from '../../../core/context.js';
import { minimize, type Objective } from '../minimize.js';
import { PACK_STAGE, type Arrangement } from './arrange.js';
import { distanceField, type DistanceField } from './distance-field.js';
import type { Shape } from './shape.js';

/** The distance fields have this many cells along the square. Outlines are probed every few cells. */
const CELLS = 256;
const PROBE_CELLS = 3;
/** Probes are tested in runs of this many, and a run that is far from a shape is skipped whole. */
const RUN = 8;

interface Body {
  field: DistanceField;
  /** x, y of points along the outline. */
  probes: Float64Array;
  /** x, y and radius of a circle around each run of probes. */
  runs: Float64Array;
  radius: number;
  /** How far a unit of the body's third unknown turns it: 0 holds it square. */
  turning: number;
}

function probesOf({ segments }: Shape, spacing: number): Float64Array {
  const probes: number[] = [];
  for (let at = 0; at < segments.length; at += 4) {
    const dx = segments[at + 2] - segments[at];
    const dy = segments[at + 3] - segments[at + 1];
    const steps = Math.ceil(Math.hypot(dx, dy) / spacing) || 1;
    for (let i = 0; i < steps; i++) probes.push(segments[at] + (dx * i) / steps, segments[at + 1] + (dy * i) / steps);
  }
  return Float64Array.from(probes);
}

function runsOf(probes: Float64Array): Float64Array {
  const runs: number[] = [];
  for (let first = 0; first < probes.length; first += 2 * RUN) {
    const end = Math.min(probes.length, first + 2 * RUN);
    const x = (probes[first] + probes[end - 2]) / 2;
    const y = (probes[first + 1] + probes[end - 1]) / 2;
    let radius = 0;
    for (let at = first; at < end; at += 2) radius = Math.max(radius, Math.hypot(probes[at] - x, probes[at + 1] - y));
    runs.push(x, y, radius);
  }
  return Float64Array.from(runs);
}

/**
 * Shapes as rigid bodies in a square press. The energy is the pressure times the square's side, plus the squared depth
 * of every probe in another body or in a wall. The unknowns are x, y and the turn of each body, and last the half side.
 */
export class Press implements Objective {
  readonly firstStep = 0.05;
  private readonly bodies: Body[];
  private readonly cell: number;
  private readonly context: Context;
  private pressure = 0;
  private gap = 0;
  private angles: number[] = [];
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  /** `side` and `gap` are about those that will be asked for. */
  constructor(shapes: Shape[], sizes: { side: number; gap: number }, context: Context) {
    const cell = (this.cell = sizes.side / CELLS);
    this.context = context;
    this.bodies = shapes.map((shape) => {
      const probes = probesOf(shape, PROBE_CELLS * cell);
      const field = distanceField(shape, cell, 2 * sizes.gap + 2 * cell);
      const turning = shape.isBoxy ? 0 : 1.5 / Math.max(cell, shape.radius);
      return { field, probes, runs: runsOf(probes), radius: shape.radius, turning };
    });
    this.cosines = new Float64Array(shapes.length);
    this.sines = new Float64Array(shapes.length);
  }

  /** Bodies keep about `gap` apart and half of it from the walls, the more exactly the lower the last pressure. */
  squeeze({ poses, side }: Arrangement, gap: number, pressures: number[]): Arrangement {
    this.gap = gap;
    this.angles = poses.map(({ angle }) => angle);
    const state = Float64Array.from([...poses.flatMap(({ x, y }) => [x - side / 2, y - side / 2, 0]), side / 2]);
    for (const pressure of pressures) {
      this.context.progress(PACK_STAGE);
      this.pressure = pressure * side;
      minimize(this, state, 60, 1e-6 * this.pressure * side);
    }
    const half = state[state.length - 1];
    const settled = this.bodies.map(({ turning }, i) => ({
      x: state[3 * i] + half,
      y: state[3 * i + 1] + half,
      angle: this.angles[i] + turning * state[3 * i + 2],
    }));
    return { poses: settled, side: 2 * half };
  }

  /** The walls touch many bodies, so they are stiffer than any one of them. */
  precondition(vector: Float64Array): void {
    vector[vector.length - 1] /= 4;
  }

  evaluate(state: Float64Array, gradient: Float64Array): number {
    const { bodies } = this;
    gradient.fill(0);
    for (let i = 0; i < bodies.length; i++) {
      const angle = this.angles[i] + bodies[i].turning * state[3 * i + 2];
      this.cosines[i] = Math.cos(angle);
      this.sines[i] = Math.sin(angle);
    }
    let energy = this.pressure * state[state.length - 1];
    gradient[state.length - 1] = this.pressure;
    for (let i = 0; i < bodies.length; i++) {
      energy += this.againstWalls(i, state, gradient);
      for (let j = 0; j < i; j++) {
        const reach = bodies[i].radius + bodies[j].radius + this.gap;
        if ((state[3 * i] - state[3 * j]) ** 2 + (state[3 * i + 1] - state[3 * j + 1]) ** 2 > reach * reach) continue;
        energy += this.against(i, j, state, gradient) + this.against(j, i, state, gradient);
      }
    }
    return energy;
  }

  private againstWalls(i: number, state: Float64Array, gradient: Float64Array): number {
    const { probes, runs, turning } = this.bodies[i];
    const cos = this.cosines[i];
    const sin = this.sines[i];
    const x = state[3 * i];
    const y = state[3 * i + 1];
    const wall = state[state.length - 1] - this.gap / 2;
    let energy = 0;
    for (let run = 0; 3 * run < runs.length; run++) {
      const runX = x + cos * runs[3 * run] - sin * runs[3 * run + 1];
      const runY = y + sin * runs[3 * run] + cos * runs[3 * run + 1];
      if (Math.max(Math.abs(runX), Math.abs(runY)) + runs[3 * run + 2] < wall) continue;
      for (let at = 2 * RUN * run; at < Math.min(probes.length, 2 * RUN * (run + 1)); at += 2) {
        const armX = cos * probes[at] - sin * probes[at + 1];
        const armY = sin * probes[at] + cos * probes[at + 1];
        const outX = x + armX - Math.max(-wall, Math.min(wall, x + armX));
        const outY = y + armY - Math.max(-wall, Math.min(wall, y + armY));
        energy += outX * outX + outY * outY;
        gradient[3 * i] += 2 * outX;
        gradient[3 * i + 1] += 2 * outY;
        gradient[3 * i + 2] += 2 * turning * (armX * outY - armY * outX);
        gradient[state.length - 1] -= 2 * (Math.abs(outX) + Math.abs(outY));
      }
    }
    return energy;
  }

  /** Body i's probes in body j's field. The work is done in j's frame, in cells. */
  private against(i: number, j: number, state: Float64Array, gradient: Float64Array): number {
    const { cell, gap, cosines, sines } = this;
    const { probes, runs } = this.bodies[i];
    const { left, bottom, width, height, distances } = this.bodies[j].field;
    const cos = (cosines[i] * cosines[j] + sines[i] * sines[j]) / cell;
    const sin = (sines[i] * cosines[j] - cosines[i] * sines[j]) / cell;
    const dx = state[3 * i] - state[3 * j];
    const dy = state[3 * i + 1] - state[3 * j + 1];
    const originX = (cosines[j] * dx + sines[j] * dy - left) / cell;
    const originY = (cosines[j] * dy - sines[j] * dx - bottom) / cell;
    let energy = 0;
    let forceX = 0;
    let forceY = 0;
    let torque = 0;
    for (let run = 0; 3 * run < runs.length; run++) {
      const runX = originX + cos * runs[3 * run] - sin * runs[3 * run + 1];
      const runY = originY + sin * runs[3 * run] + cos * runs[3 * run + 1];
      const nearX = Math.max(0, Math.min(width - 1, runX + 0.5)) | 0;
      const nearY = Math.max(0, Math.min(height - 1, runY + 0.5)) | 0;
      const reach = runs[3 * run + 2] + gap + cell;
      const near = distances[nearY * width + nearX];
      if (near > 0 && near * near + ((runX - nearX) ** 2 + (runY - nearY) ** 2) * cell * cell > reach * reach) continue;
      for (let at = 2 * RUN * run; at < Math.min(probes.length, 2 * RUN * (run + 1)); at += 2) {
        const armX = cos * probes[at] - sin * probes[at + 1];
        const armY = sin * probes[at] + cos * probes[at + 1];
        const x = originX + armX;
        const y = originY + armY;
        if (!(x > 0 && y > 0 && x < width - 1 && y < height - 1)) continue;
        const corner = (y | 0) * width + (x | 0);
        const s = x - (x | 0);
        const t = y - (y | 0);
        const lowSlope = distances[corner + 1] - distances[corner];
        const highSlope = distances[corner + width + 1] - distances[corner + width];
        const low = distances[corner] + s * lowSlope;
        const slopeY = distances[corner + width] + s * highSlope - low;
        const depth = gap - (low + t * slopeY);
        if (depth <= 0) continue;
        const slopeX = lowSlope + t * (highSlope - lowSlope);
        energy += depth * depth;
        forceX -= depth * slopeX;
        forceY -= depth * slopeY;
        torque -= depth * (armX * slopeY - armY * slopeX);
      }
    }
    const pullX = (2 * (cosines[j] * forceX - sines[j] * forceY)) / cell;
    const pullY = (2 * (sines[j] * forceX + cosines[j] * forceY)) / cell;
    gradient[3 * i] += pullX;
    gradient[3 * i + 1] += pullY;
    gradient[3 * i + 2] += 2 * torque * this.bodies[i].turning;
    gradient[3 * j] -= pullX;
    gradient[3 * j + 1] -= pullY;
    gradient[3 * j + 2] -= (2 * torque + dx * pullY - dy * pullX) * this.bodies[j].turning;
    return energy;
  }
}
