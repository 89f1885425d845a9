import earcut, { refine } from 'earcut';
import { between, cross, dot, polygonNormal, unit, type Vector } from './geometry.js';
import type { Polygons } from './polygons.js';

/** Oriented triangles glued along halfedges, before they are sorted into pieces. */
export interface Triangles {
  /** The welded vertex at the tail of each halfedge. */
  tails: Int32Array;
  twins: Int32Array;
  sourceCorners: Int32Array;
  sourceFaces: Int32Array;
}

/** Splits each polygon into triangles that are glued to one another. May hand back the arrays that it was given. */
export function triangulate(polygons: Polygons, sideTwins: Int32Array, reversed: Uint8Array): Triangles {
  const { starts, tails, sourceCorners, sourceFaces } = polygons;
  const count = tails.length - 2 * sourceFaces.length;
  if (count === sourceFaces.length && !reversed.includes(1)) {
    return { tails, twins: sideTwins, sourceCorners, sourceFaces };
  }
  const result: Triangles = {
    tails: new Int32Array(3 * count),
    twins: new Int32Array(3 * count).fill(-1),
    sourceCorners: new Int32Array(3 * count),
    sourceFaces: new Int32Array(count),
  };
  const halfedgeOfSide = new Int32Array(tails.length);
  const diagonals = new Map<number, number>();
  let h = 0;
  for (let f = 0; f < sourceFaces.length; f++) {
    const size = starts[f + 1] - starts[f];
    const corners =
      size === 3 ? TRIANGLE : size === 4 ? splitQuad(polygons, sideTwins, f) : splitPolygon(polygons, sideTwins, f);
    const order = reversed[f] ? BACKWARDS : FORWARDS;
    result.sourceFaces.fill(sourceFaces[f], h / 3, h / 3 + size - 2);
    for (let i = 0; i < corners.length; i++, h++) {
      const k = i % 3;
      const tail = corners[i - k + order[k]];
      const head = corners[i - k + order[k + 1]];
      result.tails[h] = tails[starts[f] + tail];
      result.sourceCorners[h] = sourceCorners[starts[f] + tail];
      const from = reversed[f] ? head : tail;
      if ((from + 1) % size === tail + head - from) halfedgeOfSide[starts[f] + from] = h;
      else if (size === 4) result.twins[h] = h - i + quadDiagonalTwin(i);
      else glueDiagonal(result.twins, diagonals, Math.min(tail, head) * size + Math.max(tail, head), h);
    }
  }
  for (let s = 0; s < tails.length; s++) {
    if (sideTwins[s] >= 0) result.twins[halfedgeOfSide[s]] = halfedgeOfSide[sideTwins[s]];
  }
  return result;
}

const FORWARDS = [0, 1, 2, 0];
const BACKWARDS = [0, 2, 1, 0];
const TRIANGLE = [0, 1, 2];
const FROM_FIRST = [0, 1, 2, 0, 2, 3];
const FROM_SECOND = [1, 2, 3, 1, 3, 0];

/** In both splits the diagonal is halfedges 2 and 3 of the six, or 0 and 5 when they are reversed. */
function quadDiagonalTwin(index: number): number {
  return 5 - index;
}

function glueDiagonal(twins: Int32Array, waiting: Map<number, number>, key: number, halfedge: number): void {
  const twin = waiting.get(key);
  if (twin === undefined) return void waiting.set(key, halfedge);
  waiting.delete(key);
  twins[twin] = halfedge;
  twins[halfedge] = twin;
}

/**
 * The first corner that lies between just two faces, or -1. It needs a diagonal, or the two faces would each cut off
 * the same triangle.
 */
function cornerBetweenTwoFaces({ starts, faces }: Polygons, twins: Int32Array, face: number): number {
  for (let s = starts[face], before = starts[face + 1] - 1; s < starts[face + 1]; before = s++) {
    if (twins[before] >= 0 && twins[s] >= 0 && faces[twins[before]] === faces[twins[s]]) return s - starts[face];
  }
  return -1;
}

