import { DisjointSets } from '../../core/disjoint-sets.js';
import { mixBits } from '../../core/random.js';
import { between, dot, isSliverPolygon, polygonNormal } from './geometry.js';
import { glueSides } from './glue.js';
import { orientSheets } from './orient.js';
import { closesRing, edgeRings, indicesWhere, ringSides, selectPolygons, type Polygons } from './polygons.js';
import { tableSizeFor } from './weld.js';

export interface Layers {
  /** For each of the file's polygons: 0 for an original, and one number for all copies that belong to one sheet. */
  layers: Int32Array;
  /** For each of the file's corners on a copy, the corner of the original that it lies on; -1 elsewhere. */
  originalCorners: Int32Array;
}

/** Polygons on the same cycle of vertices form a stack, named by its lowest polygon. */
interface Stacks {
  stacks: Int32Array;
  /** 1 for each polygon that is wound against the lowest of its stack. */
  opposed: Uint8Array;
  /** 1 for each stack that has both windings. */
  twoSided: Uint8Array;
  /** The number of polygons in each stack. */
  heights: Int32Array;
}

/** A quick test for clean meshes: a copy shares every edge with its original, so it crowds an edge or makes a pillow. */
export function mayHaveCopies({ starts, faces }: Polygons, rings: Int32Array): boolean {
  for (let f = 0; f + 1 < starts.length; f++) {
    const side = starts[f];
    if (rings[side] === side) continue;
    const neighbour = faces[rings[side]];
    if (faces[rings[side + 1]] === neighbour && faces[rings[side + 2]] === neighbour) return true;
    for (let s = side; s < side + 3; s++) if (rings[rings[s]] !== s) return true;
  }
  return false;
}

/** Finds duplicate and back-side faces. `polygons` must have one vertex for each place. Undefined if there are none. */
export function findLayers(polygons: Polygons, places: Int32Array): Layers | undefined {
  const stacked = stackPolygons(polygons);
  if (!stacked) return undefined;
  const { stacks, opposed } = stacked;
  const { source, sourceFaces } = polygons;
  const { front, wall } = inspectStacks(polygons, places, stacked);

  const layers = new Int32Array(source.faceStarts.length - 1);
  const seen = new Int32Array(2 * stacks.length);
  const originals = new Int32Array(stacks.length);
  for (let f = 0; f < stacks.length; f++) {
    const back = opposed[f] ^ front[stacks[f]];
    const rank = seen[2 * stacks[f] + back]++;
    if (rank === 0 && !back) originals[stacks[f]] = f;
    layers[sourceFaces[f]] = wall[stacks[f]] ? rank : 2 * rank + back;
  }
  const originalCorners = new Int32Array(source.corners.length).fill(-1);
  for (let f = 0; f < stacks.length; f++) {
    if (layers[sourceFaces[f]] === 0) continue;
    const original = originals[stacks[f]];
    const step = opposed[f] === opposed[original] ? 1 : -1;
    const [from, to] = [lowestSide(polygons, f), lowestSide(polygons, original)];
    for (let i = 0; i < sideCount(polygons, f); i++) {
      const corner = polygons.sourceCorners[stepAround(polygons, from, i)];
      originalCorners[corner] = polygons.sourceCorners[stepAround(polygons, to, step * i)];
    }
  }
  return { layers, originalCorners };
}

function sideCount({ starts }: Polygons, face: number): number {
  return starts[face + 1] - starts[face];
}

function lowestSide({ starts, tails }: Polygons, face: number): number {
  let lowest = starts[face];
  for (let s = lowest + 1; s < starts[face + 1]; s++) if (tails[s] < tails[lowest]) lowest = s;
  return lowest;
}

function stepAround(polygons: Polygons, side: number, steps: number): number {
  const first = polygons.starts[polygons.faces[side]];
  const count = sideCount(polygons, polygons.faces[side]);
  return first + ((side - first + steps + count) % count);
}

function sameCycle(polygons: Polygons, first: number, second: number, step: 1 | -1): boolean {
  const count = sideCount(polygons, first);
  if (count !== sideCount(polygons, second)) return false;
  const a = lowestSide(polygons, first);
  const b = lowestSide(polygons, second);
  for (let i = 0; i < count; i++) {
    if (polygons.tails[stepAround(polygons, a, i)] !== polygons.tails[stepAround(polygons, b, step * i)]) return false;
  }
  return true;
}

