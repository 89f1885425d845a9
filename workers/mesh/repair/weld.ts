import type { DisjointSets } from '../../core/disjoint-sets.js';
import { mixBits } from '../../core/random.js';
import { vertexDistance } from '../metric.js';
import { closesRing, indicesOf, nextSide, SLIVER, type Polygons } from './polygons.js';

/** The size of an open hash table that stays under half full. */
export function tableSizeFor(count: number): number {
  return 2 ** Math.ceil(Math.log2(2 * count + 2));
}

/** For each vertex the lowest one at exactly the same place. */
export function coincidentVertices(positions: Float64Array): Int32Array {
  const lowest = new Int32Array(positions.length / 3);
  const table = new Int32Array(tableSizeFor(lowest.length)).fill(-1);
  const mask = table.length - 1;
  const point = new Float64Array(3);
  const words = new Int32Array(point.buffer);
  for (let v = 0; v < lowest.length; v++) {
    // Adding zero turns -0 into 0, so that equal numbers have equal bits.
    for (let k = 0; k < 3; k++) point[k] = positions[3 * v + k] + 0;
    let slot = 0;
    for (let k = 0; k < 6; k += 2) slot = mixBits(slot + words[k + 1] + Math.imul(words[k], 0x9e3779b1));
    for (slot &= mask; table[slot] >= 0; slot = (slot + 1) & mask) {
      const at = 3 * table[slot];
      if (positions[at] === point[0] && positions[at + 1] === point[1] && positions[at + 2] === point[2]) break;
    }
    if (table[slot] < 0) table[slot] = v;
    lowest[v] = table[slot];
  }
  return lowest;
}

/** The vertices of edges on which a side is left without a partner. */
export function borderVertices({ source, tails, heads }: Polygons, rings: Int32Array): Int32Array {
  const onBorder = new Uint8Array(source.positions.length / 3);
  for (let s = 0; s < rings.length; s++) {
    if (!closesRing(rings, s)) continue;
    let size = 1;
    for (let other = rings[s]; other !== s; other = rings[other]) size++;
    if (size % 2 === 1) onBorder[tails[s]] = onBorder[heads[s]] = 1;
  }
  return indicesOf(onBorder, 1);
}

/** Joins those of the vertices that have the same class. Returns whether any were joined. */
export function weldCoincident(vertices: Int32Array, classes: Int32Array, welds: DisjointSets): boolean {
  if (vertices.length === 0) return false;
  const firstOfClass = new Int32Array(classes.length).fill(-1);
  let changed = false;
  for (const v of vertices) {
    if (firstOfClass[classes[v]] < 0) firstOfClass[classes[v]] = v;
    else if (welds.union(firstOfClass[classes[v]], v)) changed = true;
  }
  return changed;
}

/** How far each vertex may reach: less than half way along any side, so that no weld crushes a face that has area. */
function weldReaches(polygons: Polygons, tolerance: number): Float64Array {
  const { source, tails, heads } = polygons;
  const reaches = new Float64Array(source.positions.length / 3).fill(tolerance);
  for (let s = 0; s < tails.length; s++) {
    const length = vertexDistance(source.positions, tails[s], heads[s]);
    if (0.4 * length >= tolerance) continue;
    if (length <= SLIVER * vertexDistance(source.positions, heads[s], heads[nextSide(polygons, s)])) continue;
    reaches[tails[s]] = Math.min(reaches[tails[s]], 0.4 * length);
    reaches[heads[s]] = Math.min(reaches[heads[s]], 0.4 * length);
  }
  return reaches;
}

/**
 * Joins each of the vertices to the nearest earlier one that both can reach. Only vertices that found none are
 * offered to later ones, so welds do not creep along a chain. Returns whether any were joined.
 */
export function weldNearby(polygons: Polygons, vertices: Int32Array, tolerance: number, welds: DisjointSets): boolean {
  const reaches = weldReaches(polygons, tolerance);
  const grid = new PointGrid(polygons.source.positions, reaches, vertices);
  let changed = false;
  for (const v of vertices) {
    const nearest = grid.nearestInReach(v);
    if (nearest < 0) grid.insert(v);
    else if (welds.union(nearest, v)) changed = true;
  }
  return changed;
}

/** A spatial hash whose cells are wider than any reach, so that a search mostly opens one cell, and at most eight. */
class PointGrid {
  private readonly positions: Float64Array;
  private readonly reaches: Float64Array;
  private readonly firstInCell: Int32Array;
  private readonly nextInCell: Int32Array;
  private readonly origin: number;
  private readonly width: number;

  constructor(positions: Float64Array, reaches: Float64Array, vertices: Int32Array) {
    this.positions = positions;
    this.reaches = reaches;
    this.firstInCell = new Int32Array(tableSizeFor(vertices.length)).fill(-1);
    this.nextInCell = new Int32Array(reaches.length);
    this.origin = vertices[0];
    this.width = 4 * vertices.reduce((most, v) => Math.max(most, reaches[v]), 0);
  }

  insert(v: number): void {
    const slot = this.slot(this.cell(v, 0, 0), this.cell(v, 1, 0), this.cell(v, 2, 0));
    this.nextInCell[v] = this.firstInCell[slot];
    this.firstInCell[slot] = v;
  }

  nearestInReach(v: number): number {
    const reach = this.reaches[v];
    let least = reach;
    let nearest = -1;
    for (let x = this.cell(v, 0, -reach); x <= this.cell(v, 0, reach); x++) {
      for (let y = this.cell(v, 1, -reach); y <= this.cell(v, 1, reach); y++) {
        for (let z = this.cell(v, 2, -reach); z <= this.cell(v, 2, reach); z++) {
          for (let other = this.firstInCell[this.slot(x, y, z)]; other >= 0; other = this.nextInCell[other]) {
            const distance = vertexDistance(this.positions, v, other);
            if (distance > Math.min(least, this.reaches[other])) continue;
            least = distance;
            nearest = other;
          }
        }
      }
    }
    return nearest;
  }

  /** Wrapped to 32 bits, within which counting up always ends. */
  private cell(v: number, axis: number, shift: number): number {
    const offset = this.positions[3 * v + axis] - this.positions[3 * this.origin + axis];
    return Math.round((offset + shift) / this.width) | 0;
  }

  private slot(x: number, y: number, z: number): number {
    return mixBits(x + mixBits(y + mixBits(z))) & (this.firstInCell.length - 1);
  }
}
