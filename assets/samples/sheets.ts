import { norm } from './fields.js';
import { quadGrid, type Point, type QuadMesh } from './quad-mesh.js';

const TURN = 2 * Math.PI;

/** A tube around the (2, 3) torus knot. Its frame follows the normal of the torus, so it closes without a twist. */
export function trefoil(): QuadMesh {
  const onTorus = (t: number, minor: number): Point => {
    const radius = 0.64 + minor * Math.cos(3 * t);
    return [radius * Math.sin(2 * t), radius * Math.cos(2 * t), minor * Math.sin(3 * t)];
  };
  const direction = (from: Point, to: Point): Point => {
    const [x, y, z] = to.map((value, k) => value - from[k]);
    return [x / norm(x, y, z), y / norm(x, y, z), z / norm(x, y, z)];
  };
  return quadGrid({ columns: 260, rows: 28, closed: true }, (s, t) => {
    const centre = onTorus(TURN * s, 0.31);
    const tangent = direction(onTorus(TURN * s - 1e-4, 0.31), onTorus(TURN * s + 1e-4, 0.31));
    const outward = direction(centre, onTorus(TURN * s, 1));
    const coordinate = (k: number): number => {
      const sideways = outward[(k + 1) % 3] * tangent[(k + 2) % 3] - outward[(k + 2) % 3] * tangent[(k + 1) % 3];
      return centre[k] + 0.19 * (Math.cos(TURN * t) * outward[k] + Math.sin(TURN * t) * sideways);
    };
    return [coordinate(0), coordinate(1), coordinate(2)];
  });
}

/** A ribbed fan: a disk. */
export function scallop(): QuadMesh {
  return quadGrid({ columns: 130, rows: 44, closed: false }, (s, t) => {
    const across = 2 * s - 1;
    const rib = Math.cos(TURN * 6.5 * across);
    const out = 0.1 + 0.9 * t;
    const radius = out * (1.72 - 0.42 * across * across + 0.035 * rib * t);
    const dome = 0.52 * Math.sin(Math.PI * out ** 0.72 * 0.94) * (1 - 0.85 * across * across);
    return [radius * Math.sin(1.05 * across), radius * Math.cos(1.05 * across) - 0.9, dome + 0.045 * rib * out];
  });
}
