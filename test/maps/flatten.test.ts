import { expect, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { flatten } from '../../workers/maps/flatten.js';
import { measureUvs } from '../../workers/maps/quality/uv-quality.js';
import { disguise, flatRing, grid, mapPoints, polygonsOf, surfaceOf } from '../support/shapes.js';

function qualityOf(mesh) {
  const { uvs } = flatten(surfaceOf(mesh), serialContext());
  const cornerUvs = Float64Array.from([...mesh.triangles].flatMap((v) => [uvs[2 * v], uvs[2 * v + 1]]));
  return measureUvs(polygonsOf(mesh), cornerUvs, serialContext());
}

const cap = (x, y) => [2 * x, 2 * y, 1 - x * x - y * y].map((value) => value / (1 + x * x + y * y));

test('unrolls a rolled sheet and a flat ring exactly', () => {
  for (const mesh of [grid(20, 7, (s, t) => [Math.cos(5 * s), Math.sin(5 * s), t]), flatRing()]) {
    const quality = qualityOf(disguise(mesh));
    expect(quality).toMatchObject({ flipped: 0, overlap: 0, angle: 1 });
    expect(quality.areaSpread).toBeLessThan(1e-6);
  }
});

test('maps a zone of the sphere by the stereographic projection, hole and all', () => {
  const ring = flatRing(96, 24, 1, 0.25);
  const zone = surfaceOf(mapPoints(ring, cap));
  const { uvs } = flatten(zone, serialContext());
  const centre = [0, 1].map((k) => uvs.reduce((sum, x, i) => (i % 2 === k ? sum + x : sum), 0) / zone.vertexCount);
  for (let v = 0; v < zone.vertexCount; v++) {
    const radius = Math.hypot(ring.positions[3 * v], ring.positions[3 * v + 1]);
    expect(Math.hypot(uvs[2 * v] - centre[0], uvs[2 * v + 1] - centre[1])).toBeCloseTo(radius, 2);
  }
});

test('loses half its angle error with each halving of the edges', () => {
  const [coarse, fine] = [16, 32].map((cells) => qualityOf(grid(cells, cells, (s, t) => cap(2 * s - 1, 2 * t - 1))));
  expect(fine.flipped).toBe(0);
  expect(fine.angle - 1).toBeLessThan(0.6 * (coarse.angle - 1));
});
