import { describe, expect, it } from 'vitest';
import { flatRing, grid, hill, pretzel, torus } from '../../support/shapes.js';
import { lopsidedPretzel, open, orderSum, quadsOf, sideBySide, starfish, uvArea, withoutFaces } from './support.js';

const repeatsOf = ({ cornerUvs, faces }) =>
  Math.sqrt(Array.from({ length: faces }, (_, f) => uvArea(cornerUvs, f)).reduce((sum, area) => sum + area));

const plate = grid(40, 20, (s, t) => [4 * s - 2, 2 * t - 1, 0.2 * s * t]);

describe('the tile layout', () => {
  it.each([
    ['a torus', torus(48, 20)],
    ['genus 2', lopsidedPretzel(2)],
    ['genus 4', lopsidedPretzel(4)],
    ['a disk', hill()],
    ['a ring', flatRing()],
    ['a plate with two holes', withoutFaces(plate, (x, y) => Math.hypot(Math.abs(x) - 1, y - 0.1 * x) < 0.4)],
    ['a torus with a hole', withoutFaces(torus(48, 20), (x, y, z) => Math.hypot(x - 3, y, z) < 0.8)],
    ['genus 2 with holes', withoutFaces(pretzel(2), (x, y) => Math.abs(x - 2.5) > 1.9 && Math.abs(y - 0.6) < 0.3)],
    ['several pieces', sideBySide(torus(), hill(), flatRing())],
  ])('jumps by whole repeats on %s, near the global map and the density asked for', (_, shape) => {
    const { lay, mesh } = open(shape);
    const tiled = lay('tile');
    expect(tiled).toMatchObject({ flipped: 0, islands: mesh.pieces.length, warnings: [] });
    expect(tiled.tileError).toBeLessThan(1e-10);
    expect(tiled.angle).toBeLessThan(lay('global').angle + 0.05);
    expect(Math.abs(Math.log2(repeatsOf(tiled) / 8))).toBeLessThan(0.5);
  });

  it('fits a torus whose modulus is 3i/4 with no distortion added', () => {
    const { lay } = open(torus(64, 48, 5, 3));
    const tiled = lay('tile', { repeats: Math.sqrt(48) });
    expect(repeatsOf(tiled) ** 2).toBeCloseTo(8 * 6, 8);
    expect(tiled.angle).toBeCloseTo(lay('global').angle, 2);
  });

  it('comes as near the global map as one likes with more repeats', () => {
    const { lay } = open(lopsidedPretzel(3));
    const tiled = lay('tile', { repeats: 200 });
    expect(tiled.angle - lay('global').angle).toBeLessThan(2e-3);
    expect(repeatsOf(tiled) / 200).toBeCloseTo(1, 1);
    expect(orderSum(tiled.zeros)).toBe(4);
  });

  it('raises a density that is too low for the handles, and says so', () => {
    const tiled = open(pretzel(3)).lay('tile', { repeats: 0.01 });
    expect(tiled.flipped).toBe(0);
    expect(tiled.tileError).toBeLessThan(1e-10);
    expect(tiled.warnings).toEqual([expect.stringContaining('times as dense as asked')]);
  });

  it('cuts no quad', () => {
    const tiled = open(quadsOf(torus(20, 10))).lay('tile');
    expect(tiled).toMatchObject({ flipped: 0, islands: 1 });
    expect(tiled.tileError).toBeLessThan(1e-10);
  });

  it('is seamless on a sphere but for two edges at the tip of each limb', () => {
    const directions = [
      [1, 0, 0],
      [-1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const { source, lay } = open(starfish(directions));
    const { cornerUvs, punctures, zeros, flipped, warnings } = lay('tile');
    expect(warnings).toEqual([expect.stringMatching(/genus 0 has no seamless tiling.*4 small punctures/)]);
    const tips = punctures.map((v) =>
      Array.from(source.positions.subarray(3 * v, 3 * v + 3), (x) => Math.round(x / 5) + 0),
    );
    expect(tips).toEqual(expect.arrayContaining(directions));
    expect([flipped, orderSum(zeros)]).toEqual([0, 4 - 2]);

    const firstCorners = new Map();
    const torn = new Set();
    source.corners.forEach((vertex, corner) => {
      if (!firstCorners.has(vertex)) firstCorners.set(vertex, corner);
      const jumps = [0, 1].map((k) => cornerUvs[2 * corner + k] - cornerUvs[2 * firstCorners.get(vertex) + k]);
      if (jumps.some((jump) => Math.abs(jump - Math.round(jump)) > 1e-9)) torn.add(vertex);
    });
    expect(punctures).toEqual(expect.arrayContaining([...torn]));
  });
});
