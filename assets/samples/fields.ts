import type { Point } from './quad-mesh.js';

/** About the signed distance to a surface: negative inside. */
export type Field = (x: number, y: number, z: number) => number;

/** A place and a radius. */
export type Ball = [number, number, number, number];

export const norm = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z);

/** The lesser of two distances, with the crease rounded over the given width. */
export function softMin(a: number, b: number, width: number): number {
  const overlap = Math.max(0, width - Math.abs(a - b)) / width;
  return Math.min(a, b) - (overlap * overlap * overlap * width) / 6;
}

export function blend(width: number, ...parts: Field[]): Field {
  return (x, y, z) => {
    let distance = parts[0](x, y, z);
    for (let i = 1; i < parts.length; i++) distance = softMin(distance, parts[i](x, y, z), width);
    return distance;
  };
}

export function carve(width: number, solid: Field, hollow: Field): Field {
  return (x, y, z) => -softMin(-solid(x, y, z), hollow(x, y, z), width);
}

/** The field and its mirror image in the plane z = 0. */
export const bothSides =
  (field: Field): Field =>
  (x, y, z) =>
    field(x, y, Math.abs(z));

export function ellipsoid([cx, cy, cz]: Point, [a, b, c]: Point): Field {
  return (x, y, z) => {
    const level = norm((x - cx) / a, (y - cy) / b, (z - cz) / c);
    const slope = norm((x - cx) / (a * a), (y - cy) / (b * b), (z - cz) / (c * c));
    return slope > 0 ? (level * (level - 1)) / slope : -Math.min(a, b, c);
  };
}

/** The field turned about the upright axis through (cx, cz). */
export function turned(field: Field, angle: number, cx: number, cz: number): Field {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (x, y, z) => field(cx + cos * (x - cx) - sin * (z - cz), y, cz + sin * (x - cx) + cos * (z - cz));
}

/** Chaikin's corner cutting, which tends to a quadratic spline between the same ends. */
function cutCorners(balls: number[][]): number[][] {
  const toward = (a: number[], b: number[]): number[] => a.map((value, k) => 0.75 * value + 0.25 * b[k]);
  const inner = balls.slice(1).flatMap((ball, i) => [toward(balls[i], ball), toward(ball, balls[i])]);
  return [balls[0], ...inner.slice(1, -1), balls[balls.length - 1]];
}

/** A ball of changing radius, swept along the spline that the given balls steer. */
export function tube(...balls: Ball[]): Field {
  const path = Float64Array.from(cutCorners(cutCorners(cutCorners(balls))).flat());
  return (x, y, z) => {
    let nearest = Infinity;
    for (let i = 0; i + 4 < path.length; i += 4) {
      const dx = path[i + 4] - path[i];
      const dy = path[i + 5] - path[i + 1];
      const dz = path[i + 6] - path[i + 2];
      const px = x - path[i];
      const py = y - path[i + 1];
      const pz = z - path[i + 2];
      const t = Math.max(0, Math.min(1, (px * dx + py * dy + pz * dz) / (dx * dx + dy * dy + dz * dz)));
      const radius = path[i + 3] + t * (path[i + 7] - path[i + 3]);
      nearest = Math.min(nearest, norm(px - t * dx, py - t * dy, pz - t * dz) - radius);
    }
    return nearest;
  };
}
