// Vectors and matrices of order 3. A matrix is nine numbers, row by row; a rotation is a unit quaternion x, y, z, w.

export type Vector3 = [number, number, number];

export function pointAt(points: ArrayLike<number>, index: number): Vector3 {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function dot(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Cramer's rule, for a symmetric matrix. */
export function solve3(matrix: ArrayLike<number>, right: Vector3): Vector3 {
  const [a, b, c] = [pointAt(matrix, 0), pointAt(matrix, 1), pointAt(matrix, 2)];
  const determinant = dot(a, cross(b, c));
  return [
    dot(right, cross(b, c)) / determinant,
    dot(right, cross(c, a)) / determinant,
    dot(right, cross(a, b)) / determinant,
  ];
}

/** Writes the matrix of the rotation by a quaternion of any length. */
export function setRotation(matrix: Float64Array, x: number, y: number, z: number, w: number): void {
  const s = 2 / (x * x + y * y + z * z + w * w);
  matrix[0] = 1 - s * (y * y + z * z);
  matrix[1] = s * (x * y - z * w);
  matrix[2] = s * (x * z + y * w);
  matrix[3] = s * (x * y + z * w);
  matrix[4] = 1 - s * (x * x + z * z);
  matrix[5] = s * (y * z - x * w);
  matrix[6] = s * (x * z - y * w);
  matrix[7] = s * (y * z + x * w);
  matrix[8] = 1 - s * (x * x + y * y);
}

const SQUARINGS = 12;

/**
 * Replaces M by the rotation R with the greatest trace(R' M). For M = Σ q p', that is the rotation which best takes
 * the vectors p to the vectors q. Horn's quaternion is the leading eigenvector of a symmetric 4 x 4 matrix, and
 * squaring that matrix again and again leaves only it. Ties and M = 0 still give a rotation.
 */
export function roundToRotation(m: Float64Array): void {
  let norm = 0;
  for (let k = 0; k < 9; k++) norm += m[k] * m[k];
  const unit = norm > 0 ? 1 / Math.sqrt(norm) : 0;
  // Adding 1 makes the greatest eigenvalue the greatest in size too.
  let xx = 1 + unit * (m[0] - m[4] - m[8]);
  let yy = 1 + unit * (m[4] - m[0] - m[8]);
  let zz = 1 + unit * (m[8] - m[0] - m[4]);
  let ww = 1 + unit * (m[0] + m[4] + m[8]);
  let xy = unit * (m[1] + m[3]);
  let xz = unit * (m[2] + m[6]);
  let yz = unit * (m[5] + m[7]);
  let xw = unit * (m[7] - m[5]);
  let yw = unit * (m[2] - m[6]);
  let zw = unit * (m[3] - m[1]);
  for (let round = 0; round < SQUARINGS; round++) {
    const s = 1 / (xx + yy + zz + ww) ** 2;
    const nextXx = s * (xx * xx + xy * xy + xz * xz + xw * xw);
    const nextYy = s * (xy * xy + yy * yy + yz * yz + yw * yw);
    const nextZz = s * (xz * xz + yz * yz + zz * zz + zw * zw);
    const nextWw = s * (xw * xw + yw * yw + zw * zw + ww * ww);
    const nextXy = s * (xx * xy + xy * yy + xz * yz + xw * yw);
    const nextXz = s * (xx * xz + xy * yz + xz * zz + xw * zw);
    const nextYz = s * (xy * xz + yy * yz + yz * zz + yw * zw);
    const nextXw = s * (xx * xw + xy * yw + xz * zw + xw * ww);
    const nextYw = s * (xy * xw + yy * yw + yz * zw + yw * ww);
    zw = s * (xz * xw + yz * yw + zz * zw + zw * ww);
    xx = nextXx;
    yy = nextYy;
    zz = nextZz;
    ww = nextWw;
    xy = nextXy;
    xz = nextXz;
    yz = nextYz;
    xw = nextXw;
    yw = nextYw;
    // A trace of 1 after scaling means rank 1.
    if (xx + yy + zz + ww > 1 - 1e-6) break;
  }
  const greatest = Math.max(xx, yy, zz, ww);
  if (ww === greatest) setRotation(m, xw, yw, zw, ww);
  else if (xx === greatest) setRotation(m, xx, xy, xz, xw);
  else if (yy === greatest) setRotation(m, xy, yy, yz, yw);
  else setRotation(m, xz, yz, zz, zw);
}

/** The rotation about the origin that best takes the points `from` to the points `to`. */
export function bestRotation(from: Float64Array, to: Float64Array, weights: Float64Array): Float64Array {
  const matrix = new Float64Array(9);
  for (let v = 0; v < weights.length; v++) {
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) matrix[3 * i + j] += weights[v] * to[3 * v + i] * from[3 * v + j];
    }
  }
  roundToRotation(matrix);
  return matrix;
}

/** Multiplies every point by the matrix, in place. */
export function transformPoints(points: Float64Array, m: Float64Array): void {
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    points[at] = m[0] * x + m[1] * y + m[2] * z;
    points[at + 1] = m[3] * x + m[4] * y + m[5] * z;
    points[at + 2] = m[6] * x + m[7] * y + m[8] * z;
  }
}
