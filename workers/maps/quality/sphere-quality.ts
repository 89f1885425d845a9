import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import { roundFigure, type SphereQuality } from './figures.js';
import { stretchRatio, TriangleShape } from './stretch.js';

function dot(points: Float64Array, a: number, b: number): number {
  return points[3 * a] * points[3 * b] + points[3 * a + 1] * points[3 * b + 1] + points[3 * a + 2] * points[3 * b + 2];
}

/** Measures a map that puts each of the mesh's vertices at `image`, on the unit sphere. */
export function measureSphere({ positions, faceStarts, corners }: PolygonMesh, image: Float64Array): SphereQuality {
  const from = new TriangleShape();
  const to = new TriangleShape();
  const centre = new Float64Array(3);
  const sums = { flipped: 0, area: 0, ratio: 0, solidAngle: 0 };
  for (let f = 0; f + 1 < faceStarts.length; f++) {
    for (let corner = faceStarts[f] + 1; corner + 1 < faceStarts[f + 1]; corner++) {
      const a = corners[faceStarts[f]];
      const b = corners[corner];
      const c = corners[corner + 1];
      from.setInSpace(positions, a, b, c);
      to.setInSpace(image, a, b, c);
      // Van Oosterom and Strackee's formula for the solid angle.
      sums.solidAngle += 2 * Math.atan2(to.volume, 1 + dot(image, a, b) + dot(image, b, c) + dot(image, c, a));
      if (from.isSliver()) continue;
      if (!(to.volume > 0)) sums.flipped++;
      sums.area += from.area;
      sums.ratio += from.area * stretchRatio(from, to);
      for (let k = 0; k < 3; k++)
        centre[k] += (from.area * (image[3 * a + k] + image[3 * b + k] + image[3 * c + k])) / 3;
    }
  }
  let offSphere = 0;
  for (const v of corners) offSphere = Math.max(offSphere, Math.abs(Math.sqrt(dot(image, v, v)) - 1));
  return {
    faces: faceStarts.length - 1,
    flipped: sums.flipped,
    angle: roundFigure(sums.ratio / sums.area),
    degree: roundFigure(sums.solidAngle / (4 * Math.PI)),
    offCentre: roundFigure(Math.hypot(...centre) / sums.area),
    offSphere: roundFigure(offSphere),
  };
}
