import { seededRandom } from '../../../core/random.js';
import { faceArea } from '../../../mesh/metric.js';
import type { Piece } from '../../../mesh/piece.js';

/** The piece is looked at from both ends of this many axes, in depth maps this many cells wide. */
const AXES = 10;
const CELLS = 36;
const SAMPLES = 8000;
/** A point is seen if it lies within this many cells of the front. */
const DEPTH_TOLERANCE = 2;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The vertices in units of cells, inside the ball of diameter `CELLS` about the origin. */
function inCells(positions: Float64Array): Float32Array {
  const low = Float64Array.of(Infinity, Infinity, Infinity);
  const high = low.map((x) => -x);
  for (let at = 0; at < positions.length; at++) {
    low[at % 3] = Math.min(low[at % 3], positions[at]);
    high[at % 3] = Math.max(high[at % 3], positions[at]);
  }
  const scale = (CELLS - 2) / Math.hypot(...high.map((x, k) => x - low[k]));
  const points = new Float32Array(positions.length);
  for (let at = 0; at < points.length; at++) points[at] = (positions[at] - (low[at % 3] + high[at % 3]) / 2) * scale;
  return points;
}

/** Points spread evenly by area, so that large faces cast shadows too. */
function samplesOf({ triangles, lengths, area }: Piece, points: Float32Array): Float32Array {
  const samples = new Float32Array(3 * SAMPLES);
  const random = seededRandom(1);
  for (let h = 0, count = 0, due = 0.5; h < triangles.length; h += 3) {
    for (due += (SAMPLES * faceArea(lengths, h / 3)) / area; count + 1 <= Math.min(due, SAMPLES); count++) {
      const out = Math.sqrt(random());
      const across = out * random();
      for (let k = 0; k < 3; k++) {
        samples[3 * count + k] =
          (1 - out) * points[3 * triangles[h] + k] +
          (out - across) * points[3 * triangles[h + 1] + k] +
          across * points[3 * triangles[h + 2] + k];
      }
    }
  }
  return samples;
}

/** The nearest and farthest surface along one axis of a spiral over the hemisphere. */
class DepthMap {
  private readonly frame: Float64Array;
  private readonly fronts = new Float32Array(CELLS * CELLS).fill(-Infinity);
  private readonly backs = new Float32Array(CELLS * CELLS).fill(Infinity);

  constructor(axis: number, samples: Float32Array) {
    const z = (axis + 0.5) / AXES;
    const [radius, cos, sin] = [Math.sqrt(1 - z * z), Math.cos(axis * GOLDEN_ANGLE), Math.sin(axis * GOLDEN_ANGLE)];
    this.frame = Float64Array.of(-sin, cos, 0, -z * cos, -z * sin, radius, radius * cos, radius * sin, z);
    for (let at = 0; at < samples.length; at += 3) {
      const cell = this.cellOf(samples, at);
      const depth = this.along(6, samples, at);
      if (depth > this.fronts[cell]) this.fronts[cell] = depth;
      if (depth < this.backs[cell]) this.backs[cell] = depth;
    }
  }

  isSeen(points: Float32Array, at: number): boolean {
    const cell = this.cellOf(points, at);
    const depth = this.along(6, points, at);
    return depth > this.fronts[cell] - DEPTH_TOLERANCE || depth < this.backs[cell] + DEPTH_TOLERANCE;
  }

  private along(row: number, points: Float32Array, at: number): number {
    const { frame } = this;
    return frame[row] * points[at] + frame[row + 1] * points[at + 1] + frame[row + 2] * points[at + 2];
  }

  private cellOf(points: Float32Array, at: number): number {
    return ((this.along(0, points, at) + CELLS / 2) | 0) * CELLS + ((this.along(3, points, at) + CELLS / 2) | 0);
  }
}

/** For each vertex, the share of the axes along which the piece hides it both ways: 0 on a bump, 1 in a cave. */
export function shelterOf(piece: Piece): Float32Array {
  const points = inCells(piece.positions);
  const samples = samplesOf(piece, points);
  const maps = Array.from({ length: AXES }, (_, axis) => new DepthMap(axis, samples));
  // The first vertex in a cell of space answers for all in it.
  const known = new Float32Array(CELLS ** 3).fill(-1);
  const shelter = new Float32Array(piece.vertexCount);
  for (let v = 0; v < shelter.length; v++) {
    let cell = 0;
    for (let k = 0; k < 3; k++) cell = cell * CELLS + ((points[3 * v + k] + CELLS / 2) | 0);
    if (known[cell] < 0) known[cell] = maps.filter((map) => !map.isSeen(points, 3 * v)).length / AXES;
    shelter[v] = known[cell];
  }
  return shelter;
}
