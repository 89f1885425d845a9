import { FLOOR, SHAPE_SIZE, type SphereMesh } from './energy.js';
import { placeOnSphere, setTangents } from './tangents.js';

/** Going a little past the best place spreads a change faster over the mesh. */
const OVERSHOOT = 1.3;
const HALVINGS = 12;
/** A triangle of the star: its other two corners q and r, then the weights of pq and pr, and the part that p leaves. */
const RECORD = 9;

/**
 * The triangles around one vertex p, while all else stands still. In p their energy is a sum of convex quadratics over
 * linear volumes, so it is convex, and Newton's method finds its least value in a step or two.
 */
export class Star {
  private readonly mesh: SphereMesh;
  private readonly twins: Int32Array;
  private readonly tangents = new Float64Array(6);
  private records = new Float64Array(16 * RECORD);
  private end = 0;
  private vertex = 0;

  constructor(mesh: SphereMesh, twins: Int32Array) {
    this.mesh = mesh;
    this.twins = twins;
  }

  /** Turns to the vertex at the tail of the halfedge. */
  gather(first: number): void {
    const { triangles, positions, shapes } = this.mesh;
    this.vertex = triangles[first];
    let at = 0;
    let h = first;
    do {
      if (at === this.records.length) this.records = Float64Array.from([...this.records, ...this.records]);
      const records = this.records;
      const face = (h / 3) | 0;
      const corner = h - 3 * face;
      const after = corner === 2 ? 0 : corner + 1;
      const before = 3 - corner - after;
      const q = 3 * triangles[3 * face + after];
      const r = 3 * triangles[3 * face + before];
      const x = (records[at] = positions[q]) - (records[at + 3] = positions[r]);
      const y = (records[at + 1] = positions[q + 1]) - (records[at + 4] = positions[r + 1]);
      const z = (records[at + 2] = positions[q + 2]) - (records[at + 5] = positions[r + 2]);
      const shape = SHAPE_SIZE * face;
      records[at + 6] = shapes[shape + corner];
      records[at + 7] = shapes[shape + before];
      records[at + 8] = shapes[shape + after] * (x * x + y * y + z * z) + shapes[shape + FLOOR];
      at += RECORD;
      h = this.twins[3 * face + before];
    } while (h !== first);
    this.end = at;
  }

  /** Moves the vertex onto the ray through (x, y, z), and returns the star's energy there: infinite where it folds. */
  moveTo(x: number, y: number, z: number): number {
    const { records, vertex } = this;
    const { positions } = this.mesh;
    placeOnSphere(positions, vertex, x, y, z);
    const px = positions[3 * vertex];
    const py = positions[3 * vertex + 1];
    const pz = positions[3 * vertex + 2];
    let energy = 0;
    for (let at = 0; at < this.end; at += RECORD) {
      const ux = records[at] - px;
      const uy = records[at + 1] - py;
      const uz = records[at + 2] - pz;
      const wx = records[at + 3] - px;
      const wy = records[at + 4] - py;
      const wz = records[at + 5] - pz;
      const size = px * (uy * wz - uz * wy) + py * (uz * wx - ux * wz) + pz * (ux * wy - uy * wx);
      if (!(size > 0)) return Infinity;
      const spokes = records[at + 6] * (ux * ux + uy * uy + uz * uz) + records[at + 7] * (wx * wx + wy * wy + wz * wz);
      energy += (spokes + records[at + 8]) / size;
    }
    return energy;
  }

  /** Moves the vertex to the mean of its neighbours under the star's weights, and returns the energy there. */
  moveToMean(): number {
    const { records } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let at = 0; at < this.end; at += RECORD) {
      x += records[at + 6] * records[at] + records[at + 7] * records[at + 3];
      y += records[at + 6] * records[at + 1] + records[at + 7] * records[at + 4];
      z += records[at + 6] * records[at + 2] + records[at + 7] * records[at + 5];
    }
    return this.moveTo(x, y, z);
  }

  /** One Newton step, halved until the energy falls. Returns the fall. */
  relax(): number {
    const { records, tangents: t, vertex } = this;
    const { positions } = this.mesh;
    const px = positions[3 * vertex];
    const py = positions[3 * vertex + 1];
    const pz = positions[3 * vertex + 2];
    setTangents(t, 0, px, py, pz);
    let before = 0;
    let gx = 0;
    let gy = 0;
    let hxx = 0;
    let hxy = 0;
    let hyy = 0;
    // The spokes u and w in the frame of the two tangents and p. Each triangle's w is the next one's u.
    let ux = (records[0] - px) * t[0] + (records[1] - py) * t[1] + (records[2] - pz) * t[2];
    let uy = (records[0] - px) * t[3] + (records[1] - py) * t[4] + (records[2] - pz) * t[5];
    let uz = (records[0] - px) * px + (records[1] - py) * py + (records[2] - pz) * pz;
    for (let at = 0; at < this.end; at += RECORD) {
      const dx = records[at + 3] - px;
      const dy = records[at + 4] - py;
      const dz = records[at + 5] - pz;
      const wx = dx * t[0] + dy * t[1] + dz * t[2];
      const wy = dx * t[3] + dy * t[4] + dz * t[5];
      const wz = dx * px + dy * py + dz * pz;
      const ku = records[at + 6];
      const kw = records[at + 7];
      const overSize = 1 / (ux * wy - uy * wx);
      const energy =
        (ku * (ux * ux + uy * uy + uz * uz) + kw * (dx * dx + dy * dy + dz * dz) + records[at + 8]) * overSize;
      // The gradients of the volume's logarithm, and of the triangle's energy.
      const vx = (uy * (1 + wz) - wy * (1 + uz)) * overSize;
      const vy = (wx * (1 + uz) - ux * (1 + wz)) * overSize;
      const ex = -2 * (ku * ux + kw * wx) * overSize - energy * vx;
      const ey = -2 * (ku * uy + kw * wy) * overSize - energy * vy;
      const spring = 2 * (ku + kw) * overSize;
      before += energy;
      gx += ex;
      gy += ey;
      hxx += spring - 2 * ex * vx;
      hxy -= ex * vy + ey * vx;
      hyy += spring - 2 * ey * vy;
      ux = wx;
      uy = wy;
      uz = wz;
    }
    const determinant = hxx * hyy - hxy * hxy;
    let a = (OVERSHOOT * (hxy * gy - hyy * gx)) / determinant;
    let b = (OVERSHOOT * (hxy * gx - hxx * gy)) / determinant;
    for (let halving = 0; halving < HALVINGS && -(a * gx + b * gy) > 1e-12 * before; halving++, a /= 2, b /= 2) {
      const after = this.moveTo(px + a * t[0] + b * t[3], py + a * t[1] + b * t[4], pz + a * t[2] + b * t[5]);
      if (after < before) return before - after;
    }
    positions[3 * vertex] = px;
    positions[3 * vertex + 1] = py;
    positions[3 * vertex + 2] = pz;
    return 0;
  }
}
