/** How good a UV map is. Means and shares are weighted by surface area; faces without area are not counted. */
export interface UvQuality {
  faces: number;
  /** Faces without finite UVs. */
  unmapped: number;
  /** Triangles that the map mirrors or collapses. */
  flipped: number;
  /** Mean of a triangle's larger stretch over its smaller, each capped at 10. A conformal map has 1. */
  angle: number;
  /** Standard deviation of log2(UV area / surface area). */
  areaSpread: number;
  /** Share of the surface that gets less than a quarter of its fair share of the texture. */
  starved: number;
  /** Share of the covered texels that are covered more than once, at 2048 x 2048. */
  overlap: number;
  inUnitSquare: boolean;
  /** UV area over the area of the layout's bounding square. */
  fill: number;
  islands: number;
  /** Length of the seams over the square root of the surface's area. */
  seamLength: number;
  /** How far the two sides of a seam are from differing by a pure shift. */
  shiftError: number;
  /** How far those shifts are from whole texture repeats. */
  tileError: number;
}

/** How good a map to the unit sphere is. */
export interface SphereQuality {
  faces: number;
  flipped: number;
  angle: number;
  /** How many times the sphere is covered. */
  degree: number;
  /** Distance of the centre of mass from the origin. */
  offCentre: number;
  /** The greatest distance of a vertex from the sphere. */
  offSphere: number;
}

/** Figures are reported to five digits. */
export function roundFigure(value: number): number {
  return Number(value.toPrecision(5));
}
