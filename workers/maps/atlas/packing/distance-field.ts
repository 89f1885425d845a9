import { boundsOf, posed } from '../island.js';
import { squaredDistance } from '../near-pairs.js';
import type { Shape } from './shape.js';
import { fillInside } from './stencil.js';

/** The signed distance to a shape's outline, negative inside, at the points (left + i cell, bottom + j cell). */
export interface DistanceField {
  left: number;
  bottom: number;
  width: number;
  height: number;
  distances: Float32Array;
}

/** The points beside each segment learn of it, and two sweeps hand each point's nearest segment on to its neighbours. */
function unsignedDistances(segments: Float64Array, width: number, height: number): Float32Array {
  const squares = new Float32Array(width * height).fill(Infinity);
  const nearest = new Int32Array(width * height).fill(-1);
  const offer = (column: number, row: number, segment: number): void => {
    const at = row * width + column;
    if (segment < 0 || segment === nearest[at]) return;
    const square = squaredDistance(column + 0.5, row + 0.5, segments, segment);
    if (square >= squares[at]) return;
    squares[at] = square;
    nearest[at] = segment;
  };
  for (let i = 0; 4 * i < segments.length; i++) {
    const dx = segments[4 * i + 2] - segments[4 * i];
    const dy = segments[4 * i + 3] - segments[4 * i + 1];
    const steps = Math.ceil(Math.abs(dx) + Math.abs(dy)) || 1;
    for (let step = 0; step <= steps; step++) {
      const column = Math.floor(segments[4 * i] + (dx * step) / steps - 0.5);
      const row = Math.floor(segments[4 * i + 1] + (dy * step) / steps - 0.5);
      for (let k = 0; k < 4; k++) offer(column + (k & 1), row + (k >> 1), i);
    }
  }
  for (const way of [1, -1]) {
    for (let i = 1; i < height; i++) {
      const row = way > 0 ? i : height - 1 - i;
      for (let column = 0; column < width; column++) {
        offer(column, row, nearest[(row - way) * width + column]);
        if (column > 0) offer(column, row, nearest[row * width + column - 1]);
      }
      for (let column = width - 2; column >= 0; column--) offer(column, row, nearest[row * width + column + 1]);
    }
  }
  return squares;
}

/** It covers the shape and all within `reach` of it. */
export function distanceField(shape: Shape, cell: number, reach: number): DistanceField {
  const border = reach + 2 * cell;
  const [left, bottom, right, top] = boundsOf(shape.segments);
  const width = Math.ceil((right - left + 2 * border) / cell);
  const height = Math.ceil((top - bottom + 2 * border) / cell);
  const segments = posed(
    shape.segments,
    { x: (border - left) / cell, y: (border - bottom) / cell, angle: 0 },
    1 / cell,
  );
  const inside = { width, height, cells: new Uint8Array(width * height) };
  fillInside(inside, segments);
  const distances = unsignedDistances(segments, width, height);
  for (let at = 0; at < distances.length; at++)
    distances[at] = Math.sqrt(distances[at]) * (inside.cells[at] ? -cell : cell);
  return { left: left - border + cell / 2, bottom: bottom - border + cell / 2, width, height, distances };
}
