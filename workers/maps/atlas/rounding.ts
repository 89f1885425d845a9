import { openTriangles } from './charts/open-triangles.js';
import type { Island } from './island.js';
import { isOneToOne } from './validity.js';

/** No coordinate moves by more than this. */
export const MOST_ROUNDING = 4e-6;

/** Seven decimals are quick to write, and about what the 32-bit floats of glTF and of graphics cards can tell apart. */
const SHORT = 1e7;
const FINER = [1e9, 1e12, 1e14];

function rounded(uvs: Float64Array, grid: number): Float64Array {
  const result = new Float64Array(uvs.length);
  for (let at = 0; at < uvs.length; at++) result[at] = Math.round(uvs[at] * grid) / grid;
  return result;
}

/** With every sliver two steps of the grid high, so that rounding cannot fold it. */
function widened(island: Island, grid: number): Float64Array {
  const uvs = island.uvs.slice();
  openTriangles(island, uvs, (_, squares) => (1.5 * Math.sqrt(squares)) / grid);
  return uvs.every((value, at) => Math.abs(value - island.uvs[at]) < MOST_ROUNDING - 1 / SHORT) ? uvs : island.uvs;
}

/**
 * An island of the unit square with the shortest coordinates that leave it one-to-one, if possible as 32-bit floats too.
 * Undefined where none do.
 */
export function roundedIsland(island: Island): Island | undefined {
  const holds = (uvs: Float64Array): boolean => isOneToOne({ ...island, uvs });
  const holdsInFloats = (uvs: Float64Array): boolean => holds(uvs) && holds(new Float64Array(new Float32Array(uvs)));
  let uvs = rounded(island.uvs, SHORT);
  if (holdsInFloats(uvs) || holdsInFloats((uvs = rounded(widened(island, SHORT), SHORT)))) return { ...island, uvs };
  for (const grid of FINER) if (holds((uvs = rounded(widened(island, grid), grid)))) return { ...island, uvs };
  return holds(island.uvs) ? island : undefined;
}
