import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { serialContext } from '../../../workers/core/context.js';
import { measureUvs } from '../../../workers/maps/quality/uv-quality.js';
import { halfedgeLengths } from '../../../workers/mesh/metric.js';
import { isDiagonal } from '../../../workers/mesh/piece.js';
import { sourceCornerUvs } from '../../../workers/mesh/repair/corner-uvs.js';
import { describeRepair } from '../../../workers/mesh/repair/repair.js';
import { grid, hill, mapPoints, sphere } from '../../support/shapes.js';
import { listed, merged, turned, cube, repair, ring } from './support.js';

describe('faces without area', () => {
  const middle = (a, b) => a.map((x, k) => (x + b[k]) / 2);
  /** Splits a face at the middle of its first side, and closes the gap with a flat triangle. */
  const withFiller = ({ points, faces }, f) => {
    const [[a, b, c], m] = [faces[f], points.length];
    return {
      points: [...points, middle(points[a], points[b])],
      faces: [...faces.toSpliced(f, 1), [a, m, c], [m, b, c], [a, b, m]],
    };
  };

  test('that close a T-junction stay, widened by a hair', () => {
    const { types, counts, pieces } = repair(withFiller(ring, 7));
    expect([types, counts]).toEqual(['1/0', { 'needle-triangles': 1 }]);
    const changes = halfedgeLengths(pieces[0].positions, pieces[0].triangles).map((length, h) =>
      Math.abs(pieces[0].lengths[h] / length - 1),
    );
    expect(Math.max(...changes)).toBeLessThan(1e-11);
    expect(changes.filter((change) => change > 1e-13).length).toBeLessThanOrEqual(4);
  });

  test('on an edge of no length collapse with it', () => {
    const [a, b] = ring.faces[0];
    const mesh = { ...ring, points: ring.points.with(a, ring.points[b]) };
    expect(repair(mesh)).toMatchObject({ types: '1/0', counts: { 'degenerate-faces': 2, 'welded-vertices': 1 } });
    expect(repair(mesh, { weld: false }).types).toBe('1/0');
  });

  test('leave the genus alone even where a handle shrinks to a point', () => {
    expect(repair({ ...ring, points: ring.points.map((point, v) => (v < 8 ? [2, 0, 0] : point)) }).types).toBe('1/0');
  });

  test('at the poles of a globe vanish', () => {
    const point = (s, t) => [
      Math.cos(2 * Math.PI * s) * Math.sin(Math.PI * t),
      Math.sin(2 * Math.PI * s) * Math.sin(Math.PI * t),
      -Math.cos(Math.PI * t),
    ];
    expect(repair(listed(grid(8, 6, point)))).toMatchObject({ types: '0/0', counts: { 'degenerate-faces': 16 } });
  });

  test('that hang on a sheet are left out, and join its island', () => {
    const { points, faces } = withFiller(listed(hill(4, 0)), 12);
    const m = points.length;
    const extras = [
      [6, 6, 7],
      [6, 7, m],
      [m, 7, m + 1],
      [0, 1, m + 2],
      [11, 12],
    ];
    const mesh = repair({
      points: [...points, middle(points[6], points[7]), points[7], middle(points[0], points[1]), [5, 5, 5]],
      faces: [...extras, [faces[0][0], ...faces[0]], ...faces.slice(1)],
    });
    expect(mesh).toMatchObject({ types: '0/1', counts: { 'degenerate-faces': 5, 'unused-vertices': 1 } });
    const { triangles, positions } = mesh.pieces[0];
    const uvs = sourceCornerUvs(mesh, [[{ triangles, uvs: positions.filter((_, i) => i % 3 < 2) }]]);
    expect(measureUvs(mesh.source, uvs, serialContext())).toMatchObject({
      unmapped: 0,
      flipped: 0,
      overlap: 0,
      islands: 1,
      seamLength: 0,
    });
  });

  test('alone are refused', () => {
    expect(() =>
      repair({
        points: [
          [0, 0, 0],
          [1, 1, 1],
          [2, 2, 2],
        ],
        faces: [[0, 1, 2]],
      }),
    ).toThrow('No face has any area');
  });

  test('and needles of any thinness keep the triangle inequality', () => {
    for (const thinness of [1e-6, 1e-9, 1e-11]) {
      const flattened = listed(mapPoints(sphere(2), (x, y, z) => [x, thinness * y, thinness * z]));
      expect(repair(flattened).types).toBe('0/0');
    }
  });
});

