import { expect, test } from 'vitest';
import { angleDefects, surfaceArea } from '../../workers/mesh/metric.js';
import { connectTriangles, topologyOf } from '../../workers/mesh/surface.js';
import { disguise, flatRing, hill, pretzel, sphere, subdivide, surfaceOf, torus } from '../support/shapes.js';

test.each([
  ['sphere', sphere(2), 0, 0],
  ['torus', torus(), 1, 0],
  ['pretzel', disguise(pretzel(3, 1)), 3, 0],
  ['disk', hill(), 0, 1],
  ['ring', flatRing(), 0, 2],
])('a %s has its topology, and keeps Gauss-Bonnet', (_, mesh, genus, boundaries) => {
  const surface = surfaceOf(mesh);
  expect(topologyOf(surface)).toEqual({ genus, boundaries });
  const curvature = angleDefects(surface).reduce((sum, defect) => sum + defect);
  expect(curvature).toBeCloseTo(2 * Math.PI * (2 - 2 * genus - boundaries), 9);
  expect(surfaceArea(surfaceOf(subdivide(mesh))) / surfaceArea(surface)).toBeCloseTo(1, 12);
});

test('faces wound against each other are refused by their vertices', () => {
  expect(() => connectTriangles(4, Int32Array.of(0, 1, 2, 0, 1, 3))).toThrow(/vertex 0 to vertex 1/);
});
