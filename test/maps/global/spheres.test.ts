import { describe, expect, it } from 'vitest';
import { disguise, mapPoints, sphere, torus } from '../../support/shapes.js';
import { open, orderSum, starfish } from './support.js';

/** The widest stretch of u on one triangle, as a share of that on all. */
function widestFace(uvs) {
  const us = uvs.filter((_, i) => i % 2 === 0);
  const span = (values) => Math.max(...values) - Math.min(...values);
  return Math.max(...Array.from({ length: us.length / 3 }, (_, f) => span(us.subarray(3 * f, 3 * f + 3)))) / span(us);
}

describe('longitude and latitude', () => {
  it("is Mercator's projection of a round sphere, with north up", () => {
    const { source, lay } = open(sphere(4));
    const map = lay('global');
    expect(map).toMatchObject({ islands: 1, flipped: 0, overlap: 0, inUnitSquare: true, zeros: [], warnings: [] });
    const spots = Array.from(source.corners, (v, c) => {
      const [x, y, z] = source.positions.subarray(3 * v, 3 * v + 3);
      return {
        longitude: Math.atan2(x, z),
        latitude: Math.atanh(y),
        u: map.cornerUvs[2 * c],
        v: map.cornerUvs[2 * c + 1],
      };
    }).filter(({ longitude, latitude }) => Math.abs(longitude) < 3 && Math.abs(latitude) < 2);
    const origin = spots.find(({ longitude, latitude }) => longitude === 0 && latitude === 0);
    const east = spots.find(({ longitude, latitude }) => longitude === Math.PI / 2 && latitude === 0);
    const radians = Math.PI / 2 / (east.u - origin.u);
    for (const { longitude, latitude, u, v } of spots) {
      expect(Math.hypot((u - origin.u) * radians - longitude, (v - origin.v) * radians - latitude)).toBeLessThan(0.02);
    }
  });

  it.each([1, 2, 3, 4])('smears no face, wherever the poles fall (%i)', (seed) => {
    const map = open(disguise(sphere(3), seed)).lay('global');
    expect(map).toMatchObject({ islands: 1, flipped: 0 });
    expect(widestFace(map.cornerUvs)).toBeLessThan(0.5);
    expect(map.angle).toBeLessThan(1.2);
  });

  it('puts the poles at the ends of a bent sausage', () => {
    const sausage = mapPoints(sphere(4), (x, y, z) => [4 * x, y + 2 * x * x, z]);
    expect(open(sausage).lay('global').areaSpread).toBeLessThan(1.2);
  });
});

describe('punctures', () => {
  const limbs = open(
    starfish([
      [1, 0, 0],
      [-1, 0, 0],
      [0, 1, 0],
      [0, -1, 0],
      [0, 0, 1],
    ]),
  );

  it('feed the limbs that the plain map starves', () => {
    const plain = limbs.lay('global');
    const punctured = limbs.lay('global', { punctures: 'auto' });
    expect(plain.warnings).toEqual([expect.stringContaining('punctures')]);
    expect(punctured).toMatchObject({ islands: 1, flipped: 0, warnings: [] });
    expect(punctured.punctures).toHaveLength(5);
    expect(punctured.areaSpread).toBeLessThan(plain.areaSpread / 2);
  });

  it('are not put on a torus, which has no extremity', () => {
    expect(open(torus(32, 16, 3, 1)).lay('global', { punctures: 'auto' }).punctures).toEqual([]);
  });

  it('go where they are asked for, and each adds a zero', () => {
    const map = open(torus(48, 24)).lay('global', { punctures: [0, 576], zeros: [300] });
    expect(map).toMatchObject({ punctures: [0, 576], flipped: 0 });
    expect(orderSum(map.zeros)).toBe(2);
  });

  it('come in twos: a sphere gets a partner for a lone one, and a torus a warning', () => {
    expect(open(sphere(3)).lay('global', { punctures: [5] }).punctures).toEqual([5, expect.any(Number)]);
    expect(open(torus()).lay('global', { punctures: [5] }).warnings).toEqual([expect.stringContaining('Add a second')]);
  });
});
