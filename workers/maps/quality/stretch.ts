const RATIO_CAP = 10;
const SLIVER = 1e-12;

/** A triangle's shape: the Gram matrix of its sides from the first corner, and its area. Reused in loops. */
export class TriangleShape {
  pp = 0;
  pq = 0;
  qq = 0;
  /** Signed in the plane. */
  area = 0;
  /** In space, a · ((b - a) x (c - a)): positive where the triangle faces away from the origin. */
  volume = 0;

  setInSpace(points: Float64Array, a: number, b: number, c: number): void {
    const x = points[3 * a];
    const y = points[3 * a + 1];
    const z = points[3 * a + 2];
    const px = points[3 * b] - x;
    const py = points[3 * b + 1] - y;
    const pz = points[3 * b + 2] - z;
    const qx = points[3 * c] - x;
    const qy = points[3 * c + 1] - y;
    const qz = points[3 * c + 2] - z;
    const nx = py * qz - pz * qy;
    const ny = pz * qx - px * qz;
    const nz = px * qy - py * qx;
    this.pp = px * px + py * py + pz * pz;
    this.pq = px * qx + py * qy + pz * qz;
    this.qq = qx * qx + qy * qy + qz * qz;
    this.area = Math.sqrt(nx * nx + ny * ny + nz * nz) / 2;
    this.volume = x * nx + y * ny + z * nz;
  }

  setInPlane(points: Float64Array, a: number, b: number, c: number): void {
    const px = points[2 * b] - points[2 * a];
    const py = points[2 * b + 1] - points[2 * a + 1];
    const qx = points[2 * c] - points[2 * a];
    const qy = points[2 * c + 1] - points[2 * a + 1];
    this.pp = px * px + py * py;
    this.pq = px * qx + py * qy;
    this.qq = qx * qx + qy * qy;
    this.area = (px * qy - py * qx) / 2;
  }

  /** True where the area is lost in the rounding of the sides, so that distortion has no meaning. */
  isSliver(): boolean {
    return !(this.area > SLIVER * Math.max(this.pp, this.qq, this.pp + this.qq - 2 * this.pq));
  }
}

/** The ratio r of the singular values of the linear map between two triangles, from r + 1/r = |J|² / |det J|. */
export function stretchRatio(from: TriangleShape, to: TriangleShape): number {
  const mean = (from.qq * to.pp - 2 * from.pq * to.pq + from.pp * to.qq) / Math.abs(8 * from.area * to.area);
  return mean < RATIO_CAP ? Math.min(RATIO_CAP, mean + Math.sqrt(Math.max(0, mean * mean - 1))) : RATIO_CAP;
}
