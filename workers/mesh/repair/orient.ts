import { DisjointSets } from '../../core/disjoint-sets.js';
import { indicesOf, type Polygons } from './polygons.js';
import type { RepairLog } from './repair-log.js';

/** The connected sheets of glued polygons, each with one of its two orientations. */
export interface Sheets {
  /** The sheet of each polygon, named by its lowest polygon. */
  sheets: Int32Array;
  /** 1 for each polygon that is wound against the lowest of its sheet. */
  against: Uint8Array;
}

/** The lower side of each glued pair that runs the same way. */
export function miswoundSides({ tails }: Polygons, twins: Int32Array): Int32Array {
  const sides: number[] = [];
  for (let s = 0; s < twins.length; s++) if (twins[s] > s && tails[twins[s]] === tails[s]) sides.push(s);
  return Int32Array.from(sides);
}

export function unglue(twins: Int32Array, side: number): void {
  if (twins[side] >= 0) twins[twins[side]] = -1;
  twins[side] = -1;
}

/**
 * Connects the orientation double cover, where 2f is polygon f as wound and 2f + 1 its reverse. An edge that would join
 * a polygon to its own reverse is unglued. Edges that agree go first, so the cut runs where the file's winding breaks.
 */
export function orientSheets(polygons: Polygons, twins: Int32Array, log?: RepairLog): Sheets {
  const { tails, heads, faces, sourceFaces } = polygons;
  const cover = new DisjointSets(2 * sourceFaces.length);
  const join = (side: number, turn: number): void => {
    cover.union(2 * faces[side], 2 * faces[twins[side]] + turn);
    cover.union(2 * faces[side] + 1, 2 * faces[twins[side]] + 1 - turn);
  };
  for (let s = 0; s < twins.length; s++) if (twins[s] > s && tails[twins[s]] !== tails[s]) join(s, 0);
  for (const side of miswoundSides(polygons, twins)) {
    if (cover.find(2 * faces[side]) !== cover.find(2 * faces[twins[side]])) join(side, 1);
    else {
      unglue(twins, side);
      log?.add('non-orientable-edges', [tails[side], heads[side]]);
    }
  }
  const sheets = new Int32Array(sourceFaces.length);
  const against = new Uint8Array(sourceFaces.length);
  for (let f = 0; f < sheets.length; f++) {
    sheets[f] = cover.find(2 * f) >> 1;
    against[f] = cover.find(2 * f) & 1;
  }
  return { sheets, against };
}

/** Returns 1 for each polygon to reverse so that every sheet is wound as most of its polygons are. */
export function orientByMajority(polygons: Polygons, twins: Int32Array, log: RepairLog): Uint8Array {
  if (miswoundSides(polygons, twins).length === 0) return new Uint8Array(polygons.sourceFaces.length);
  const { sheets, against } = orientSheets(polygons, twins, log);
  const votes = new Int32Array(sheets.length);
  for (let f = 0; f < sheets.length; f++) votes[sheets[f]] += against[f] ? -1 : 1;
  const reversed = against.map((turned, f) => (votes[sheets[f]] < 0 ? 1 - turned : turned));
  for (const f of indicesOf(reversed, 1)) {
    log.add('reversed-faces', polygons.tails.subarray(polygons.starts[f], polygons.starts[f + 1]));
  }
  return reversed;
}
