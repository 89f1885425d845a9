import { describe, expect, it } from 'vitest';
import { ShortestPaths, stepHead, stepTail } from '../../workers/mesh/shortest-paths.js';
import { grid, surfaceOf } from '../support/shapes.js';

// Vertex 5 i + j lies at (i, j), and the diagonals rise to the right.
const sheet = surfaceOf(grid(4, 4, (s, t) => [4 * s, 4 * t, 0]));

describe('shortest paths', () => {
  it('run along diagonals, and along a boundary in both directions', () => {
    const paths = new ShortestPaths(sheet, sheet.lengths);
    const vertices = (walk) => [stepTail(sheet, walk[0]), ...walk.map((step) => stepHead(sheet, step))];
    expect(vertices(paths.walkBetween(0, 24))).toEqual([0, 6, 12, 18, 24]);
    expect(paths.distanceTo(24)).toBeCloseTo(4 * Math.SQRT2, 12);
    expect(vertices(paths.walkBetween(0, 4))).toEqual([0, 1, 2, 3, 4]);
    expect(vertices(paths.walkBetween(4, 0))).toEqual([4, 3, 2, 1, 0]);
  });

  it('take a further source in mid-search', () => {
    const paths = new ShortestPaths(sheet, sheet.lengths);
    paths.walkBetween(0, 24);
    paths.addSource(4);
    while (paths.settleNext() >= 0);
    expect([paths.distanceTo(24), paths.distanceTo(20)]).toEqual([4, 4]);
  });

  it('do not take a halfedge of infinite cost', () => {
    const costs = sheet.lengths.map((length, h) => (Math.floor(h / 24) === 2 ? Infinity : length));
    expect(new ShortestPaths(sheet, costs).walkBetween(0, 24)).toBeUndefined();
  });
});
