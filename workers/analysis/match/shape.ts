import { centreOfMass, vertexMasses } from '../../maps/sphere/moebius.js';
import { surfaceArea } from '../../mesh/metric.js';
import { vertexNormals } from '../../mesh/normals.js';
import { ShortestPaths } from '../../mesh/shortest-paths.js';
import { next, type EmbeddedSurface } from '../../mesh/surface.js';

/** A surface made ready for matching. The lengths in this folder are all on surfaces of area 1, about the origin. */
export interface Shape extends EmbeddedSurface {
  /** The area around each vertex. */
  masses: Float64Array;
  normals: Float64Array;
}

export function unitShape(surface: EmbeddedSurface): Shape {
  const scale = 1 / Math.sqrt(surfaceArea(surface));
  const centre = centreOfMass(surface.positions, vertexMasses(surface));
  const positions = surface.positions.map((value, at) => scale * (value - centre[at % 3]));
  return shapeOf({ ...surface, positions, lengths: surface.lengths.map((length) => scale * length) });
}

/** Leaves the surface where it is. */
export function shapeOf(surface: EmbeddedSurface): Shape {
  const { vertexCount, triangles, twins, lengths, positions } = surface;
  const [masses, normals] = [vertexMasses(surface), vertexNormals(surface)];
  return { vertexCount, triangles, twins, lengths, positions, masses, normals };
}

/** Enough to fix a motion that has a few parameters. */
const MOST_SAMPLES = 500;

export function sampleVertices({ vertexCount }: Shape): Int32Array {
  const stride = Math.ceil(vertexCount / MOST_SAMPLES);
  return new Int32Array(Math.ceil(vertexCount / stride)).map((_, i) => i * stride);
}

/** That of the round sphere of area 1. */
const ROUND_CURVATURE = Math.sqrt(4 * Math.PI);

/**
 * The mean curvature, integrated around each vertex, in units of the round sphere's. It is half the rate at which area
 * grows as the vertex moves along its normal, so bumps and dents cancel in a sum over a region.
 */
export function bending({ vertexCount, triangles, positions, normals }: Shape): Float64Array {
  const sums = new Float64Array(vertexCount);
  for (let h = 0; h < triangles.length; h++) {
    const [p, q, r] = [3 * triangles[h], 3 * triangles[next(h)], 3 * triangles[next(next(h))]];
    // The area's gradient in p is half the base qr times the unit height over it.
    let [base, along, side, baseRise, sideRise] = [0, 0, 0, 0, 0];
    for (let k = 0; k < 3; k++) {
      const [qr, qp] = [positions[r + k] - positions[q + k], positions[p + k] - positions[q + k]];
      base += qr * qr;
      along += qr * qp;
      side += qp * qp;
      baseRise += qr * normals[p + k];
      sideRise += qp * normals[p + k];
    }
    const twiceArea = Math.sqrt(base * side - along * along);
    if (twiceArea > 0) sums[triangles[h]] += (base * sideRise - along * baseRise) / (4 * twiceArea * ROUND_CURVATURE);
  }
  return sums;
}

/** The distance along edges from the nearest of the sources, infinite beyond `limit`. */
export function distancesFrom(shape: Shape, sources: Iterable<number>, limit = Infinity): Float64Array {
  const distances = new Float64Array(shape.vertexCount).fill(Infinity);
  const paths = new ShortestPaths(shape, shape.lengths);
  paths.start(sources);
  for (let v = paths.settleNext(); v >= 0 && paths.distanceTo(v) < limit; v = paths.settleNext()) {
    distances[v] = paths.distanceTo(v);
  }
  return distances;
}
