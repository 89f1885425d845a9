// The energy of a map to the sphere. A triangle that is stretched by σ1 and σ2 costs, for each unit of its area,
//
//     (σ1² + σ2² + floor²) / (2 σ1 σ2).
//
// Without the floor that is 1 for a similarity, at any scale, and it grows without bound before the triangle folds.
// The numerator is the paper's harmonic energy, and the denominator is the volume a · (b x c) of the three images.

/** A limb shrinks exponentially with its length. Below this scale it gives up its angles to keep its size. */
const SCALE_FLOOR = 1e-8;
/** Added to a triangle's squared sides, as a share of their sum, so that no needle is thinner than 1 in 10,000. */
const NEEDLE_PADDING = 1e-8;
/** The same for a triangle without extent, on a surface of area 1. */
const SPECK_PADDING = 1e-18;
/** A needle counts for more than its area, by this share of its squared sides; else it is crushed and jams the steps. */
const NEEDLE_WEIGHT = 0.01;
/** No triangle's floor is that of a smaller area than this, however small it is on the surface. */
const LEAST_AREA = 1e-8;

/** A triangle's record in `shapes`: weight x cot / 2 for each of its halfedges, then its floor term and its weight. */
export const SHAPE_SIZE = 5;
export const FLOOR = 3;
export const WEIGHT = 4;

/** A triangulation on the unit sphere, with the shapes that its triangles ought to have. */
export interface SphereMesh {
  triangles: Int32Array;
  shapes: Float64Array;
  positions: Float64Array;
}

/** The surface to be mapped, scaled to area 1. */
export interface Source {
  positions: Float64Array;
  /** For each vertex, how much the angles around it matter. */
  importance: Float64Array;
}

function squaredDistance(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return x * x + y * y + z * z;
}

export function squaredSides(positions: Float64Array, a: number, b: number, c: number): number {
  return squaredDistance(positions, a, b) + squaredDistance(positions, b, c) + squaredDistance(positions, c, a);
}

/** Records the shape that the triangle's three vertices have on the source. */
export function setShape({ triangles, shapes }: SphereMesh, face: number, { positions, importance }: Source): void {
  const a = triangles[3 * face];
  const b = triangles[3 * face + 1];
  const c = triangles[3 * face + 2];
  let ab = squaredDistance(positions, a, b);
  let bc = squaredDistance(positions, b, c);
  let ca = squaredDistance(positions, c, a);
  const padding = NEEDLE_PADDING * (ab + bc + ca) + SPECK_PADDING;
  ab += padding;
  bc += padding;
  ca += padding;
  const area = Math.sqrt(4 * ab * ca - (ab + ca - bc) ** 2) / 4;
  const weight = (area + NEEDLE_WEIGHT * (ab + bc + ca)) * Math.min(importance[a], importance[b], importance[c]);
  const scale = weight / (8 * area);
  const at = SHAPE_SIZE * face;
  shapes[at] = (bc + ca - ab) * scale;
  shapes[at + 1] = (ca + ab - bc) * scale;
  shapes[at + 2] = (ab + bc - ca) * scale;
  shapes[at + FLOOR] = weight * SCALE_FLOOR ** 2 * Math.max(area, LEAST_AREA);
  shapes[at + WEIGHT] = weight;
}

/** a · (b x c), from the sides, so that a tiny triangle keeps its digits. Positive where it faces outwards. */
export function volume(positions: Float64Array, a: number, b: number, c: number): number {
  const x = positions[3 * a];
  const y = positions[3 * a + 1];
  const z = positions[3 * a + 2];
  const ux = positions[3 * b] - x;
  const uy = positions[3 * b + 1] - y;
  const uz = positions[3 * b + 2] - z;
  const wx = positions[3 * c] - x;
  const wy = positions[3 * c + 1] - y;
  const wz = positions[3 * c + 2] - z;
  return x * (uy * wz - uz * wy) + y * (uz * wx - ux * wz) + z * (ux * wy - uy * wx);
}

/** Infinite where the triangle is folded. */
export function faceEnergy({ triangles, shapes, positions }: SphereMesh, face: number): number {
  const a = triangles[3 * face];
  const b = triangles[3 * face + 1];
  const c = triangles[3 * face + 2];
  const at = SHAPE_SIZE * face;
  const stretch =
    shapes[at] * squaredDistance(positions, a, b) +
    shapes[at + 1] * squaredDistance(positions, b, c) +
    shapes[at + 2] * squaredDistance(positions, c, a);
  const size = volume(positions, a, b, c);
  return size > 0 ? (stretch + shapes[at + FLOOR]) / size : Infinity;
}

/** The energy above that of a perfectly conformal map. */
export function excessEnergy(mesh: SphereMesh): number {
  let excess = 0;
  for (let f = 0; f < mesh.triangles.length / 3; f++) {
    excess += faceEnergy(mesh, f) - mesh.shapes[SHAPE_SIZE * f + WEIGHT];
  }
  return excess;
}

/** True where no triangle is folded and together they cover the sphere once. */
export function isOneToOne(triangles: Int32Array, positions: Float64Array): boolean {
  let solidAngle = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    const a = triangles[h];
    const b = triangles[h + 1];
    const c = triangles[h + 2];
    const size = volume(positions, a, b, c);
    if (!(size > 0)) return false;
    // tan(Ω / 2) = volume / (1 + a·b + b·c + c·a), and a·b = 1 - |a - b|² / 2.
    const sides = squaredSides(positions, a, b, c);
    solidAngle += sides < 0.01 ? size / 2 : 2 * Math.atan2(size, 4 - sides / 2);
  }
  return Math.round(solidAngle / (4 * Math.PI)) === 1;
}