/** From the first corner, as viewers do, unless that folds the quad or leaves a triangle without area. */
function splitQuad(polygons: Polygons, twins: Int32Array, face: number): number[] {
  const { positions } = polygons.source;
  const { tails } = polygons;
  const s = polygons.starts[face];
  const apex = cornerBetweenTwoFaces(polygons, twins, face);
  if (apex >= 0) {
    const [a, b, c, d] = [0, 1, 2, 3].map((k) => tails[s + ((apex + k) % 4)]);
    if (splitFlatness(positions, a, b, c, d) > 0) return apex % 2 === 0 ? FROM_FIRST : FROM_SECOND;
  }
  const first = splitFlatness(positions, tails[s], tails[s + 1], tails[s + 2], tails[s + 3]);
  if (first > 0) return FROM_FIRST;
  return splitFlatness(positions, tails[s + 1], tails[s + 2], tails[s + 3], tails[s]) > first
    ? FROM_SECOND
    : FROM_FIRST;
}

/** One triangle of a split may be this much smaller than the other before it counts as having no area. */
const LOPSIDED = 1e-4;

/** The cosine of the fold between triangles abc and acd; 0 where one of them has next to no area. */
function splitFlatness(positions: Float64Array, a: number, b: number, c: number, d: number): number {
  const diagonal = between(positions, a, c);
  const left = cross(between(positions, a, b), diagonal);
  const right = cross(diagonal, between(positions, a, d));
  const leftArea = Math.sqrt(dot(left, left));
  const rightArea = Math.sqrt(dot(right, right));
  if (Math.min(leftArea, rightArea) <= LOPSIDED * Math.max(leftArea, rightArea)) return 0;
  return dot(left, right) / (leftArea * rightArea);
}

/** A wider fan would give its apex too many neighbours. */
const WIDEST_FAN = 128;

/** A fan where that does not fold; otherwise the constrained Delaunay triangulation of the polygon's flat shadow. */
function splitPolygon(polygons: Polygons, twins: Int32Array, face: number): number[] {
  const { source, starts, tails } = polygons;
  const vertices = tails.subarray(starts[face], starts[face + 1]);
  const size = vertices.length;
  const apex = Math.max(0, cornerBetweenTwoFaces(polygons, twins, face));
  const fan = Array.from(
    { length: 3 * (size - 2) },
    (_, i) => (i % 3 ? apex + Math.floor(i / 3) + (i % 3) : apex) % size,
  );
  const at = (k: number): number => vertices[(apex + k) % size];
  const liesFlat = (_: number, k: number): boolean =>
    k + 3 >= size || splitFlatness(source.positions, at(0), at(k + 1), at(k + 2), at(k + 3)) > 0;
  if (size <= WIDEST_FAN && vertices.every(liesFlat)) return fan;

  const normal = unit(polygonNormal(polygons, face));
  const helper: Vector = Math.abs(normal[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0];
  const right = unit(cross(helper, normal));
  const up = cross(normal, right);
  const shadow = Array.from(vertices, (v) => between(source.positions, vertices[0], v)).flatMap((point) => [
    dot(point, right),
    dot(point, up),
  ]);
  const triangles = withSkippedCorners(earcut(shadow), size);
  if (!coversPolygon(triangles, size)) return fan;
  refine(triangles, shadow);
  return triangles;
}

/** Earcut skips corners on a straight side, but the neighbouring faces need them: split the triangle on that side. */
function withSkippedCorners(triangles: number[], size: number): number[] {
  const used = new Set(triangles);
  for (let t = 0; t < triangles.length && used.size < size; t += 3) {
    for (let k = 0; k < 3; k++) {
      const [tail, head, apex] = [0, 1, 2].map((i) => triangles[t + ((k + i) % 3)]);
      let end = (tail + 1) % size;
      while (!used.has(end)) end = (end + 1) % size;
      if (end !== head || head === (tail + 1) % size) continue;
      for (let c = (tail + 1) % size; c !== head; c = (c + 1) % size) {
        used.add(c);
        triangles.push(c, (c + 1) % size, apex);
      }
      triangles[t + ((k + 1) % 3)] = (tail + 1) % size;
    }
  }
  return triangles;
}

/** True if the triangles keep the polygon's winding, and their edges cancel but for its sides. */
function coversPolygon(triangles: number[], size: number): boolean {
  if (triangles.length !== 3 * (size - 2)) return false;
  const edges = new Set(triangles.map((tail, i) => tail * size + triangles[i % 3 === 2 ? i - 2 : i + 1]));
  for (let c = 0; c < size; c++) if (!edges.delete(c * size + ((c + 1) % size))) return false;
  return edges.size === 2 * (size - 3) && [...edges].every((e) => edges.has((e % size) * size + Math.floor(e / size)));
}
