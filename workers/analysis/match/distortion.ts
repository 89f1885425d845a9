import { cross, dot, pointAt, type Vector3 } from '../../linalg/three-dimensions.js';
import { stretchRatio, TriangleShape } from '../../maps/quality/stretch.js';
import { interpolate, type SurfacePoints } from './nearest-point.js';
import type { Shape } from './shape.js';

/** Where A's vertices lie on B, and B's on A. */
export interface SurfaceMap {
  forward: SurfacePoints;
  inverse: SurfacePoints;
}

/** Means and shares are weighted by A's area. */
export interface MatchDistortion {
  /** Mean of a triangle's larger stretch over its smaller, each capped at 10. A conformal map has 1. */
  angle: number;
  /** Standard deviation of log2(area on B / area on A). */
  areaSpread: number;
  /** Triangles of A that land on B face down, or collapsed. */
  flipped: number;
  /** Their share of A. */
  flippedShare: number;
  /** How far a point of B ends from where it began, going to A and back: the mean, over the square root of B's area. */
  roundTrip: number;
}

/** A collapsed triangle counts as shrunk by this many powers of 2, so that it cannot swamp the spread. */
const LEAST_LOG_SCALE = -20;

/** Against the logarithm of the angle distortion. A change of scale costs least, as it is conformal. */
const [SPREAD_COST, FOLD_COST, ROUND_TRIP_COST] = [0.25, 15, 20];

export function measureMatch(a: Shape, b: Shape, { forward, inverse }: SurfaceMap): MatchDistortion {
  const image = interpolate(forward, b.triangles, b.positions);
  const normals = interpolate(forward, b.triangles, b.normals);
  const [from, to] = [new TriangleShape(), new TriangleShape()];
  const sums = { area: 0, ratio: 0, logScale: 0, squaredLogScale: 0, flipped: 0, flippedArea: 0 };
  for (let h = 0; h < a.triangles.length; h += 3) {
    const corners = pointAt(a.triangles, h / 3);
    from.setInSpace(a.positions, ...corners);
    to.setInSpace(image, ...corners);
    if (from.isSliver()) continue;
    const logScale = Math.max(LEAST_LOG_SCALE, Math.log2(to.area / from.area));
    sums.area += from.area;
    sums.ratio += from.area * stretchRatio(from, to);
    sums.logScale += from.area * logScale;
    sums.squaredLogScale += from.area * logScale ** 2;
    // On a sharp crease a sound triangle can face away from its corners' normals, so it must have changed sides.
    if (facing(image, normals, corners) * facing(a.positions, a.normals, corners) > 0) continue;
    sums.flipped++;
    sums.flippedArea += from.area;
  }
  const back = interpolate(inverse, a.triangles, image);
  const missAt = (v: number): number =>
    Math.hypot(...pointAt(back, v).map((value, k) => value - b.positions[3 * v + k]));
  return {
    angle: sums.ratio / sums.area,
    areaSpread: Math.sqrt(Math.max(0, sums.squaredLogScale / sums.area - (sums.logScale / sums.area) ** 2)),
    flipped: sums.flipped,
    flippedShare: sums.flippedArea / sums.area,
    roundTrip: b.masses.reduce((sum, mass, v) => sum + mass * missAt(v), 0),
  };
}

/** Positive where the triangle faces as the normals at its corners do. */
function facing(points: Float64Array, normals: Float64Array, [p, q, r]: Vector3): number {
  const side = (end: number): Vector3 => [
    points[3 * end] - points[3 * p],
    points[3 * end + 1] - points[3 * p + 1],
    points[3 * end + 2] - points[3 * p + 2],
  ];
  const normal = cross(side(q), side(r));
  return dot(normal, pointAt(normals, p)) + dot(normal, pointAt(normals, q)) + dot(normal, pointAt(normals, r));
}

/** One figure by which to choose among maps: 0 for an isometry. */
export function badness({ angle, areaSpread, flippedShare, roundTrip }: MatchDistortion): number {
  return Math.log(angle) + SPREAD_COST * areaSpread + FOLD_COST * flippedShare + ROUND_TRIP_COST * roundTrip;
}
