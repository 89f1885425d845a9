const SIZE = 2048;
/** Samples lie off the texels' centres, where the edges of a grid-aligned layout would run right through them. */
const SAMPLE_U = 0.5317;
const SAMPLE_V = 0.4729;

/** Counts the texels of a square that triangles cover once and more than once. */
export class Coverage {
  private readonly layers = new Uint8Array(SIZE * SIZE);
  private readonly points: Float64Array;
  private covered = 0;
  private coveredTwice = 0;

  constructor(uvs: Float64Array, square: { u: number; v: number; side: number }) {
    this.points = new Float64Array(uvs.length);
    for (let i = 0; i < uvs.length; i += 2) {
      this.points[i] = ((uvs[i] - square.u) / square.side) * SIZE - SAMPLE_U;
      this.points[i + 1] = ((uvs[i + 1] - square.v) / square.side) * SIZE - SAMPLE_V;
    }
  }

  overlap(): number {
    return this.coveredTwice / Math.max(1, this.covered);
  }

  /** Rows and spans are half-open, and an edge is always walked upwards, so neighbours never share a sample. */
  add(a: number, b: number, c: number): void {
    const points = this.points;
    const lower = points[2 * a + 1] < points[2 * b + 1] ? a : b;
    const upper = a + b - lower;
    const bottom = points[2 * c + 1] < points[2 * lower + 1] ? c : lower;
    const top = points[2 * c + 1] > points[2 * upper + 1] ? c : upper;
    const middle = a + b + c - bottom - top;
    const lastRow = Math.min(SIZE, points[2 * top + 1]);
    for (let row = Math.max(0, Math.ceil(points[2 * bottom + 1])); row < lastRow; row++) {
      const long = this.crossing(bottom, top, row);
      const short = row < points[2 * middle + 1] ? this.crossing(bottom, middle, row) : this.crossing(middle, top, row);
      const end = row * SIZE + Math.min(SIZE, Math.ceil(Math.max(long, short)));
      for (let texel = row * SIZE + Math.max(0, Math.ceil(Math.min(long, short))); texel < end; texel++) {
        if (this.layers[texel] === 2) continue;
        if (this.layers[texel]++ === 0) this.covered++;
        else this.coveredTwice++;
      }
    }
  }

  private crossing(from: number, to: number, row: number): number {
    const points = this.points;
    const share = (row - points[2 * from + 1]) / (points[2 * to + 1] - points[2 * from + 1]);
    return points[2 * from] + share * (points[2 * to] - points[2 * from]);
  }
}
