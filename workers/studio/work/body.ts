import { DisjointSets } from '../../core/disjoint-sets.js';
import { faceOf, next } from '../../mesh/surface.js';
import type { Body } from '../../protocol/geometry.js';
import { perCorner, type Joined } from './display.js';
import { Occlusion } from './occlusion.js';

/** Faces that meet at more than 50 degrees are lit apart. */
const CREASE_COSINE = 0.64;
const NORMAL_LENGTH = 32000;

/** Each is twice as long as its triangle is large. */
function faceNormals({ triangles, positions: p }: Joined): Float64Array {
  const normals = new Float64Array(triangles.length);
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h];
    const b = 3 * triangles[h + 1];
    const c = 3 * triangles[h + 2];
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      normals[h + k] = (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
    }
  }
  return normals;
}

function dotAt(vectors: Float64Array, a: number, b: number): number {
  return (
    vectors[3 * a] * vectors[3 * b] + vectors[3 * a + 1] * vectors[3 * b + 1] + vectors[3 * a + 2] * vectors[3 * b + 2]
  );
}

/** The corners around a vertex share a normal, as far as no crease parts them. */
function smoothFans(
  { twins }: Joined,
  normals: Float64Array,
  isInner: (halfedge: number) => boolean,
): ReturnType<DisjointSets['label']> {
  const fans = new DisjointSets(twins.length);
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] < h) continue;
    const f = faceOf(h);
    const g = faceOf(twins[h]);
    if (!isInner(h) && dotAt(normals, f, g) < CREASE_COSINE * Math.sqrt(dotAt(normals, f, f) * dotAt(normals, g, g)))
      continue;
    fans.union(h, next(twins[h]));
    fans.union(next(h), twins[h]);
  }
  return fans.label();
}

/** `isInner` tells the edges that triangulating put inside a polygon. */
export function bodyOf(mesh: Joined, isInner: (halfedge: number) => boolean): Body {
  const { triangles, positions } = mesh;
  const ofFaces = faceNormals(mesh);
  const { labels, count } = smoothFans(mesh, ofFaces, isInner);
  const ofFans = new Float64Array(3 * count);
  const fanVertices = new Int32Array(count);
  for (let h = 0; h < triangles.length; h++) {
    fanVertices[labels[h]] = triangles[h];
    for (let k = 0; k < 3; k++) ofFans[3 * labels[h] + k] += ofFaces[3 * faceOf(h) + k];
  }

  const occlusion = new Occlusion(mesh, ofFaces);
  const openness = new Uint8Array(count);
  for (let fan = 0; fan < count; fan++) {
    const length = Math.sqrt(dotAt(ofFans, fan, fan)) || 1;
    for (let k = 0; k < 3; k++) ofFans[3 * fan + k] /= length;
    openness[fan] = 255 * occlusion.openness(fanVertices[fan], ofFans, fan);
  }

  const normals = new Int16Array(4 * triangles.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const edgeBits = (isInner(first) ? 0 : 1) + (isInner(first + 1) ? 0 : 2) + (isInner(first + 2) ? 0 : 4);
    for (let h = first; h < first + 3; h++) {
      for (let k = 0; k < 3; k++) normals[4 * h + k] = NORMAL_LENGTH * ofFans[3 * labels[h] + k];
      normals[4 * h + 3] = 256 * edgeBits + openness[labels[h]];
    }
  }
  return { positions: perCorner(positions, triangles, 3), normals };
}
