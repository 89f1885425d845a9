import type { SymmetricMatrix } from '../../linalg/sparse.js';
import { next } from '../../mesh/surface.js';
import { faceEnergy, SHAPE_SIZE, FLOOR, squaredSides, volume, WEIGHT, type SphereMesh } from './energy.js';
import { setTangents } from './tangents.js';

/** How much stiffer a triangle is against a change of volume, for each unit of its squared sides. */
const BULGE = 0.2;

/**
 * The energy's gradient, and a Hessian that is never negative. Vertex v has the unknowns 2v and 2v + 1: its moves
 * along its two tangents.
 *
 * A triangle's energy is (1 + |μ|²) / (1 - |μ|²) in its Beltrami coefficient μ, plus a floor term over its volume.
 * Both are convex, so taking μ and the volume as linear in the moves (Gauss-Newton) gives a sum of squares. That
 * lets a triangle turn and grow freely, which holds only while it is nearly conformal: so two more squares resist
 * turning and growing, in proportion to its excess energy.
 */
export class Linearization {
  readonly hessian: SymmetricMatrix;
  readonly gradient: Float64Array;
  /** Six numbers for each vertex. */
  readonly tangents: Float64Array;
  private readonly mesh: SphereMesh;
  /** Of one triangle: its tangent plane, and its sides there and on the source, as complex numbers. */
  private readonly plane = new Float64Array(6);
  private readonly imageSides = new Float64Array(6);
  private readonly sourceSides = new Float64Array(6);
  /** Of one triangle: six rows r of six entries, with Hessian Σ r r'. */
  private readonly squares = new Float64Array(36);

  constructor(mesh: SphereMesh) {
    const { triangles } = mesh;
    const vertexCount = mesh.positions.length / 3;
    // A 2 x 2 block for each halfedge, then the entry that joins each vertex's own two unknowns.
    const rows = new Int32Array(4 * triangles.length + vertexCount);
    const columns = new Int32Array(rows.length);
    for (let k = 0; k < 4 * triangles.length; k++) {
      rows[k] = 2 * triangles[k >> 2] + ((k >> 1) & 1);
      columns[k] = 2 * triangles[next(k >> 2)] + (k & 1);
    }
    for (let v = 0; v < vertexCount; v++) {
      rows[4 * triangles.length + v] = 2 * v;
      columns[4 * triangles.length + v] = 2 * v + 1;
    }
    const size = 2 * vertexCount;
    this.mesh = mesh;
    this.hessian = { size, rows, columns, diagonal: new Float64Array(size), values: new Float64Array(rows.length) };
    this.gradient = new Float64Array(size);
    this.tangents = new Float64Array(3 * size);
  }

  /** Brings everything up to the mesh's present positions. `caution` scales the resistance to turning and growing. */
  update(caution: number): void {
    const { positions, triangles, shapes } = this.mesh;
    for (let at = 0; at < positions.length; at += 3) {
      setTangents(this.tangents, 2 * at, positions[at], positions[at + 1], positions[at + 2]);
    }
    this.gradient.fill(0);
    this.hessian.diagonal.fill(0);
    this.hessian.values.fill(0);
    for (let face = 0; face < triangles.length / 3; face++) {
      const energy = faceEnergy(this.mesh, face);
      this.addGradient(face, energy);
      this.flatten(face);
      this.setAngleSquares(face, caution * Math.max(0, energy - shapes[SHAPE_SIZE * face + WEIGHT]));
      this.addSquares(face);
    }
  }

  /** The gradient of stretch / volume. It also sets the floor term's square, which needs the volume's gradient. */
  private addGradient(face: number, energy: number): void {
    const { triangles, positions, shapes } = this.mesh;
    const { tangents } = this;
    const [a, b, c] = [triangles[3 * face], triangles[3 * face + 1], triangles[3 * face + 2]];
    const size = volume(positions, a, b, c);
    // A large triangle also loses volume as its plane sinks towards the centre, which μ does not see.
    const bulge = energy * squaredSides(positions, a, b, c) * BULGE;
    const floorRoot = Math.sqrt((2 * shapes[SHAPE_SIZE * face + FLOOR]) / size + bulge) / size;
    for (let corner = 0; corner < 3; corner++) {
      const before = (corner + 2) % 3;
      const p = 3 * triangles[3 * face + corner];
      const q = 3 * triangles[next(3 * face + corner)];
      const r = 3 * triangles[3 * face + before];
      const dx = positions[r] - positions[q];
      const dy = positions[r + 1] - positions[q + 1];
      const dz = positions[r + 2] - positions[q + 2];
      for (let axis = 0; axis < 2; axis++) {
        const t = 2 * p + 3 * axis;
        const dSize =
          tangents[t] * (positions[q + 1] * dz - positions[q + 2] * dy) +
          tangents[t + 1] * (positions[q + 2] * dx - positions[q] * dz) +
          tangents[t + 2] * (positions[q] * dy - positions[q + 1] * dx);
        const dStretch =
          2 * shapes[SHAPE_SIZE * face + corner] * sideAlong(positions, q, p, tangents, t) +
          2 * shapes[SHAPE_SIZE * face + before] * sideAlong(positions, r, p, tangents, t);
        this.gradient[(2 * p) / 3 + axis] += (dStretch - energy * dSize) / size;
        this.squares[18 + 2 * corner + axis] = floorRoot * dSize;
      }
    }
  }

