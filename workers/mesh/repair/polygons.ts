import { bucketByKey } from '../../core/buckets.js';
import type { PolygonMesh } from '../polygon-mesh.js';

/** Some of a file's polygons over welded vertices. Side s runs from corner s to the next corner of its polygon. */
export interface Polygons {
  source: PolygonMesh;
  /** Polygon f owns the sides from `starts[f]` up to, but without, `starts[f + 1]`. */
  starts: Int32Array;
  tails: Int32Array;
  heads: Int32Array;
  /** The polygon of each side. */
  faces: Int32Array;
  /** The file's corner at the tail of each side. */
  sourceCorners: Int32Array;
  /** The file's number for each polygon. */
  sourceFaces: Int32Array;
}

/** A triangle whose area is at most this times its longest side squared has none, up to rounding. */
export const SLIVER = 1e-12;

export function countingUp(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** The indices below `count` that pass the test. */
export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let i = 0; i < count; i++) if (test(i)) indices[found++] = i;
  return found === count ? indices : indices.slice(0, found);
}

/** The places at which the marks have the given value. Quick where they are few. */
export function indicesOf(marks: Uint8Array, value: number): Int32Array {
  const indices: number[] = [];
  for (let i = marks.indexOf(value); i >= 0; i = marks.indexOf(value, i + 1)) indices.push(i);
  return Int32Array.from(indices);
}

/** 1 for each vertex that is on a face. */
export function usedVertices({ positions, corners }: PolygonMesh): Uint8Array {
  const used = new Uint8Array(positions.length / 3);
  for (let c = 0; c < corners.length; c++) used[corners[c]] = 1;
  return used;
}

/** Leaves out sides from a vertex to itself, and polygons that then have fewer than three. Neither opens a hole. */
export function selectPolygons(source: PolygonMesh, chosen: Int32Array, weldedTo: Int32Array): Polygons {
  const { faceStarts, corners } = source;
  const starts = new Int32Array(chosen.length + 1);
  const sourceFaces = new Int32Array(chosen.length);
  const [tails, heads, faces, sourceCorners] = [0, 1, 2, 3].map(() => new Int32Array(corners.length));
  let faceCount = 0;
  let side = 0;
  for (let i = 0; i < chosen.length; i++) {
    const first = faceStarts[chosen[i]];
    const end = faceStarts[chosen[i] + 1];
    for (let c = first; c < end; c++) {
      tails[side] = weldedTo[corners[c]];
      heads[side] = weldedTo[corners[c + 1 < end ? c + 1 : first]];
      faces[side] = faceCount;
      sourceCorners[side] = c;
      if (tails[side] !== heads[side]) side++;
    }
    if (side - starts[faceCount] < 3) side = starts[faceCount];
    else {
      sourceFaces[faceCount] = chosen[i];
      starts[++faceCount] = side;
    }
  }
  return {
    source,
    starts: starts.subarray(0, faceCount + 1),
    tails: tails.subarray(0, side),
    heads: heads.subarray(0, side),
    faces: faces.subarray(0, side),
    sourceCorners: sourceCorners.subarray(0, side),
    sourceFaces: sourceFaces.subarray(0, faceCount),
  };
}

export function nextSide({ starts, faces }: Polygons, side: number): number {
  return side + 1 < starts[faces[side] + 1] ? side + 1 : starts[faces[side]];
}

/**
 * For each side the next one between the same two vertices, in a cycle: a side on a border is its own successor.
 * With `layers`, one for each of the file's polygons and rising along these, sides of different layers never meet.
 */
export function edgeRings(polygons: Polygons, layers?: Int32Array): Int32Array {
  const { tails, heads, faces, sourceFaces } = polygons;
  const vertexCount = polygons.source.positions.length / 3;
  const rings = new Int32Array(tails.length);
  for (let s = 0; s < tails.length; s++) rings[s] = Math.min(tails[s], heads[s]);
  const { starts, items } = bucketByKey(rings, vertexCount);
  // Until a side is linked, its entry holds its higher end: one read from memory in the loop below, not two.
  for (let s = 0; s < tails.length; s++) rings[s] = Math.max(tails[s], heads[s]);
  const placeOfLast = new Int32Array(vertexCount).fill(-1);
  for (let low = 0; low < vertexCount; low++) {
    for (let i = starts[low]; i < starts[low + 1]; i++) {
      const side = items[i];
      const high = rings[side];
      const last = placeOfLast[high] >= starts[low] ? items[placeOfLast[high]] : -1;
      if (last < 0 || (layers && layers[sourceFaces[faces[last]]] !== layers[sourceFaces[faces[side]]])) {
        rings[side] = side;
      } else {
        rings[side] = rings[last];
        rings[last] = side;
      }
      placeOfLast[high] = i;
    }
  }
  return rings;
}

/** A ring rises from its lowest side and falls back once, so each ring has one side of which this is true. */
export function closesRing(rings: Int32Array, side: number): boolean {
  return rings[side] <= side;
}

/** The sides of a ring, starting after the given one. */
export function ringSides(rings: Int32Array, last: number): number[] {
  const sides = [rings[last]];
  while (sides[sides.length - 1] !== last) sides.push(rings[sides[sides.length - 1]]);
  return sides;
}
