import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../workers/core/random.js';
import { findIslands } from '../../../workers/maps/atlas/edit-islands.js';
import { creature, tube } from '../../support/limbs.js';
import { flatRing, grid, hill, mapPoints, pretzel, sphere, torus, voxels } from '../../support/shapes.js';
import { quadsOf, sideBySide, uvArea, withoutFaces } from '../global/support.js';
import { atlasOf, edgeKey, GUARANTEED, seamsOf, sidesOf } from './support.js';

describe('the guarantees', () => {
  const helicoid = grid(96, 6, (s, t) => [(1 + t) * Math.cos(20 * s), (1 + t) * Math.sin(20 * s), 0.5 * s]);
  it.each([
    ['a sphere', sphere(3)],
    ['a torus', torus()],
    ['a pretzel of genus 3', pretzel(3)],
    ['thin limbs', creature()],
    ['a long tube', tube(60, 8, 120)],
    ['a surface with holes', withoutFaces(pretzel(2), (x, y) => Math.sin(3 * x) * Math.sin(3 * y) > 0.8)],
    ['a spiral ramp, which unrolls over itself', helicoid],
    ['a cube', voxels([1, 1, 1], () => true)],
    ['one triangle', { positions: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), triangles: Int32Array.of(0, 1, 2) }],
  ])('hold on %s, with little distortion', (_, shape) => {
    const atlas = atlasOf(shape);
    expect(atlas).toMatchObject({ ...GUARANTEED, starved: 0, warnings: [] });
    expect(atlas.angle).toBeLessThan(1.08);
    expect(atlas.areaSpread).toBeLessThan(0.3);
  });

  it('hold on crumpled meshes of any size and place', () => {
    const shapes = fc.constantFrom(sphere(2), torus(12, 8), hill(8), pretzel(2, 0));
    const crumpled = fc.property(shapes, fc.nat(), fc.integer({ min: -9, max: 9 }), (shape, seed, exponent) => {
      const random = seededRandom(seed);
      const atlas = atlasOf(
        mapPoints(shape, (...point) => point.map((x) => (x + 100 + random() / 2) * 10 ** exponent)),
      );
      expect(atlas).toMatchObject(GUARANTEED);
      expect(atlas.starved).toBeLessThanOrEqual(0.02);
    });
    fc.assert(crumpled, { seed: 1, numRuns: 12 });
  });

  it('give the same numbers each time', () => {
    expect(atlasOf(pretzel(2, 1)).cornerUvs).toEqual(atlasOf(pretzel(2, 1)).cornerUvs);
  });
});

describe('charts', () => {
  it('unroll a developable sheet exactly, and whole', () => {
    const atlas = atlasOf(grid(12, 12, (s, t) => [Math.cos(s), Math.sin(s), t]));
    expect(atlas).toMatchObject({ islands: 1, seamLength: 0 });
    expect(atlas.angle).toBeCloseTo(1, 4);
    expect(atlas.fill).toBeGreaterThan(0.99);
  });

  it('leave a flat ring uncut', () => {
    expect(atlasOf(flatRing())).toMatchObject({ ...GUARANTEED, islands: 1, seamLength: 0 });
  });

  it('have one texel density in pieces of any size', () => {
    const small = mapPoints(hill(8), (...point) => point.map((x) => x / 10));
    const { cornerUvs } = atlasOf(sideBySide(hill(8), small));
    const area = (first) => Array.from({ length: 128 }, (_, f) => uvArea(cornerUvs, first + f)).reduce((a, b) => a + b);
    expect(area(0) / area(128)).toBeCloseTo(100, 2);
  });

  it('give a back side room of its own', () => {
    const { positions, triangles } = hill(6);
    const atlas = atlasOf({ positions, triangles: Int32Array.from([...triangles, ...triangles.toReversed()]) });
    expect(atlas).toMatchObject({ ...GUARANTEED, starved: 0 });
    const { count } = findIslands(atlas.mesh, atlas.cornerUvs);
    expect(count).toBeGreaterThanOrEqual(2);
    expect(count).toBeLessThan(6);
  });

  it('trade seams for distortion', () => {
    const [short, usual, flat] = [0, 0.5, 1].map((flatness) => atlasOf(sphere(4), { flatness }));
    expect(short.seamLength).toBeLessThan(usual.seamLength);
    expect(usual.seamLength).toBeLessThan(flat.seamLength);
    expect(short.areaSpread).toBeGreaterThan(usual.areaSpread);
    expect(usual.areaSpread).toBeGreaterThan(flat.areaSpread);
  });
});