  /** Lays the triangle and its source in the complex plane, each as the sides opposite its three corners. */
  private flatten(face: number): void {
    const { triangles, positions, shapes } = this.mesh;
    const { plane, imageSides, sourceSides } = this;
    const a = 3 * triangles[3 * face];
    const b = 3 * triangles[3 * face + 1];
    const c = 3 * triangles[3 * face + 2];
    const x = positions[a] + positions[b] + positions[c];
    const y = positions[a + 1] + positions[b + 1] + positions[c + 1];
    const z = positions[a + 2] + positions[b + 2] + positions[c + 2];
    const length = Math.sqrt(x * x + y * y + z * z);
    setTangents(plane, 0, x / length, y / length, z / length);
    for (let axis = 0; axis < 2; axis++) {
      imageSides[2 + axis] = sideAlong(positions, c, a, plane, 3 * axis);
      imageSides[4 + axis] = sideAlong(positions, a, b, plane, 3 * axis);
    }
    // Corners at 0, cot A + cot B and cot A + i have the angles A and B.
    const at = SHAPE_SIZE * face;
    const cotA = (2 * shapes[at + 1]) / shapes[at + WEIGHT];
    const cotB = (2 * shapes[at + 2]) / shapes[at + WEIGHT];
    sourceSides[0] = -cotB;
    sourceSides[1] = 1;
    sourceSides[2] = -cotA;
    sourceSides[3] = -1;
    sourceSides[4] = cotA + cotB;
  }

  /** With corners z and source sides e, μ = Σ z e / Σ z ē, so that dμ = Σ dz (e - μ ē) / Σ z ē. */
  private setAngleSquares(face: number, resistance: number): void {
    const { triangles, shapes } = this.mesh;
    const { plane, tangents, squares, imageSides: z, sourceSides: e } = this;
    // With the first corner at 0, the second is z[4] + i z[5] and the third is -(z[2] + i z[3]).
    const [realReal, imagImag] = [z[4] * e[2] - z[2] * e[4], z[5] * e[3]];
    const [imagReal, realImag] = [z[5] * e[2] - z[3] * e[4], z[4] * e[3]];
    const [ax, ay] = [realReal + imagImag, imagReal - realImag];
    const [bx, by] = [realReal - imagImag, imagReal + realImag];
    const norm = ax * ax + ay * ay;
    const muX = (bx * ax + by * ay) / norm;
    const muY = (by * ax - bx * ay) / norm;
    const slack = (4 * (realReal * imagImag - imagReal * realImag)) / norm; // 1 - |μ|²
    const even = (2 * Math.sqrt(shapes[SHAPE_SIZE * face + WEIGHT])) / Math.abs(slack);
    const radial = (2 * even) / Math.sqrt(Math.abs(slack));
    const stiff = Math.sqrt(resistance) / norm;
    for (let corner = 0; corner < 3; corner++) {
      const ex = e[2 * corner];
      const ey = e[2 * corner + 1];
      const px = ex - (muX * ex + muY * ey);
      const py = ey - (muY * ex - muX * ey);
      const cx = (px * ax + py * ay) / norm;
      const cy = (py * ax - px * ay) / norm;
      // Growth and turn are the two parts of d log Σ z ē.
      const logX = stiff * (ex * ax - ey * ay);
      const logY = -stiff * (ey * ax + ex * ay);
      for (let axis = 0; axis < 2; axis++) {
        const t = 6 * triangles[3 * face + corner] + 3 * axis;
        const dzX = tangents[t] * plane[0] + tangents[t + 1] * plane[1] + tangents[t + 2] * plane[2];
        const dzY = tangents[t] * plane[3] + tangents[t + 1] * plane[4] + tangents[t + 2] * plane[5];
        const dMuX = dzX * cx - dzY * cy;
        const dMuY = dzX * cy + dzY * cx;
        squares[2 * corner + axis] = even * dMuX;
        squares[6 + 2 * corner + axis] = even * dMuY;
        squares[12 + 2 * corner + axis] = radial * (muX * dMuX + muY * dMuY);
        squares[24 + 2 * corner + axis] = dzX * logX - dzY * logY;
        squares[30 + 2 * corner + axis] = dzX * logY + dzY * logX;
      }
    }
  }

  private addSquares(face: number): void {
    const { triangles } = this.mesh;
    const { diagonal, values } = this.hessian;
    for (let corner = 0; corner < 3; corner++) {
      const h = 3 * face + corner;
      const i = 2 * corner;
      const j = (i + 2) % 6;
      diagonal[2 * triangles[h]] += this.entry(i, i);
      diagonal[2 * triangles[h] + 1] += this.entry(i + 1, i + 1);
      values[4 * triangles.length + triangles[h]] += this.entry(i, i + 1);
      for (let k = 0; k < 4; k++) values[4 * h + k] = this.entry(i + (k >> 1), j + (k & 1));
    }
  }

  private entry(i: number, j: number): number {
    const { squares } = this;
    let sum = 0;
    for (let row = 0; row < 36; row += 6) sum += squares[row + i] * squares[row + j];
    return sum;
  }
}

/** The component of the side from one point to another along an axis. All three are given by their offsets. */
function sideAlong(positions: Float64Array, from: number, to: number, axes: Float64Array, axis: number): number {
  return (
    (positions[to] - positions[from]) * axes[axis] +
    (positions[to + 1] - positions[from + 1]) * axes[axis + 1] +
    (positions[to + 2] - positions[from + 2]) * axes[axis + 2]
  );
}
