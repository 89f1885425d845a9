import { encode } from 'fast-png';
import type { Context } from '../../core/context.js';
import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import { squaredDistance } from '../atlas/near-pairs.js';
import { DRAW_STAGE, drawingOf, type Layer } from './drawing.js';

/** Grey and alpha for each pixel. The grey stays black. */
interface Canvas {
  size: number;
  data: Uint8Array;
}

/** A pixel's cover falls from 1 to 0 over one pixel's distance, across the edge of the line. */
function stroke({ size, data }: Canvas, segment: Float64Array, { width, opacity }: Layer): void {
  const reach = width / 2 + 0.5;
  const x0 = segment[0];
  const y0 = segment[1];
  const run = segment[2] - x0;
  const rise = segment[3] - y0;
  const lastRow = Math.min(size - 1, Math.max(y0, y0 + rise) + reach - 0.5);
  for (let row = Math.max(0, Math.ceil(Math.min(y0, y0 + rise) - reach - 0.5)); row <= lastRow; row++) {
    const from = rise === 0 ? x0 : x0 + run * Math.min(1, Math.max(0, (row + 0.5 - reach - y0) / rise));
    const to = rise === 0 ? x0 + run : x0 + run * Math.min(1, Math.max(0, (row + 0.5 + reach - y0) / rise));
    const lastColumn = Math.min(size - 1, Math.max(from, to) + reach - 0.5);
    for (let column = Math.max(0, Math.ceil(Math.min(from, to) - reach - 0.5)); column <= lastColumn; column++) {
      const cover = Math.min(1, reach - Math.sqrt(squaredDistance(column + 0.5, row + 0.5, segment, 0)));
      const alpha = 2 * (row * size + column) + 1;
      data[alpha] = Math.max(data[alpha], Math.round(255 * opacity * cover));
    }
  }
}

/** The layout as a PNG file of `size` pixels square: antialiased lines on a transparent ground. */
export function layoutPng(mesh: PolygonMesh, cornerUvs: Float64Array, size: number, context: Context): Uint8Array {
  const { points, layers } = drawingOf(mesh, cornerUvs, size);
  const canvas = { size, data: new Uint8Array(2 * size * size) };
  const segment = new Float64Array(4);
  for (const layer of layers) {
    for (let at = 0; at < layer.lines.length; at += 2) {
      if (at % 16_384 === 0) context.progress(DRAW_STAGE, at / layer.lines.length);
      for (let k = 0; k < 4; k++) segment[k] = points[2 * layer.lines[at + (k >> 1)] + (k & 1)];
      stroke(canvas, segment, layer);
    }
  }
  return encode({ width: size, height: size, data: canvas.data, depth: 8, channels: 2 });
}
