import { describe, expect, it } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { isDiagonal } from '../../workers/mesh/piece.js';
import { next, topologyOf } from '../../workers/mesh/surface.js';
import { fundamentalDomain } from '../../workers/topology/fundamental-domain.js';
import { open, quadsOf, withoutFaces } from '../maps/global/support.js';
import { disguise, flatRing, grid, pretzel, torus } from '../support/shapes.js';

function cutUp(shape) {
  const { mesh, structureOf } = open(shape);
  const [piece] = mesh.pieces;
  const guides = piece.boundaries > 0 ? [] : structureOf(0).homology.loops;
  const { cut, steps } = fundamentalDomain({ piece, guides }, serialContext());
  const seams = [...cut.twins.keys()].filter((h) => cut.twins[h] < 0 && piece.twins[h] >= 0);
  return {
    piece,
    cut,
    steps,
    seams,
    length: (mesh.frame.scale * seams.reduce((sum, h) => sum + piece.lengths[h], 0)) / 2,
  };
}

/** Its shortest loops run along the quads' diagonals. */
const twistedTorus = grid(
  24,
  24,
  (s, t) => {
    const [around, across] = [2 * Math.PI * (s - t), 2 * Math.PI * t];
    const radius = 3 + Math.cos(across);
    return [radius * Math.cos(around), radius * Math.sin(around), Math.sin(across)];
  },
  { wrapS: true, wrapT: true },
);

describe('the fundamental domain', () => {
  it.each([
    ['a torus', torus()],
    ['genus 2', disguise(pretzel(2))],
    ['genus 7', disguise(pretzel(7, 1))],
    ['a ring', flatRing()],
    ['genus 3 with holes', withoutFaces(pretzel(3), (x, y, z) => z > 0.8 && Math.abs(y - 0.5) < 0.2 && x % 2 < 0.7)],
    ['twisted quads', quadsOf(twistedTorus)],
  ])('of %s is a disk, with no loose seam and none inside a polygon', (_, shape) => {
    const { piece, cut, steps, seams } = cutUp(shape);
    expect(topologyOf(cut)).toEqual({ genus: 0, boundaries: 1 });
    expect(seams.filter((h) => isDiagonal(piece, h))).toEqual([]);
    expect(seams.filter((h) => cut.triangles[h] === cut.triangles[next(piece.twins[h])])).toEqual([]);
    const reached = new Set([cut.triangles[steps[0]]]);
    for (const h of steps) if (reached.has(cut.triangles[h])) reached.add(cut.triangles[next(h)]);
    expect(reached.size).toBe(cut.vertexCount);
  });

  it('cuts a torus along a meridian and its inner equator, and a ring along a radius', () => {
    expect(cutUp(torus(64, 32, 3, 1)).length / (2 * Math.PI * (1 + 2))).toBeCloseTo(1, 2);
    expect(cutUp(flatRing()).length).toBeCloseTo(1, 10);
  });
});
