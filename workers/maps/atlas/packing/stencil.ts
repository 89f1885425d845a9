import { boundsOf, posed } from '../island.js';
import type { Shape } from './shape.js';

/** The cells of a grid that a turned shape and its margin touch. */
export interface Stencil {
  angle: number;
  width: number;
  height: number;
  /** Where the shape's origin lies, in cells from the lower left corner. */
  x: number;
  y: number;
  /** Row, first column and last column of each run of cells. */
  spans: Int32Array;
}

export interface Bitmap {
  width: number;
  height: number;
  cells: Uint8Array;
}

/** Sets the cells whose centres the outline winds around. The segments are measured in cells. */
export function fillInside({ width, height, cells }: Bitmap, segments: Float64Array): void {
  const windings = new Int8Array((width + 1) * height);
  for (let at = 0; at < segments.length; at += 4) {
    const y0 = segments[at + 1];
    const y1 = segments[at + 3];
    const slope = (segments[at + 2] - segments[at]) / (y1 - y0);
    for (let row = Math.ceil(Math.min(y0, y1) - 0.5); row + 0.5 < Math.max(y0, y1); row++) {
      windings[row * (width + 1) + Math.ceil(segments[at] + (row + 0.5 - y0) * slope - 0.5)] += y1 > y0 ? 1 : -1;
    }
  }
  for (let row = 0; row < height; row++) {
    for (let column = 0, winding = 0; column < width; column++) {
      winding += windings[row * (width + 1) + column];
      if (winding !== 0) cells[row * width + column] = 1;
    }
  }
}

/** Sets every cell that comes within `margin` of a segment along both axes. */
function strokeOutline({ width, height, cells }: Bitmap, segments: Float64Array, margin: number): void {
  for (let at = 0; at < segments.length; at += 4) {
    const lower = segments[at + 1] <= segments[at + 3] ? at : at + 2;
    const upper = 2 * at + 2 - lower;
    const x0 = segments[lower];
    const y0 = segments[lower + 1];
    const run = segments[upper] - x0;
    const rise = segments[upper + 1] - y0;
    const lastRow = Math.min(height - 1, Math.floor(y0 + rise + margin));
    for (let row = Math.max(0, Math.floor(y0 - margin)); row <= lastRow; row++) {
      const from = x0 + (rise > 0 ? run * Math.max(0, (row - margin - y0) / rise) : 0);
      const to = x0 + (rise > 0 ? run * Math.min(1, (row + 1 + margin - y0) / rise) : run);
      const last = Math.min(width - 1, Math.floor(Math.max(from, to) + margin));
      for (let x = Math.max(0, Math.floor(Math.min(from, to) - margin)); x <= last; x++) cells[row * width + x] = 1;
    }
  }
}

/** The runs along the rows of a bitmap whose cell (x, y) is at `origin + x * xStep + y * yStep`. */
function spansOf({ width, height, cells }: Bitmap, origin: number, xStep: number, yStep: number): Int32Array {
  const spans: number[] = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = origin + y * yStep, first = -1; x <= width; x++, at += xStep) {
      const isSet = x < width && cells[at] === 1;
      if (isSet && first < 0) first = x;
      if (isSet || first < 0) continue;
      spans.push(y, first, x - 1);
      first = -1;
    }
  }
  return Int32Array.from(spans);
}

function halfTurned({ angle, width, height, x, y, spans }: Stencil): Stencil {
  const turned = new Int32Array(spans.length);
  for (let at = 0; at < spans.length; at += 3) {
    turned[at] = height - 1 - spans[at];
    turned[at + 1] = width - 1 - spans[at + 2];
    turned[at + 2] = width - 1 - spans[at + 1];
  }
  return { angle: angle + Math.PI, width, height, x: width - x, y: height - y, spans: turned };
}

/** The shape at the given angle, and at its three quarter turns. `cell` and `margin` are in the shape's units. */
export function stencilsOf(shape: Shape, angle: number, cell: number, margin: number): Stencil[] {
  const reach = (margin + shape.slack) / cell;
  const turned = posed(shape.segments, { x: 0, y: 0, angle }, 1 / cell);
  const [left, bottom, right, top] = boundsOf(turned);
  const [x, y] = [reach - left, reach - bottom];
  const width = Math.floor(right + x + reach) + 1;
  const height = Math.floor(top + y + reach) + 1;
  const bitmap = { width, height, cells: new Uint8Array(width * height) };
  const segments = posed(turned, { x, y, angle: 0 });
  fillInside(bitmap, segments);
  strokeOutline(bitmap, segments, reach);
  const lying = { angle, width, height, x, y, spans: spansOf(bitmap, 0, 1, width) };
  const spans = spansOf({ width: height, height: width, cells: bitmap.cells }, (height - 1) * width, -width, 1);
  const standing = { angle: angle + Math.PI / 2, width: height, height: width, x: height - y, y: x, spans };
  return [lying, halfTurned(lying), standing, halfTurned(standing)];
}