describe('seams', () => {
  it('never cross a polygon', () => {
    // A polygon has one UV at each corner, so a seam across it would show as a sheared or folded face.
    const atlas = atlasOf(quadsOf(torus()));
    expect(atlas).toMatchObject(GUARANTEED);
    expect(atlas.angle).toBeLessThan(1.05);
  });

  it("follow a box's creases", () => {
    const atlas = atlasOf(voxels([4, 5, 6], () => true));
    const at = (vertex) => atlas.source.positions.subarray(3 * vertex, 3 * vertex + 3);
    const isCrease = (key) => {
      const [a, b] = key.split('-').map(Number).map(at);
      return [4, 5, 6].filter((size, k) => a[k] === b[k] && a[k] % size === 0).length === 2;
    };
    const seams = [...seamsOf(atlas)];
    expect(seams.filter(isCrease).length / seams.length).toBeGreaterThan(0.7);
    expect(atlas.angle).toBeCloseTo(1, 2);
  });

  it('are added along the shortest path between two vertices', () => {
    const seams = seamsOf(
      atlasOf(
        grid(8, 8, (s, t) => [s, t, 0]),
        { seams: [[36, 44]] },
      ),
    );
    expect([...seams].sort()).toEqual(Array.from({ length: 8 }, (_, i) => edgeKey(36 + i, 37 + i)).sort());
  });

  it('stay off protected edges', () => {
    const shape = sphere(3);
    const front = sidesOf(atlasOf(shape))
      .map(({ vertices }) => vertices)
      .filter((ends) => ends.every((vertex) => shape.positions[3 * vertex + 2] > 0.3));
    const cut = (atlas) => ((seams) => front.filter((ends) => seams.has(edgeKey(...ends))))(seamsOf(atlas));
    expect(cut(atlasOf(shape))).not.toEqual([]);
    const guarded = atlasOf(shape, { protect: front });
    expect(guarded).toMatchObject({ ...GUARANTEED, warnings: [] });
    expect(cut(guarded)).toEqual([]);
  });

  it('cross protected edges where they must, and say so', () => {
    const shape = torus(12, 8);
    const atlas = atlasOf(shape, { protect: sidesOf(atlasOf(shape)).map(({ vertices }) => vertices) });
    expect(atlas).toMatchObject({ ...GUARANTEED, warnings: [expect.stringContaining('protected edges')] });
  });

  it("are kept from the input's own UVs", () => {
    const old = atlasOf(pretzel(2), { flatness: 1 });
    const kept = atlasOf({ ...old.source, cornerUvs: old.cornerUvs }, { keepSeams: true });
    const seams = seamsOf(kept);
    expect([...seamsOf(old)].filter((key) => !seams.has(key))).toEqual([]);
    expect(kept.seamLength).toBeLessThan(1.05 * old.seamLength);
    expect(atlasOf(hill(), { keepSeams: true }).warnings).toEqual([expect.stringContaining('no UVs')]);
  });
});

describe('padding', () => {
  const distanceToSide = ([x, y], [[ax, ay], [bx, by]]) => {
    const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
    const t = Math.min(1, Math.max(0, share));
    return Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay));
  };

  it.each([2, 16])('keeps islands %i texels apart, and half that from the edge', (padding) => {
    const atlas = atlasOf(pretzel(2, 1), { padding, textureSize: 512 });
    const { faceIslands } = findIslands(atlas.mesh, atlas.cornerUvs);
    const seams = seamsOf(atlas);
    const outline = sidesOf(atlas).filter(({ vertices }) => seams.has(edgeKey(...vertices)));
    let gap = Infinity;
    for (const a of outline) {
      for (const b of outline) {
        if (faceIslands[a.face] !== faceIslands[b.face]) gap = Math.min(gap, 512 * distanceToSide(a.uvs[0], b.uvs));
      }
    }
    expect(gap).toBeGreaterThanOrEqual(padding);
    expect(gap).toBeLessThan(padding + 2);
    expect(512 * Math.min(...atlas.cornerUvs.map((x) => Math.min(x, 1 - x)))).toBeGreaterThanOrEqual(padding / 2);
  });

  it('gives way, with a warning, where there is no room for it', () => {
    const atlas = atlasOf(sideBySide(...Array(50).fill(hill(1))), { padding: 20, textureSize: 64 });
    expect(atlas).toMatchObject({ ...GUARANTEED, warnings: [expect.stringContaining('no room for a padding')] });
  });
});

it.each([{ flatness: 2 }, { flatness: NaN }, { textureSize: 0 }, { padding: -1 }, { seams: [[0, 1e6]] }])(
  'refuses %j',
  (options) => {
    expect(() => atlasOf(hill(2), options)).toThrow(expect.objectContaining({ code: 'bad-option' }));
  },
);
