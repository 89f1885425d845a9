import { bucketByKey } from '../../core/buckets.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { vertexDistance } from '../../mesh/metric.js';
import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import { coincidentVertices } from '../../mesh/repair/weld.js';

/** UVs closer than this, in texture repeats, are one point. */
const SAME_UV = 1e-9;

export interface SeamFigures {
  islands: number;
  length: number;
  shiftError: number;
  tileError: number;
}

const offWhole = (value: number): number => Math.abs(value - Math.round(value));

/** Judges the seams as a reader of the exported file would: by the polygons alone, with none of the repairs. */
export function measureSeams({ positions, faceStarts, corners }: PolygonMesh, uvs: Float64Array): SeamFigures {
  const place = coincidentVertices(positions);
  const faces = new Int32Array(corners.length);
  const lowerEnds = new Int32Array(corners.length);
  const following = (c: number): number => (c + 1 < faceStarts[faces[c] + 1] ? c + 1 : faceStarts[faces[c]]);
  for (let f = 0; f + 1 < faceStarts.length; f++) {
    for (let c = faceStarts[f]; c < faceStarts[f + 1]; c++) {
      faces[c] = f;
      lowerEnds[c] = Math.min(place[corners[c]], place[corners[following(c)]]);
    }
  }

  const { items: sides } = bucketByKey(lowerEnds, place.length);
  const firstSideTo = new Int32Array(place.length).fill(-1);
  const islands = new DisjointSets(faceStarts.length - 1);
  const figures = { islands: faceStarts.length - 1, length: 0, shiftError: 0, tileError: 0 };
  for (let i = 0; i < sides.length; i++) {
    const side = sides[i];
    const low = place[corners[side]] === lowerEnds[side] ? side : following(side);
    const high = side + following(side) - low;
    const twin = firstSideTo[place[corners[high]]];
    if (twin < 0 || lowerEnds[twin] !== lowerEnds[side]) {
      firstSideTo[place[corners[high]]] = side;
      continue;
    }
    const twinLow = place[corners[twin]] === lowerEnds[twin] ? twin : following(twin);
    const twinHigh = twin + following(twin) - twinLow;
    const lowU = uvs[2 * low] - uvs[2 * twinLow];
    const lowV = uvs[2 * low + 1] - uvs[2 * twinLow + 1];
    const highU = uvs[2 * high] - uvs[2 * twinHigh];
    const highV = uvs[2 * high + 1] - uvs[2 * twinHigh + 1];
    if (Math.max(lowU * lowU + lowV * lowV, highU * highU + highV * highV) < SAME_UV * SAME_UV) {
      if (islands.union(faces[side], faces[twin])) figures.islands--;
      continue;
    }
    figures.length += vertexDistance(positions, corners[low], corners[high]);
    figures.shiftError = Math.max(figures.shiftError, Math.hypot(lowU - highU, lowV - highV));
    figures.tileError = Math.max(figures.tileError, offWhole(lowU), offWhole(lowV), offWhole(highU), offWhole(highV));
  }
  return figures;
}
