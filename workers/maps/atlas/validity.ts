import { orient2d } from 'robust-predicates';
import { boundsOf, loopArea, type Island } from './island.js';
import { forEachNearPair, gapBetween } from './near-pairs.js';

// Where no triangle is flipped, a point is covered as often as the boundaries wind around it. So an island is one-to-one
// if its boundaries touch nowhere and just one of them runs counter-clockwise. Every sign here is exact.

/** The outlines of one island or more. */
export type Outlined = Pick<Island, 'uvs' | 'loops'>;

/** The sides of all loops in order. */
export interface Sides {
  /** x0, y0, x1, y1 for each. */
  segments: Float64Array;
  /** The side that starts where each one ends. */
  following: Int32Array;
  /** The island of each. */
  owners: Int32Array;
}

export function sidesOf(islands: Outlined[]): Sides {
  let count = 0;
  for (const { loops } of islands) for (const loop of loops) count += loop.length;
  const segments = new Float64Array(4 * count);
  const following = new Int32Array(count);
  const owners = new Int32Array(count);
  let side = 0;
  islands.forEach(({ uvs, loops }, owner) => {
    for (const loop of loops) {
      for (let i = 0; i < loop.length; i++, side++) {
        const after = (i + 1) % loop.length;
        segments[4 * side] = uvs[2 * loop[i]];
        segments[4 * side + 1] = uvs[2 * loop[i] + 1];
        segments[4 * side + 2] = uvs[2 * loop[after]];
        segments[4 * side + 3] = uvs[2 * loop[after] + 1];
        following[side] = side - i + after;
        owners[side] = owner;
      }
    }
  });
  return { segments, following, owners };
}

/** 1 where the point lies to the left of segment i, -1 to its right, and 0 on its line. */
function sideOfLine(s: Float64Array, i: number, x: number, y: number): number {
  return -Math.sign(orient2d(s[4 * i], s[4 * i + 1], s[4 * i + 2], s[4 * i + 3], x, y));
}

function reachesLine(s: Float64Array, i: number, line: number): boolean {
  return sideOfLine(s, line, s[4 * i], s[4 * i + 1]) * sideOfLine(s, line, s[4 * i + 2], s[4 * i + 3]) <= 0;
}

/** For segments whose boxes meet. */
function touch(s: Float64Array, i: number, j: number): boolean {
  return reachesLine(s, i, j) && reachesLine(s, j, i);
}

/** Whether side j, which follows side i, runs straight back along it. */
function doublesBack(s: Float64Array, i: number, j: number): boolean {
  const along = (axis: number): number =>
    Math.sign(s[4 * i + 2 + axis] - s[4 * i + axis]) * Math.sign(s[4 * j + 2 + axis] - s[4 * j + axis]);
  return along(0) + along(1) < 0 && sideOfLine(s, i, s[4 * j + 2], s[4 * j + 3]) === 0;
}

/** Up to `most` pairs of an island's sides that touch, or that come within `margin` without being neighbours. */
export function touchingSides(island: Outlined, most: number, margin = 0): [number, number][] {
  const { segments, following } = sidesOf([island]);
  const pairs: [number, number][] = [];
  const areClose = (i: number, j: number): boolean => {
    if (following[i] === j) return doublesBack(segments, i, j);
    if (following[j] === i) return doublesBack(segments, j, i);
    if (margin === 0) return touch(segments, i, j);
    const crosses = touch(segments, i, j) && sideOfLine(segments, i, segments[4 * j], segments[4 * j + 1]) !== 0;
    return (
      crosses || (following[following[i]] !== j && following[following[j]] !== i && gapBetween(segments, i, j) < margin)
    );
  };
  forEachNearPair(segments, margin, (i, j) => !areClose(i, j) || pairs.push([i, j]) < most);
  return pairs;
}

/** The triangles that are mirrored or have no area. */
export function flippedFaces({ triangles, uvs }: Pick<Island, 'triangles' | 'uvs'>): number[] {
  const faces: number[] = [];
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 2 * triangles[h];
    const b = 2 * triangles[h + 1];
    const c = 2 * triangles[h + 2];
    if (!(orient2d(uvs[a], uvs[a + 1], uvs[b], uvs[b + 1], uvs[c], uvs[c + 1]) < 0)) faces.push(h / 3);
  }
  return faces;
}

export function isOneToOne(island: Island): boolean {
  return (
    flippedFaces(island).length === 0 &&
    island.loops.filter((loop) => loopArea(island.uvs, loop) > 0).length === 1 &&
    touchingSides(island, 1).length === 0
  );
}

function windingAround({ segments }: Sides, x: number, y: number): number {
  let winding = 0;
  for (let i = 0; 4 * i < segments.length; i++) {
    const rise = Number(segments[4 * i + 3] > y) - Number(segments[4 * i + 1] > y);
    if (rise !== 0 && sideOfLine(segments, i, x, y) === rise) winding += rise;
  }
  return winding;
}

/** 1 for each island that touches another, or lies in or around one. */
export function collidingIslands(islands: Outlined[]): Uint8Array {
  const collides = new Uint8Array(islands.length);
  const { segments, owners } = sidesOf(islands);
  forEachNearPair(segments, 0, (i, j) => {
    if (owners[i] !== owners[j] && touch(segments, i, j)) collides[owners[i]] = collides[owners[j]] = 1;
    return true;
  });
  const boxes = Float64Array.from(islands.flatMap(({ uvs }) => boundsOf(uvs)));
  const outlines: Sides[] = [];
  const liesIn = (inner: number, outer: number): boolean =>
    [0, 1].every(
      (k) => boxes[4 * inner + k] >= boxes[4 * outer + k] && boxes[4 * inner + 2 + k] <= boxes[4 * outer + 2 + k],
    ) &&
    windingAround((outlines[outer] ??= sidesOf([islands[outer]])), islands[inner].uvs[0], islands[inner].uvs[1]) !== 0;
  forEachNearPair(boxes, 0, (i, j) => {
    if (liesIn(i, j) || liesIn(j, i)) collides[i] = collides[j] = 1;
    return true;
  });
  return collides;
}

/** The least distance between two different islands that do not collide, or `reach` if that is less. */
export function clearanceOf(islands: Outlined[], reach: number): number {
  const { segments, owners } = sidesOf(islands);
  let least = reach;
  forEachNearPair(segments, reach, (i, j) => {
    if (owners[i] !== owners[j]) least = Math.min(least, gapBetween(segments, i, j));
    return true;
  });
  return least;
}
