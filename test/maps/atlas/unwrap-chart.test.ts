import { expect, it } from 'vitest';
import { serialContext } from '../../../workers/core/context.js';
import { seededRandom } from '../../../workers/core/random.js';
import { splitChart } from '../../../workers/maps/atlas/chart.js';
import { relievingSeams } from '../../../workers/maps/atlas/charts/last-resort.js';
import { unwrapDrafts } from '../../../workers/maps/atlas/charts/unwrap-chart.js';
import { isOneToOne } from '../../../workers/maps/atlas/validity.js';
import { boundaryLoops } from '../../../workers/mesh/surface.js';
import { grid, hill, mapPoints, surfaceOf } from '../../support/shapes.js';
import { atlasOf, GUARANTEED } from './support.js';

function chartOf(shape) {
  const surface = surfaceOf(shape);
  return { ...surface, costs: surface.lengths, faces: new Int32Array(shape.triangles.length / 3).map((_, f) => f) };
}

/** As on a very large mesh: with no relaxing, and so with parts that keep their chart's map. */
function islandsOf(shape) {
  const settings = { price: 0.01, relaxSteps: 0, margin: 1e-9, leastArea: 1e-16 };
  return unwrapDrafts({ drafts: [{ chart: chartOf(shape) }], settings }, serialContext());
}

it('cuts a large ramp of five turns into about as many islands', () => {
  const ramp = grid(1600, 10, (s, t) => [(1 + t) * Math.cos(31 * s), (1 + t) * Math.sin(31 * s), 0.1 * s]);
  const islands = islandsOf(ramp);
  expect(islands.every(isOneToOne)).toBe(true);
  expect(islands.length).toBeGreaterThanOrEqual(5);
  expect(islands.length).toBeLessThanOrEqual(10);
});

it.each([1, 2, 3])('does not shatter a sheet round a few stray vertices, as scans have (seed %i)', (seed) => {
  const random = seededRandom(seed);
  const stray = (x, y, z) => [x + 0.3 * (random() - 0.5), y + 0.3 * (random() - 0.5), z + 0.01 * random()];
  const atlas = atlasOf(mapPoints(hill(60, 0.1), (...point) => (random() < 0.002 ? stray(...point) : point)));
  expect(atlas).toMatchObject(GUARANTEED);
  expect(atlas.islands).toBeLessThan(14);
  expect(atlas.seamLength).toBeLessThan(4);
});

it('runs a seam from a fold to the boundary, and leaves the chart in one part', () => {
  const chart = chartOf(hill(10));
  const parts = splitChart(chart, relievingSeams(chart, [110]));
  expect(parts).toHaveLength(1);
  const [outline, ...holes] = boundaryLoops(parts[0]);
  expect(holes).toEqual([]);
  expect(
    Array.from(outline, (h) => parts[0].triangles[h]).some((v) => parts[0].triangles.subarray(330, 333).includes(v)),
  ).toBe(true);
});
