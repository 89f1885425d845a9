import type { Joined } from './display.js';

const CELLS = 48;
const HALF_WIDTH = 1.3;
const CELL = (2 * HALF_WIDTH) / CELLS;
/** In cells: how far off the surface the density is read. */
const PROBE = 2.4;
const BLUR = [1, 4, 6, 4, 1].map((weight) => weight / 16);
/** The density at that distance from a flat sheet, and that at which a place counts as wholly enclosed. */
const [FLAT, ENCLOSED] = [0.04, 0.5];
const LEAST_OPENNESS = 0.35;
const STRIDES = [1, CELLS, CELLS * CELLS];

/**
 * Soft shading for hollows, with no rays: the surface's area is spread over a grid and blurred, and a place is the
 * darker the more area lies just in front of it.
 */
export class Occlusion {
  private readonly positions: Float64Array;
  private density = new Float32Array(CELLS ** 3);
  private readonly point = new Float64Array(3);

  /** Each face's normal is twice as long as the face is large. */
  constructor({ triangles, positions }: Joined, normals: Float64Array) {
    this.positions = positions;
    for (let h = 0; h < triangles.length; h += 3) {
      const area = Math.sqrt(normals[h] ** 2 + normals[h + 1] ** 2 + normals[h + 2] ** 2) / (2 * CELL * CELL);
      for (let k = 0; k < 3; k++) {
        this.point[k] =
          (positions[3 * triangles[h] + k] +
            positions[3 * triangles[h + 1] + k] +
            positions[3 * triangles[h + 2] + k]) /
          3;
      }
      // A triangle that spans many cells would leave a blot at its middle.
      this.touch(Math.min(area, 1));
    }
    for (const stride of STRIDES) this.blur(stride);
  }

  /** From 0 to 1, at a vertex with the unit normal `normals[row]`. */
  openness(vertex: number, normals: Float64Array, row: number): number {
    for (let k = 0; k < 3; k++) this.point[k] = this.positions[3 * vertex + k] + PROBE * CELL * normals[3 * row + k];
    const enclosure = Math.max(0, Math.min(1, (this.touch(0) - FLAT) / (ENCLOSED - FLAT)));
    return 1 - (1 - LEAST_OPENNESS) * enclosure;
  }

  /** Adds an amount to the eight cells around `point`, and returns the density there. */
  private touch(amount: number): number {
    const { density, point } = this;
    const x = (point[0] + HALF_WIDTH) / CELL;
    const y = (point[1] + HALF_WIDTH) / CELL;
    const z = (point[2] + HALF_WIDTH) / CELL;
    const first = (x | 0) + CELLS * ((y | 0) + CELLS * (z | 0));
    let sum = 0;
    for (let n = 0; n < 8; n++) {
      const cell = first + (n & 1) + CELLS * (((n >> 1) & 1) + CELLS * (n >> 2));
      const weight = share(x, n & 1) * share(y, n & 2) * share(z, n & 4);
      sum += weight * (density[cell] += weight * amount);
    }
    return sum;
  }

  private blur(stride: number): void {
    const { density } = this;
    this.density = new Float32Array(density.length);
    for (let cell = 2 * stride; cell < density.length - 2 * stride; cell++) {
      if (density[cell] > 0)
        for (let i = 0; i < BLUR.length; i++) this.density[cell + (i - 2) * stride] += BLUR[i] * density[cell];
    }
  }
}

function share(place: number, isUpper: number): number {
  return isUpper ? place - (place | 0) : 1 - place + (place | 0);
}
