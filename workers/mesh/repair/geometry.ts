import { SLIVER, type Polygons } from './polygons.js';

export type Vector = [number, number, number];

export function between(positions: Float64Array, from: number, to: number): Vector {
  return [
    positions[3 * to] - positions[3 * from],
    positions[3 * to + 1] - positions[3 * from + 1],
    positions[3 * to + 2] - positions[3 * from + 2],
  ];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The zero vector stays zero. */
export function unit(a: Vector): Vector {
  const length = Math.sqrt(dot(a, a)) || 1;
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** Twice the polygon's vector area. */
export function polygonNormal({ source: { positions }, starts, tails, heads }: Polygons, face: number): Vector {
  const apex = tails[starts[face]];
  const sum: Vector = [0, 0, 0];
  for (let s = starts[face] + 1; s < starts[face + 1] - 1; s++) {
    const part = cross(between(positions, apex, tails[s]), between(positions, apex, heads[s]));
    for (let k = 0; k < 3; k++) sum[k] += part[k];
  }
  return sum;
}

export function isSliver(positions: Float64Array, a: number, b: number, c: number): boolean {
  const px = positions[3 * b] - positions[3 * a];
  const py = positions[3 * b + 1] - positions[3 * a + 1];
  const pz = positions[3 * b + 2] - positions[3 * a + 2];
  const qx = positions[3 * c] - positions[3 * a];
  const qy = positions[3 * c + 1] - positions[3 * a + 1];
  const qz = positions[3 * c + 2] - positions[3 * a + 2];
  const nx = py * qz - pz * qy;
  const ny = pz * qx - px * qz;
  const nz = px * qy - py * qx;
  const pp = px * px + py * py + pz * pz;
  const qq = qx * qx + qy * qy + qz * qz;
  const bound = 2 * SLIVER * Math.max(pp, qq, pp + qq - 2 * (px * qx + py * qy + pz * qz));
  return nx * nx + ny * ny + nz * nz <= bound * bound;
}

export function isSliverPolygon({ source, starts, tails, heads }: Polygons, face: number): boolean {
  for (let s = starts[face] + 1; s < starts[face + 1] - 1; s++) {
    if (!isSliver(source.positions, tails[starts[face]], tails[s], heads[s])) return false;
  }
  return true;
}
