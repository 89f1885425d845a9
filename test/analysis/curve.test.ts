import { expect, test } from 'vitest';
import { traceCurve } from '../../workers/analysis/curve.js';
import { pieceReport } from '../../workers/analysis/report.js';
import { hill, pretzel, sphere, subdivide, torus, voxels } from '../support/shapes.js';
import { asQuads, context, modelOf, sideBySide, tube } from './models.js';

const tracer = (shape) => {
  const { mesh, structureOf } = modelOf(shape);
  return (waypoints) => traceCurve(mesh, waypoints, structureOf, context);
};
const range = (count) => [...Array(count).keys()];

test('on a torus, a curve p times around and q times across has the class p A + q B, where A . B = 1', () => {
  const trace = tracer(torus(24, 24));
  const winding = (p, q) => trace(range(24).map((k) => ((k * p + 240) % 24) * 24 + ((k * q + 240) % 24)));
  const [around, across] = [winding(1, 0).class, winding(0, 1).class];
  expect(around[0] * across[1] - around[1] * across[0]).toBe(1);
  expect(across.map(Math.abs)).toEqual([1, 0]);
  for (const [p, q] of [
    [1, 1],
    [2, 3],
    [-1, 2],
    [2, 0],
  ]) {
    const curve = winding(p, q);
    expect(curve.class).toEqual(around.map((times, k) => p * times + q * across[k] + 0));
    expect(curve).not.toHaveProperty('faces');
    expect(curve.bounds).toBe(false);
  }
});

test("the classes of analyze's loops invert its canonical basis", () => {
  const model = modelOf(pretzel(2, 1));
  const { loops, canonicalBasis } = pieceReport(model.pieces[0], model.structureOf(0));
  const classes = loops.map((loop) => traceCurve(model.mesh, loop, model.structureOf, context).class);
  const product = canonicalBasis.map((row) =>
    range(4).map((k) => row.reduce((sum, times, l) => sum + times * classes[l][k], 0)),
  );
  expect(product).toEqual(range(4).map((i) => range(4).map((k) => (i === k ? 1 : 0))));
});

test('the waist of a surface of genus 2 bounds the half on its left', () => {
  const shape = subdivide(voxels([5, 3, 1], (x, y) => x % 2 === 0 || y !== 1));
  const coordinate = (v, axis) => shape.positions[3 * v + axis];
  const angle = (v) => Math.atan2(coordinate(v, 2) - 0.5, coordinate(v, 1) - 1.5);
  const waist = range(shape.positions.length / 3).filter((v) => coordinate(v, 0) === 2.5);
  waist.sort((u, v) => angle(u) - angle(v));
  const half = (sign) =>
    range(shape.triangles.length / 3).filter((f) =>
      range(3).some((k) => sign * (coordinate(shape.triangles[3 * f + k], 0) - 2.5) > 0),
    );
  const trace = tracer(shape);
  expect(trace(waist)).toMatchObject({ class: [0, 0, 0, 0], bounds: true, faces: half(1), walk: waist });
  expect(trace(waist.toReversed()).faces).toEqual(half(-1));
});

test("on quads the curve keeps to the file's edges, and the faces are the file's", () => {
  const trace = tracer(asQuads(hill(4, 0)));
  const at = (i, j) => 5 * i + j;
  expect(trace([at(1, 1), at(3, 1), at(3, 2), at(1, 2)])).toMatchObject({ class: [], bounds: true, faces: [5, 9] });
  expect(trace([at(1, 1), at(1, 2), at(3, 2), at(3, 1)]).faces).toHaveLength(14);
  expect(trace([at(0, 0), at(4, 0), at(4, 4), at(0, 4)]).faces).toHaveLength(16);
  expect(trace([at(0, 0), at(0, 4), at(4, 4), at(4, 0)]).faces).toEqual([]);
  expect(trace([at(1, 1), at(3, 3), at(1, 3)]).walk).toHaveLength(8);
});

test('a curve may touch itself, and a spur that is walked twice walls nothing off', () => {
  const trace = tracer(asQuads(hill(4, 0)));
  const through = (...points) => trace(points.map(([i, j]) => 5 * i + j)).faces;
  expect(through([2, 2], [1, 2], [1, 1], [2, 1], [2, 2], [3, 2], [3, 3], [2, 3])).toEqual([5, 10]);
  expect(through([1, 1], [2, 1], [2, 0], [2, 1], [2, 2], [1, 2])).toEqual([5]);
});

test('a ring round a tube bounds nothing, even along the boundary', () => {
  const trace = tracer(tube(1));
  const [middle, rim] = [2, 0].map((level) => trace([0, 4, 8].map((i) => 5 * i + level)));
  expect(middle.bounds).toBe(false);
  expect(rim.class).toEqual(middle.class);
  expect(trace([8, 4, 0].map((i) => 5 * i)).class).toEqual(middle.class.map((times) => 0 - times));
});

test('any copy of a welded vertex may be named', () => {
  const { positions, triangles } = sphere(1);
  const soup = {
    positions: Float64Array.from([...triangles].flatMap((v) => [...positions.subarray(3 * v, 3 * v + 3)])),
    triangles: triangles.map((_, h) => h),
  };
  expect(tracer(soup)([60, 61, 62]).faces).toEqual([20]);
});

test('waypoints that make no curve are refused with the reason', () => {
  const two = sideBySide(sphere(1), sphere(1));
  const trace = tracer({ ...two, positions: Float64Array.of(...two.positions, 7, 7, 7) });
  expect(() => trace([0, 1, 53])).toThrow('There is no vertex 53. They count from 0 to 52.');
  expect(() => trace([0, 1, 1.5])).toThrow(/no vertex 1.5/);
  expect(() => trace([0, 1, 0])).toThrow(/three different/);
  expect(() => trace([0, 1, 30])).toThrow(/Vertex 30 is on another piece/);
  expect(() => trace([0, 1, 52])).toThrow(/Vertex 52 is on no face/);
});