describe('polygons', () => {
  test.each([
    [
      'a dart',
      [
        [0, 0],
        [2, 1],
        [4, 0],
        [2, 3],
      ],
      4,
    ],
    [
      'a triangle with a fourth corner',
      [
        [0, 0],
        [1, 0],
        [2, 0],
        [0, 2],
      ],
      2,
    ],
    [
      'a comb',
      [
        [0, 0],
        [5, 0],
        [5, 3],
        [4, 3],
        [4, 1],
        [3, 1],
        [3, 3],
        [2, 3],
        [2, 1],
        [1, 1],
        [1, 3],
        [0, 3],
      ],
      11,
    ],
    [
      'a square with straight corners',
      [
        [0, 0],
        [1, 0],
        [2, 0],
        [3, 0],
        [3, 1],
        [3, 3],
        [0, 3],
        [0, 2],
        [0, 1],
      ],
      9,
    ],
  ])('%s is covered exactly, from any corner and either way round', (_, outline, area) => {
    const points = outline.map(([x, y]) => [x, 0.6 * y, 0.8 * y]);
    for (let first = 0; first < points.length; first++) {
      const face = points.map((_, i) => (first + i) % points.length);
      const { types, counts, pieces, frame } = repair({ points, faces: [first % 2 ? turned(face) : face] });
      expect([types, counts, pieces[0].vertexCount]).toEqual(['0/1', {}, points.length]);
      expect(pieces[0].area * frame.scale ** 2).toBeCloseTo(area, 12);
      expect(pieces[0].twins.filter((_, h) => isDiagonal(pieces[0], h))).toHaveLength(2 * (points.length - 3));
    }
  });

  test('two quads around one vertex do not cut off the same triangle', () => {
    const points = [
      [0, 0, 0],
      [1, 0, 1],
      [2, 0, 0],
      [1, 2, 0],
      [1, -2, 0],
    ];
    const { pieces } = repair({
      points,
      faces: [
        [0, 1, 2, 3],
        [2, 1, 0, 4],
      ],
    });
    expect(pieces[0].triangles.filter((v) => pieces[0].sourceVertices[v] === 1)).toHaveLength(4);
  });
});

test('any soup of polygons gives sound pieces and finite UVs', () => {
  const points = fc.array(fc.tuple(fc.nat(2), fc.nat(2), fc.constantFrom(0, 0, 1, 1e-7, 1e-14)), {
    minLength: 8,
    maxLength: 8,
  });
  const face = fc.oneof(
    fc.array(fc.nat(7), { minLength: 3, maxLength: 3 }),
    fc.array(fc.nat(7), { minLength: 1, maxLength: 7 }),
  );
  const faces = fc.array(face, { minLength: 1, maxLength: 30, size: 'max' });
  const property = fc.property(points, faces, fc.constantFrom(undefined, false), (points, faces, weld) => {
    const mesh = repair(merged({ points, faces }, cube(5)), { weld });
    const uvs = sourceCornerUvs(
      mesh,
      mesh.pieces.map(({ triangles, vertexCount }) => [
        { triangles, uvs: new Float64Array(2 * vertexCount).fill(0.5) },
      ]),
    );
    expect(uvs.every((x) => x === 0.5)).toBe(true);
  });
  fc.assert(property, { seed: 11, numRuns: 500 });
});

test('repairs are put into words', () => {
  expect(describeRepair({ kind: 'welded-vertices', count: 1403 })).toBe(
    '1,403 vertices welded to close seams and cracks',
  );
  expect(describeRepair({ kind: 'reversed-faces', count: 1 })).toMatch(/^1 face turned over/);
});
