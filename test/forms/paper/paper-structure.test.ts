import { expect, test } from 'vitest';
import { gramDistance } from '../../../workers/analysis/symplectic.js';
import { serialContext } from '../../../workers/core/context.js';
import { harmonicForm } from '../../../workers/forms/holomorphic.js';
import { embedInSquare } from '../../../workers/forms/paper/cohomology.js';
import { embedInterior, meanValueWeights } from '../../../workers/forms/paper/floater.js';
import { handleOn, simpleCycles } from '../../../workers/forms/paper/handles.js';
import { paperStructure } from '../../../workers/forms/paper/paper-structure.js';
import { conformalStructure } from '../../../workers/forms/structure.js';
import { flatTorus, loopThrough, squareTiled } from '../../support/flat-surfaces.js';
import { flatRing, hill, mapPoints, pretzel, sphere, surfaceOf, torus } from '../../support/shapes.js';

const context = serialContext();

test.each([
  ['a torus', surfaceOf(torus())],
  ['genus 2', surfaceOf(pretzel(2))],
  ['a coarse genus 5', surfaceOf(pretzel(5, 0))],
  ['a ring', surfaceOf(flatRing(24, 4))],
  ['three squares', squareTiled('1R-2L 2R-1L 3R-3L 1T-3B 3T-1B 2T-2B', 4)],
  ['a torus of nine vertices', flatTorus(0.3, 1.1, 3)],
])('on %s it reaches the forms of the direct method', (_, surface) => {
  const [paper, direct] = [paperStructure(surface, {}, context), conformalStructure(surface, {}, context)];
  expect(paper.converged).toBe(true);
  expect(gramDistance(paper.exactGram, direct.exactGram)).toBeLessThan(1e-6);
  expect(paper.errorBound).toBeCloseTo(direct.errorBound, 6);
  const periods = paper.gram.map((_, k) => k + 1);
  const expected = harmonicForm(direct, periods);
  expect(Math.max(...harmonicForm(paper, periods).map((value, h) => Math.abs(value - expected[h])))).toBeLessThan(1e-3);
});

test('a walk that touches itself falls into simple cycles', () => {
  const surface = surfaceOf(torus(4, 3));
  const cycles = simpleCycles(surface, loopThrough(surface, [1, 2, 0, 3, 6, 9, 0]));
  expect(cycles.map((cycle) => cycle.map((h) => surface.triangles[h]))).toEqual([
    [0, 3, 6, 9],
    [1, 2, 0],
  ]);
});

test.each([0, 0.45])('a sliced flat torus of slant %f fills the unit square once', (slant) => {
  const surface = flatTorus(-slant, 0.3, 6);
  const handle = handleOn(surface, [...loopThrough(surface, [0, 6, 12, 18, 24, 30])]);
  const { sliced, x, y } = embedInSquare(surface, handle, context);
  const areas = Array.from({ length: 72 }, (_, f) => {
    const [a, b, c] = sliced.triangles.subarray(3 * f, 3 * f + 3);
    return ((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a])) / 2;
  });
  expect(Math.min(...x, ...y, ...areas)).toBeGreaterThan(-1e-9);
  expect(Math.max(...x, ...y)).toBeCloseTo(1, 9);
  expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(1, 9);
});

test("Floater's embedding keeps an uneven flat mesh as it is", () => {
  const surface = surfaceOf(mapPoints(hill(8, 0), (x, y) => [x + x * x + 0.3 * y * y, y + 0.2 * x * y, 0]));
  const boundary = new Float64Array(surface.vertexCount);
  surface.triangles.forEach((v, h) => surface.twins[h] < 0 && (boundary[v] = surface.positions[3 * v]));
  const x = embedInterior(surface, meanValueWeights(surface), boundary, context);
  expect(Math.max(...x.map((value, v) => Math.abs(value - surface.positions[3 * v])))).toBeLessThan(1e-7);
});

test("each form's plotted energy falls to its entry of the Gram matrix", () => {
  const plots = new Map();
  const plotting = serialContext();
  plotting.sample = (series, value) => plots.set(series, [...(plots.get(series) ?? []), value]);
  const { gram } = paperStructure(surfaceOf(pretzel(2, 1)), {}, plotting);
  expect(plots.size).toBe(4);
  [...plots.values()].forEach((energies, k) => {
    expect(energies[0]).toBeGreaterThan(1.01 * energies.at(-1));
    expect(energies.every((energy, i) => i === 0 || energy < energies[i - 1] + 1e-10)).toBe(true);
    expect(energies.at(-1)).toBeCloseTo(gram[k][k], 9);
  });
});

test.each([
  [{ maxSteps: 2 }, /ran out of steps after 2/],
  [{ step: 5 }, /the step is too long/],
])('with %o it says that it has not converged, and its wider bound still holds', (options, cause) => {
  const [surface, warnings] = [surfaceOf(pretzel(2, 1)), []];
  const [paper, direct] = [
    paperStructure(surface, options, serialContext(warnings)),
    conformalStructure(surface, { tolerance: 0.005 }, context),
  ];
  expect(paper.converged).toBe(false);
  expect(warnings).toEqual([expect.stringMatching(cause)]);
  expect(gramDistance(paper.exactGram, direct.exactGram)).toBeLessThan(paper.errorBound + direct.errorBound);
});

test('a tiny step does not pass for convergence, and a loose threshold stops sooner', () => {
  const surface = surfaceOf(pretzel(2, 1));
  const [usual, tiny, loose] = [{}, { step: 1e-12 }, { threshold: 1e-2 }].map((options) =>
    paperStructure(surface, options, context),
  );
  expect(gramDistance(tiny.exactGram, usual.exactGram)).toBeLessThan(1e-6);
  expect(loose.steps).toBeLessThan(usual.steps);
});

test('a sphere needs no steps; wrong options and too much work are refused', () => {
  expect(paperStructure(surfaceOf(sphere(1)), {}, context)).toMatchObject({ genus: 0, converged: true, steps: 0 });
  expect(() => paperStructure(surfaceOf(torus()), { step: -1 }, context)).toThrow(/step must be a number above 0/);
  expect(() => paperStructure(surfaceOf(pretzel(400, 0)), {}, context)).toThrow(/Use the direct method/);
});
