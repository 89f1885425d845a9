import { expect, it } from 'vitest';
import { serialContext } from '../../../workers/core/context.js';
import { findIslands, overlappingIslands, repackIslands } from '../../../workers/maps/atlas/edit-islands.js';
import { measureUvs } from '../../../workers/maps/quality/uv-quality.js';
import { hill } from '../../support/shapes.js';
import { sideBySide, uvArea } from '../global/support.js';
import { atlasOf, GUARANTEED } from './support.js';

const FACES = 32;
const { source, mesh, cornerUvs } = atlasOf(sideBySide(hill(4, 0), hill(4, 0), hill(4, 0)));
const { faceIslands, count } = findIslands(mesh, cornerUvs);

/** The first piece, shrunk to a tenth and dropped on the middle of the second. */
function dropped() {
  const middle = (piece, k) =>
    cornerUvs
      .subarray(6 * FACES * piece, 6 * FACES * (piece + 1))
      .reduce((sum, x, i) => sum + (i % 2 === k ? x : 0), 0) /
    (3 * FACES);
  return cornerUvs.map((x, i) => (i < 6 * FACES ? middle(1, i % 2) + (x - middle(0, i % 2)) / 10 : x));
}

it('finds the islands, and no overlap in a fresh atlas', () => {
  expect(count).toBe(3);
  expect(new Set(faceIslands.subarray(0, FACES)).size).toBe(1);
  expect(overlappingIslands(mesh, cornerUvs)).toEqual([]);
});

it('finds an island that lies inside another, though their outlines never meet', () => {
  expect(overlappingIslands(mesh, dropped())).toEqual([faceIslands[0], faceIslands[FACES]].sort());
});

it('repacks islands at the sizes that they were given', () => {
  const repacked = repackIslands(mesh, dropped(), { textureSize: 1024, padding: 4 }, serialContext());
  expect(measureUvs(source, repacked, serialContext())).toMatchObject({ ...GUARANTEED, islands: 3 });
  expect(uvArea(repacked, FACES) / uvArea(repacked, 0)).toBeCloseTo(100, 1);
});
