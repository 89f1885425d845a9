import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { layoutPng } from '../../workers/maps/picture/png.js';
import { layoutSvg } from '../../workers/maps/picture/svg.js';

/** One quad, over the lower left quarter of the texture but for a margin. */
const quad = {
  positions: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
  corners: Int32Array.of(0, 1, 2, 3),
  faceStarts: Int32Array.of(0, 4),
};
const uvs = Float64Array.of(0.125, 0.125, 0.5, 0.125, 0.5, 0.5, 0.125, 0.5);

it("draws the polygon's own edges in a PNG, with v upwards", () => {
  const { data, width, channels } = decode(layoutPng(quad, uvs, 256, serialContext()));
  const isInked = (x, y) => data[channels * (y * width + x + 1) - 1] > 0;
  expect(width).toBe(256);
  expect([isInked(80, 224), isInked(80, 128), isInked(32, 176), isInked(128, 176)]).toEqual([true, true, true, true]);
  expect([isInked(80, 176), isInked(80, 32)]).toEqual([false, false]);
});

it('draws the same in an SVG', () => {
  const svg = Buffer.concat(
    Array.from(layoutSvg(quad, uvs, 256, serialContext()), (chunk) => chunk.slice()),
  ).toString();
  expect(svg).toContain('viewBox="0 0 256 256"');
  const points = [...svg.matchAll(/[ML](\d+)[ ,](\d+)/g)].map(([, x, y]) => `${x},${y}`);
  expect(new Set(points)).toEqual(new Set(['32,224', '128,224', '128,128', '32,128']));
});

it('refuses a picture of no size, or a huge one', () => {
  for (const size of [0, 1e6]) expect(() => layoutPng(quad, uvs, size, serialContext())).toThrow(String(size));
});
