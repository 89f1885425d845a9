import { expect, test } from 'vitest';
import { islandFlight } from '../../renderer/viewport/island-flight.js';

// Two triangles, each an island: one faces away from the plane's front, and one stands on edge.
const surface = Float32Array.of(0, 0, 1, -2, 0, 1, 0, 1, 1, 5, 0, 0, 5, 2, 0, 5, 0, 1);
const flat = Float32Array.of(0, 0, 0, 2, 0, 0, 0, 1, 0, 3, 3, 0, 5, 3, 0, 3, 4, 0);
const at = islandFlight(surface, flat, Int32Array.of(0, 1));

test('the flight starts on the surface and ends in the plane', () => {
  at(0).forEach((value, i) => expect(value).toBeCloseTo(surface[i], 4));
  at(1).forEach((value, i) => expect(value).toBeCloseTo(flat[i], 4));
});

test('an island that must turn over keeps its shape on the way', () => {
  const points = at(0.5);
  const length = (a, b) => Math.hypot(...[0, 1, 2].map((k) => points[3 * a + k] - points[3 * b + k]));
  for (const first of [0, 3]) {
    expect(length(first, first + 1)).toBeCloseTo(2, 4);
    expect(length(first, first + 2)).toBeCloseTo(1, 4);
  }
});
