const SIZE = 2048;
/** Samples lie off the texels' centres, where the edges of a grid-aligned layout would run right through them. */
const SAMPLE_U = 0.5317;
const SAMPLE_V = 0.4729;

interface Square {
  u: number;
  v: number;
  side: number;
}

/** Counts the texels of a square that triangles cover once and more than once. */
export class Coverage {
  private readonly layers = new Uint8Array(SIZE * SIZE);
  private readonly uvs: Float64Array;
  private readonly square: Square;
  /** The present triangle's corners, in texels. */
  private readonly points = new Float64Array(6);
  private covered = 0;
  private coveredTwice = 0;

  constructor(uvs: Float64Array, square: Square) {
    this.uvs = uvs;
    this.square = square;
  }

  overlap(): number {
    return this.coveredTwice / Math.max(1, this.covered);
  }

  /** Rows and spans are half-open, and an edge is always walked upwards, so neighbours never share a sample. */
  add(a: number, b: number, c: number): void {
    const { points } = this;
    this.place(0, a);
    this.place(1, b);
    this.place(2, c);
    const lower = points[1] < points[3] ? 0 : 1;
    const upper = 1 - lower;
    const bottom = points[5] < points[2 * lower + 1] ? 2 : lower;
    const top = points[5] > points[2 * upper + 1] ? 2 : upper;
    const middle = 3 - bottom - top;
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

  private place(point: number, corner: number): void {
    const { uvs, square } = this;
    this.points[2 * point] = ((uvs[2 * corner] - square.u) / square.side) * SIZE - SAMPLE_U;
    this.points[2 * point + 1] = ((uvs[2 * corner + 1] - square.v) / square.side) * SIZE - SAMPLE_V;
  }

  private crossing(from: number, to: number, row: number): number {
    const points = this.points;
    const share = (row - points[2 * from + 1]) / (points[2 * to + 1] - points[2 * from + 1]);
    return points[2 * from] + share * (points[2 * to] - points[2 * from]);
  }
}