function stackPolygons(polygons: Polygons): Stacks | undefined {
  const { starts, tails } = polygons;
  const count = polygons.sourceFaces.length;
  const stacks = new Int32Array(count);
  const opposed = new Uint8Array(count);
  const twoSided = new Uint8Array(count);
  const hashes = new Int32Array(count);
  const table = new Int32Array(tableSizeFor(count)).fill(-1);
  const mask = table.length - 1;
  const heights = new Int32Array(count);
  for (let f = 0; f < count; f++) {
    for (let s = starts[f]; s < starts[f + 1]; s++) hashes[f] += mixBits(tails[s] + 1);
    let slot = hashes[f] & mask;
    for (; table[slot] >= 0; slot = (slot + 1) & mask) {
      const other = table[slot];
      if (hashes[other] !== hashes[f]) continue;
      if (sameCycle(polygons, other, f, 1) || sameCycle(polygons, other, f, -1)) break;
    }
    // Faces without area cover nothing, so they are no copies, and each may be closing a gap of its own.
    if (table[slot] < 0) table[slot] = f;
    stacks[f] = table[slot] === f || isSliverPolygon(polygons, f) ? f : table[slot];
    if (stacks[f] !== f && !sameCycle(polygons, stacks[f], f, 1)) opposed[f] = twoSided[stacks[f]] = 1;
    heights[stacks[f]]++;
  }
  return heights.includes(0) ? { stacks, opposed, twoSided, heights } : undefined;
}

/** For each stack: whether its front is wound against its lowest polygon, and whether it is a wall between solids. */
function inspectStacks(all: Polygons, places: Int32Array, stacked: Stacks): { front: Uint8Array; wall: Uint8Array } {
  const count = stacked.stacks.length;
  const [front, wall] = [new Uint8Array(count), new Uint8Array(count)];
  const onePerStack = (chosen: Int32Array): [Polygons, Int32Array, Uint8Array] => {
    const polygons = selectPolygons(
      all.source,
      chosen.map((f) => all.sourceFaces[f]),
      places,
    );
    return [polygons, edgeRings(polygons), Uint8Array.from(chosen, (f) => stacked.twoSided[f])];
  };
  const lowest = indicesWhere(count, (f) => stacked.stacks[f] === f);
  const everyStack = onePerStack(lowest);
  const walls = findWalls(
    ...everyStack,
    lowest.map((f) => stacked.heights[f]),
  );
  lowest.forEach((f, i) => (wall[f] = walls[i]));
  const outer = lowest.filter((f) => !wall[f]);
  const fronts = chooseFronts(...(outer.length < lowest.length ? onePerStack(outer) : everyStack));
  outer.forEach((f, i) => (front[f] = stacked.twoSided[f] & fronts[i]));
  return { front, wall };
}

/**
 * Orients each sheet as its one-sided faces are wound. Where it has none, a closed sheet faces outwards, and an open
 * one keeps the winding that the file mostly lists first. Returns 1 for each polygon that then shows its back.
 */
function chooseFronts(polygons: Polygons, rings: Int32Array, twoSided: Uint8Array): Uint8Array {
  const { source, starts, tails, faces } = polygons;
  const twins = glueSides(polygons, rings);
  const { sheets, against } = orientSheets(polygons, twins);
  const [oneSidedVotes, volumes, votes] = [0, 1, 2].map(() => new Float64Array(sheets.length));
  const open = new Uint8Array(sheets.length);
  for (let s = 0; s < twins.length; s++) if (rings[s] === s) open[sheets[faces[s]]] = 1;
  sheets.forEach((sheet, f) => {
    const sign = against[f] ? -1 : 1;
    const arm = between(source.positions, tails[starts[sheet]], tails[starts[f]]);
    if (!twoSided[f]) oneSidedVotes[sheet] += sign;
    if (!open[sheet]) volumes[sheet] += sign * dot(arm, polygonNormal(polygons, f));
    votes[sheet] += sign;
  });
  return against.map((turned, f) => {
    const sheet = sheets[f];
    return (oneSidedVotes[sheet] || volumes[sheet] || votes[sheet]) < 0 ? 1 - turned : turned;
  });
}

/**
 * Two solids that touch along a face each have a face there, and both must stay. Such a patch of two-sided stacks has a
 * rim, and meets at least two lower stacks all along it; a back side ends in the open, or runs on into a single face.
 */
function findWalls({ faces }: Polygons, rings: Int32Array, twoSided: Uint8Array, heights: Int32Array): Uint8Array {
  const patches = new DisjointSets(twoSided.length);
  const rims: { face: number; enclosed: boolean }[] = [];
  for (let s = 0; s < rings.length; s++) {
    if (!closesRing(rings, s)) continue;
    const around = ringSides(rings, s).map((side) => faces[side]);
    const top = around.reduce((most, f) => Math.max(most, heights[f]), 0);
    const highest = around.filter((f) => twoSided[f] && heights[f] === top);
    const lower = around.length - highest.length;
    for (const f of highest) patches.union(highest[0], f);
    if (highest.length === 1 || (highest.length > 1 && lower > 0))
      rims.push({ face: highest[0], enclosed: lower >= 2 });
  }
  const isWall = new Uint8Array(twoSided.length);
  for (const { face, enclosed } of rims) if (enclosed) isWall[patches.find(face)] = 1;
  for (const { face, enclosed } of rims) if (!enclosed) isWall[patches.find(face)] = 0;
  return isWall.map((_, f) => isWall[patches.find(f)]);
}
