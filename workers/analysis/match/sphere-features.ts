import { bending, type Shape } from './shape.js';

/** The width of the blur, as an angle on the unit sphere. */
const BLUR = 0.3;
/** Vertices are pooled in the cells of a grid with this many along a diameter. */
const CELLS = 16;
const ROWS = 32;
const COLUMNS = 2 * ROWS;

/**
 * A surface's conformal factor and mean curvature as two blurred functions on the sphere, tabled by latitude and
 * longitude. Both are compressed by a logarithm, since a limb piles its whole area on one spot.
 */
export class SphereFeatures {
  private readonly table = new Float64Array(2 * (ROWS + 1) * (COLUMNS + 1));

  constructor(shape: Shape, points: Float64Array) {
    const pools = poolVertices(shape, points);
    for (let row = 0, at = 0; row <= ROWS; row++) {
      for (let column = 0; column <= COLUMNS; column++) {
        const [polar, longitude] = [(Math.PI * row) / ROWS, (Math.PI * column) / ROWS - Math.PI];
        const x = Math.sin(polar) * Math.cos(longitude);
        const y = Math.sin(polar) * Math.sin(longitude);
        const z = Math.cos(polar);
        let [area, curvature] = [0, 0];
        for (const pool of pools) {
          const near = 1 / (1 + (1 - x * pool.x - y * pool.y - z * pool.z) / BLUR ** 2);
          const kernel = near * near * near * near;
          area += kernel * pool.area;
          curvature += kernel * pool.curvature;
        }
        this.table[at++] = Math.log(area);
        this.table[at++] = Math.asinh(curvature / area);
      }
    }
  }

  /** Writes the two features at each of the points. */
  read(points: Float64Array, features: Float64Array): void {
    const { table } = this;
    for (let i = 0; i < points.length / 3; i++) {
      const polar = Math.acos(Math.max(-1, Math.min(1, points[3 * i + 2])));
      const down = Math.min(ROWS - 1e-9, (ROWS * polar) / Math.PI);
      const across = Math.min(COLUMNS - 1e-9, ROWS * (Math.atan2(points[3 * i + 1], points[3 * i]) / Math.PI + 1));
      const s = down - Math.floor(down);
      const t = across - Math.floor(across);
      for (let k = 0; k < 2; k++) {
        const upper = 2 * (Math.floor(down) * (COLUMNS + 1) + Math.floor(across)) + k;
        const lower = upper + 2 * (COLUMNS + 1);
        features[2 * i + k] =
          (1 - s) * ((1 - t) * table[upper] + t * table[upper + 2]) +
          s * ((1 - t) * table[lower] + t * table[lower + 2]);
      }
    }
  }
}

/** The vertices of one cell, at their centre of mass. */
interface Pool {
  x: number;
  y: number;
  z: number;
  area: number;
  curvature: number;
}

function poolVertices(shape: Shape, points: Float64Array): Pool[] {
  const curvatures = bending(shape);
  const pools = new Map<number, Pool>();
  for (let v = 0; v < shape.vertexCount; v++) {
    let cell = 0;
    for (let k = 0; k < 3; k++) cell = cell * (CELLS + 1) + Math.round(((points[3 * v + k] + 1) * CELLS) / 2);
    const pool = pools.get(cell) ?? { x: 0, y: 0, z: 0, area: 0, curvature: 0 };
    pools.set(cell, pool);
    pool.x += shape.masses[v] * points[3 * v];
    pool.y += shape.masses[v] * points[3 * v + 1];
    pool.z += shape.masses[v] * points[3 * v + 2];
    pool.area += shape.masses[v];
    pool.curvature += curvatures[v];
  }
  return [...pools.values()].map(({ x, y, z, area, curvature }) => {
    const length = Math.hypot(x, y, z);
    return { x: x / length, y: y / length, z: z / length, area, curvature };
  });
}
