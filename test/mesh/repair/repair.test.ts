import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../workers/core/random.js';
import { sourceCornerUvs } from '../../../workers/mesh/repair/corner-uvs.js';
import { grid, hill, mapPoints, voxels } from '../../support/shapes.js';
import { listed, soup, merged, turned, cube, doubleSided, repair, volumeOf, ring } from './support.js';

describe('welding', () => {
  test('gives a soup the very piece of the indexed mesh', () => {
    const [welded, indexed] = [repair(soup(ring)), repair(ring)];
    expect(welded.counts).toEqual({ 'welded-vertices': 576 - 96 });
    for (const key of ['triangles', 'twins', 'lengths', 'positions'])
      expect(welded.pieces[0][key]).toEqual(indexed.pieces[0][key]);
  });

  const cracked = (gap, scale = 1, shift = 0) => {
    const random = seededRandom(1);
    const { points, faces } = soup(ring);
    return { faces, points: points.map((point) => point.map((x) => (x + gap * random()) * scale + shift)) };
  };

  test.each([
    [1e-9, 0],
    [1, 0],
    [1e9, 0],
    [1, 5e6],
  ])('closes cracks at scale %d and offset %d', (scale, shift) => {
    expect(repair(cracked(1e-5, scale, shift)).types).toBe('1/0');
  });

  test('follows its tolerance, or stays off', () => {
    expect(repair(cracked(1e-2)).pieces).toHaveLength(192);
    expect(repair(cracked(1e-2), { weld: 0.5 }).types).toBe('1/0');
    expect(repair(cracked(1e-9), { weld: 0 }).pieces).toHaveLength(192);
    expect(repair(soup(ring), { weld: false }).pieces).toHaveLength(192);
    expect(() => repair(ring, { weld: -1 })).toThrow('weld tolerance');
  });

  test('crushes no feature smaller than the tolerance', () => {
    const speck = listed(mapPoints(hill(3), (x, y, z) => [1e-7 * x, 1e-7 * y, 1e-7 * z]));
    const { types, pieces } = repair(soup(merged(ring, speck)));
    expect([types, pieces[1].sourceFaces.length]).toEqual(['1/0 0/1', 18]);
  });

  test.each([
    ['a corner', [1, 1, 1]],
    ['an edge', [1, 1, 0]],
    ['a face', [1, 0, 0]],
  ])('keeps apart solids that touch in %s', (_, shift) => {
    const pair = merged(cube(), cube(...shift));
    expect(repair(pair).counts).toEqual({});
    for (const mesh of [pair, soup(pair), doubleSided(pair)]) {
      const { types, pieces, frame } = repair(mesh);
      expect(types).toBe('0/0 0/0');
      for (const piece of pieces) expect(volumeOf(piece) * frame.scale ** 3).toBeCloseTo(1, 12);
    }
  });
});

describe('splitting', () => {
  test('parts solids that share a vertex or an edge', () => {
    const diagonal = (depth) => listed(voxels([2, 2, depth], (x, y, z) => x === y && (depth === 1 || y === z)));
    expect(repair(diagonal(2))).toMatchObject({ types: '0/0 0/0', counts: { 'non-manifold-vertices': 1 } });
    const { types, counts, repairSites } = repair(diagonal(1));
    expect([types, counts, repairSites[0].vertices.length]).toEqual(['0/0 0/0', { 'non-manifold-edges': 1 }, 2]);
  });

  test('keeps the genus of a solid that touches itself along an edge', () => {
    const hook = voxels([3, 3, 1], (x, y) => !(x === 1 && y === 1) && !(x === 2 && y === 2));
    expect(repair(listed(hook)).types).toBe('0/0');
  });

  test('takes a fin off a surface, even one that is flatter than the surface', () => {
    const { points, faces } = cube();
    const [a, b] = ['0,0,0', '1,0,0'].map((key) => points.findIndex((point) => String(point) === key));
    for (const fin of [
      [a, b, 8],
      [b, a, 8],
    ]) {
      const { types, counts } = repair({ points: [...points, [0.5, -1, 0]], faces: [fin, ...faces] });
      expect([types, counts]).toEqual(['0/0 0/1', { 'non-manifold-edges': 1 }]);
    }
  });
});

describe('winding', () => {
  test('follows the majority', () => {
    const { types, counts, pieces, reversedFaces } = repair({
      ...ring,
      faces: ring.faces.map((face, f) => (f % 3 ? face : turned(face))),
    });
    expect([types, counts]).toEqual(['1/0', { 'reversed-faces': 64 }]);
    expect([...reversedFaces]).toEqual(ring.faces.map((_, f) => (f % 3 ? 0 : 1)));
    expect(volumeOf(pieces[0])).toBeGreaterThan(0);
  });

  test('cuts a Möbius strip once, and turns no face', () => {
    const strip = grid(12, 2, (s, t) => {
      const radius = 2 + (t - 0.5) * Math.cos(Math.PI * s);
      return [
        radius * Math.cos(2 * Math.PI * s),
        radius * Math.sin(2 * Math.PI * s),
        (t - 0.5) * Math.sin(Math.PI * s),
      ];
    });
    const { points, faces } = listed(strip);
    const { types, counts } = repair({
      points: points.slice(0, 36),
      faces: faces.map((face) => face.map((v) => (v < 36 ? v : 38 - v))),
    });
    expect([types, counts]).toEqual(['0/1', { 'non-orientable-edges': 2 }]);
  });
});

describe('duplicates', () => {
  test.each([
    ['shared', (mesh) => mesh],
    ['separate', soup],
  ])('of a two-sided solid over %s vertices form its inside', (_, save) => {
    const { types, counts, pieces, duplicates } = repair(save(doubleSided(ring)));
    expect([types, counts['duplicate-faces'], duplicates.length, duplicates[0].genus]).toEqual(['1/0', 192, 1, 1]);
    expect(volumeOf(pieces[0])).toBeGreaterThan(0);
    expect(volumeOf(duplicates[0])).toBeCloseTo(-volumeOf(pieces[0]), 12);
  });

  test('are not sewn to the front of an open sheet', () => {
    const front = listed(hill(4));
    const { types, duplicates, pieces } = repair(merged(front, { ...front, faces: front.faces.map(turned) }));
    expect([types, duplicates.length, Math.max(...pieces[0].sourceFaces)]).toEqual(['0/1', 1, 31]);
  });

  test('give way to the face that agrees with its neighbours, and take its UVs', () => {
    const mesh = repair({ ...ring, faces: [turned(ring.faces[5]), ...ring.faces, ring.faces[5]] });
    expect([mesh.types, mesh.counts, mesh.duplicates.length]).toEqual(['1/0', { 'duplicate-faces': 2 }, 2]);
    const { triangles, sourceVertices } = mesh.pieces[0];
    const uvs = sourceCornerUvs(mesh, [
      [{ triangles, uvs: Float64Array.from([...sourceVertices].flatMap((v) => [v, 1])) }],
    ]);
    expect([...uvs]).toEqual([...mesh.source.corners].flatMap((v) => [v, 1]));
  });
});
