/** Writes two unit tangents at a point of the unit sphere, the second a quarter turn left of the first. */
export function setTangents(frames: Float64Array, at: number, x: number, y: number, z: number): void {
  const sign = z < 0 ? -1 : 1;
  const a = -1 / (sign + z);
  const b = x * y * a;
  frames[at] = 1 + sign * x * x * a;
  frames[at + 1] = sign * b;
  frames[at + 2] = -sign * x;
  frames[at + 3] = b;
  frames[at + 4] = sign + y * y * a;
  frames[at + 5] = -y;
}

/** Puts the vertex where the ray through (x, y, z) meets the unit sphere. */
export function placeOnSphere(positions: Float64Array, vertex: number, x: number, y: number, z: number): void {
  const scale = 1 / Math.sqrt(x * x + y * y + z * z);
  positions[3 * vertex] = x * scale;
  positions[3 * vertex + 1] = y * scale;
  positions[3 * vertex + 2] = z * scale;
}
