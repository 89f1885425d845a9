// Surfaces of genus 0 with long thin parts.
import { grid, mapPoints, subdivide, voxels } from './shapes.js';

/** A tube of radius 1 along z, closed by a vertex at each end. The ends are the last two vertices. */
export function tube(length, around, along, tip = 1) {
  const point = (s, t) => [Math.cos(2 * Math.PI * s), Math.sin(2 * Math.PI * s), length * t];
  const wall = grid(around, along, point, { wrapS: true });
  const bottom = wall.positions.length / 3;
  const triangles = [...wall.triangles];
  for (let i = 0; i < around; i++) {
    const [here, there] = [i * (along + 1), ((i + 1) % around) * (along + 1)];
    triangles.push(there, here, bottom, here + along, there + along, bottom + 1);
  }
  return {
    positions: Float64Array.from([...wall.positions, 0, 0, -tip, 0, 0, length + tip]),
    triangles: Int32Array.from(triangles),
  };
}

/** A lopsided body over 0 <= x, y <= 5 and 0 <= z <= 3, with two legs that rise from it side by side, and a stump. */
export function creature(legLength = 12, levels = 1) {
  const filled = (x, y, z) => {
    if (z < 3) return x + y < 7 && (z > 0 || x < 3);
    if (y === 0) return x === 0 || (x === 3 && z < legLength);
    return x === 0 && y === 4 && z < 5;
  };
  return subdivide(voxels([5, 5, 3 + legLength], filled), levels, { smooth: true });
}

/** Curls all that lies above z = start towards -y, along a circle of the given radius. */
export function curl(mesh, start, radius) {
  return mapPoints(mesh, (x, y, z) => {
    if (z < start) return [x, y, z];
    const [angle, reach] = [(z - start) / radius, radius + y - 0.5];
    return [x, 0.5 - radius + reach * Math.cos(angle), start + reach * Math.sin(angle)];
  });
}
