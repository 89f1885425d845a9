import { expect, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { measureSphere } from '../../workers/maps/quality/sphere-quality.js';
import { measureUvs } from '../../workers/maps/quality/uv-quality.js';
import { grid, mapPoints, polygonsOf, sphere } from '../support/shapes.js';

const sheet = polygonsOf(grid(4, 4, (s, t) => [s, t, 0]));

/** uvOf takes a corner's x and y, and whether its triangle lies in the sheet's right half. */
function measure(uvOf) {
  const uvs = Array.from(sheet.corners, (v, c) => uvOf(sheet.positions[3 * v], sheet.positions[3 * v + 1], c >= 48));
  return measureUvs(sheet, Float64Array.from(uvs.flat()), serialContext());
}

test('the identity is perfect', () => {
  expect(measure((x, y) => [x, y])).toEqual({
    ...{ faces: 32, unmapped: 0, flipped: 0, angle: 1, areaSpread: 0, starved: 0, overlap: 0, inUnitSquare: true },
    ...{ fill: 1, islands: 1, seamLength: 0, shiftError: 0, tileError: 0 },
  });
});

test('a stretch shows in the angle, a mirror in the flips, a fold in the overlap', () => {
  expect(measure((x, y) => [2 * x, y])).toMatchObject({ angle: 2, areaSpread: 0, fill: 0.5, inUnitSquare: false });
  expect(measure((x, y) => [1 - x, y])).toMatchObject({ flipped: 32, angle: 1, overlap: 0 });
  expect(measure((x, y) => [Math.abs(x - 0.5), y])).toMatchObject({ flipped: 16, overlap: 1, islands: 1 });
});

test('a seam is measured by its length and its jump', () => {
  const shifted = measure((x, y, right) => [right ? x + 1.25 : x, y]);
  expect(shifted).toMatchObject({ islands: 2, seamLength: 1, shiftError: 0, tileError: 0.25 });
  const shrunk = measure((x, y, right) => (right ? [1 + x / 4, y / 4] : [x, y]));
  expect(shrunk).toMatchObject({ areaSpread: 2, starved: 0.5, shiftError: 0.1875, angle: 1 });
});

test('a concave polygon is no flip, and vertices at one place are one vertex', () => {
  const points = [0, 0, 2, 1, 4, 0, 2, 3, -0, 0, 2, -1, 2, 1];
  const mesh = {
    positions: Float64Array.from(points.flatMap((value, i) => (i % 2 ? [value, 0] : [value]))),
    faceStarts: Int32Array.of(0, 4, 7),
    corners: Int32Array.of(0, 1, 2, 3, 4, 5, 6),
  };
  expect(measureUvs(mesh, Float64Array.from(points), serialContext())).toMatchObject({
    flipped: 0,
    islands: 1,
    angle: 1,
  });
});

test('a NaN is an error', () => {
  expect(() => measure((x, y) => [x, y / x])).toThrow(/not numbers/);
});

test('the sphere covers itself once, and its mirror image minus once', () => {
  const ball = sphere(2);
  const figures = measureSphere(polygonsOf(ball), ball.positions);
  expect(figures).toMatchObject({ flipped: 0, angle: 1, degree: 1, offCentre: expect.closeTo(0, 9) });
  const mirrored = mapPoints(ball, (x, y, z) => [-x, y, z]).positions;
  expect(measureSphere(polygonsOf(ball), mirrored)).toMatchObject({ flipped: figures.faces, degree: -1 });
});
