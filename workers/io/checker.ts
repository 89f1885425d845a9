import { encode } from 'fast-png';

const SIZE = 1024;
const CELLS = 16;
/** One tint for each quarter of the square, so that a mirrored or turned island shows. */
const TINTS = [
  [64, 132, 214],
  [52, 168, 140],
  [226, 104, 86],
  [232, 176, 64],
];
const PALETTE = [...TINTS, ...TINTS.map((tint) => tint.map((level) => Math.round(255 - (255 - level) / 8)))];

/** A checkerboard that repeats without a seam, as a PNG file. */
export function checkerPng(): Uint8Array {
  const data = new Uint8Array(SIZE * SIZE);
  const cell = SIZE / CELLS;
  for (let y = 0; y < SIZE; y++) {
    for (let column = 0; column < CELLS; column++) {
      const quarter = (column < CELLS / 2 ? 0 : 1) + (y < SIZE / 2 ? 0 : 2);
      const isLight = (column + Math.floor(y / cell)) % 2;
      data.fill(quarter + TINTS.length * isLight, y * SIZE + column * cell, y * SIZE + (column + 1) * cell);
    }
  }
  return encode({ width: SIZE, height: SIZE, data, depth: 8, channels: 1, palette: PALETTE });
}
