// WebGL's lines are one pixel wide, so each segment is a quad that the vertex shader widens. A dot has no length.
import { nextCorner } from '../../workers/protocol/geometry.js';
import type { Places } from './places.js';
import { rememberFor } from './remember.js';

/** Each vertex holds both ends of its segment, which end it stands at, and on which side. */
export const RIBBON_STRIDE = 8;
const ENDS = [0, 1, 1, 0, 1, 0];
const SIDES = [-1, -1, 1, -1, 1, 1];

function ribbonOf(starts: Int32Array, { values, size }: Places, endOf: (start: number) => number): Float32Array {
  const ribbon = new Float32Array(starts.length * ENDS.length * RIBBON_STRIDE);
  for (let i = 0, at = 0; i < starts.length; i++) {
    const from = size * starts[i];
    const to = size * endOf(starts[i]);
    for (let vertex = 0; vertex < ENDS.length; vertex++, at += RIBBON_STRIDE) {
      for (let k = 0; k < size; k++) {
        ribbon[at + k] = values[from + k];
        ribbon[at + 3 + k] = values[to + k];
      }
      ribbon[at + 6] = ENDS[vertex];
      ribbon[at + 7] = SIDES[vertex];
    }
  }
  return ribbon;
}

function remembered(endOf: (start: number) => number): (corners: Int32Array, places: Places) => Float32Array {
  const ribbonsAt = rememberFor<Float32Array, WeakMap<Int32Array, Float32Array>>(() => new WeakMap());
  return (corners, places) => {
    const ribbons = ribbonsAt(places.values);
    const ribbon = ribbons.get(corners) ?? ribbonOf(corners, places, endOf);
    ribbons.set(corners, ribbon);
    return ribbon;
  };
}

export const edgeRibbon = remembered(nextCorner);
export const dotRibbon = remembered((corner) => corner);

/** Lines of a square grid in the plane, from `low` to `high` in both directions. */
export function gridRibbon(low: number, high: number, step: number): Float32Array {
  const ends: number[] = [];
  for (let at = low; at <= high; at += step) ends.push(at, low, at, high, low, at, high, at);
  const starts = Int32Array.from({ length: ends.length / 4 }, (_, i) => 2 * i);
  return ribbonOf(starts, { values: Float32Array.from(ends), size: 2 }, (start) => start + 1);
}
