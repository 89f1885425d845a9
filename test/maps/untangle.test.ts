import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { seededRandom } from '../../workers/core/random.js';
import { signedArea } from '../../workers/maps/flat-map.js';
import { untangle } from '../../workers/maps/untangle/untangle.js';
import { findZeros } from '../../workers/maps/global/zeros.js';
import { cutOpen } from '../../workers/mesh/cut.js';
import { fundamentalDomain } from '../../workers/topology/fundamental-domain.js';
import { grid, hill, pretzel, surfaceOf, torus } from '../support/shapes.js';
import { open, orderSum } from './global/support.js';

function planeMap(surface, place) {
  const uvs = new Float64Array(2 * surface.vertexCount);
  for (let v = 0; v < surface.vertexCount; v++)
    uvs.set(place(surface.positions[3 * v], surface.positions[3 * v + 1]), 2 * v);
  return { cut: cutOpen(surface, new Uint8Array(surface.twins.length)), uvs };
}

const foldsOf = (map) => map.cut.triangles.filter((_, h) => h % 3 === 0 && !(signedArea(map, h / 3) > 0)).length;

describe('untangling', () => {
  const sheet = surfaceOf(hill(24, 0));

  it.each([2, 3])('unfolds z^%i about a point that is no vertex, and leaves the rest alone', (power) => {
    const map = planeMap(sheet, (x, y) => {
      const [radius, angle] = [Math.hypot(x - 0.513, y - 0.481) ** power, power * Math.atan2(y - 0.481, x - 0.513)];
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    });
    const before = map.uvs.slice();
    expect(foldsOf(map)).toBeGreaterThan(0);
    expect(untangle(sheet, map, serialContext())).toBe(0);
    expect(foldsOf(map)).toBe(0);
    expect(orderSum(findZeros(sheet, map))).toBe(power - 1);
    expect(before.filter((x, i) => x !== map.uvs[i]).length).toBeLessThan(before.length / 5);
  });

  it('counts the folds that it cannot undo', () => {
    const mirrored = planeMap(sheet, (x, y) => [-x, y]);
    const rim = new Set(sheet.triangles.filter((_, h) => sheet.twins[h] < 0));
    const left = untangle(sheet, mirrored, serialContext(), rim);
    expect(left).toBeGreaterThan(0);
    expect(left).toBeGreaterThanOrEqual(foldsOf(mirrored));
  });

  it('opens a limb that shrinks below the precision of a double', () => {
    const tube = grid(80, 8, (s, t) => [Math.cos(2 * Math.PI * t), -Math.sin(2 * Math.PI * t), 50 * s], {
      wrapT: true,
    });
    const cap = Array.from({ length: 6 }, (_, i) => [0, i + 1, i + 2]).flat();
    const map = open({ positions: tube.positions, triangles: Int32Array.of(...tube.triangles, ...cap) }).lay('global');
    expect(map).toMatchObject({ unmapped: 0, flipped: 0 });
  });

  it('keeps the jumps across seams', () => {
    const map = open(torus(6, 5, 2, 1.9)).lay('global');
    expect(map.flipped).toBe(0);
    expect(map.shiftError).toBeLessThan(1e-12);
  });
});

describe('the count of zeros', () => {
  const { mesh, structureOf } = open(pretzel(3, 1));
  const [piece] = mesh.pieces;
  const { cut } = fundamentalDomain({ piece, guides: structureOf(0).homology.loops }, serialContext());

  it('sums to 2g - 2 for any map at all, ties and torn seams included', () => {
    const property = fc.property(fc.integer(), fc.integer({ min: 1, max: 1000 }), (seed, levels) => {
      const random = seededRandom(seed);
      const uvs = Float64Array.from({ length: 2 * cut.vertexCount }, () => Math.floor(levels * random()));
      expect(orderSum(findZeros(piece, { cut, uvs }))).toBe(4);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
