import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { serialContext } from '../../../workers/core/context.js';
import { seededRandom } from '../../../workers/core/random.js';
import { measureUvs } from '../../../workers/maps/quality/uv-quality.js';
import { cotanWeights, halfedgeLengths } from '../../../workers/mesh/metric.js';
import { isDiagonal } from '../../../workers/mesh/piece.js';
import { sourceCornerUvs } from '../../../workers/mesh/repair/corner-uvs.js';
import { describeRepair, repairMesh } from '../../../workers/mesh/repair/repair.js';
import { next } from '../../../workers/mesh/surface.js';
import { grid, hill, mapPoints, sphere, torus, voxels } from '../../support/shapes.js';

// Meshes here are { points, faces }, as nested lists.
const rowsOf = (values) => Array.from({ length: values.length / 3 }, (_, i) => [...values.subarray(3 * i, 3 * i + 3)]);
const listed = ({ positions, triangles }) => ({ points: rowsOf(positions), faces: rowsOf(triangles) });
const soup = ({ points, faces }) => {
  let count = 0;
  return { points: faces.flat().map((v) => points[v]), faces: faces.map((face) => face.map(() => count++)) };
};
const merged = (a, b) => ({
  points: [...a.points, ...b.points],
  faces: [...a.faces, ...b.faces.map((face) => face.map((v) => v + a.points.length))],
});
const turned = (face) => face.toReversed();
const cube = (dx = 0, dy = 0, dz = 0) =>
  listed(
    mapPoints(
      voxels([1, 1, 1], () => true),
      (x, y, z) => [x + dx, y + dy, z + dz],
    ),
  );
const doubleSided = ({ points, faces }) => ({
  points,
  faces: faces.flatMap((face, f) => (f % 3 ? [turned(face), face] : [face, turned(face)])),
});

/** What the rest of the engine relies on, whatever went in. */
function checkPiece({ triangles, twins, lengths, sourceCorners, sourceFaces, genus, area, ...piece }, source) {
  expect(Number.isInteger(genus) && genus >= 0 && area > 0).toBe(true);
  const faults = [...triangles.keys()].filter((h) => {
    const glued =
      twins[h] < 0 ||
      (twins[twins[h]] === h && triangles[twins[h]] === triangles[next(h)] && lengths[twins[h]] === lengths[h]);
    const face = sourceFaces[Math.floor(h / 3)];
    const inFace = sourceCorners[h] >= source.faceStarts[face] && sourceCorners[h] < source.faceStarts[face + 1];
    return !(glued && inFace && lengths[h] < lengths[next(h)] + lengths[next(next(h))]);
  });
  expect(faults).toEqual([]);
  expect(cotanWeights({ lengths }).every(Number.isFinite) && piece.positions.every(Number.isFinite)).toBe(true);
}

function repair({ points, faces }, options = {}) {
  const faceStarts = new Int32Array(faces.length + 1);
  faces.forEach((face, f) => (faceStarts[f + 1] = faceStarts[f] + face.length));
  const source = { positions: Float64Array.from(points.flat()), faceStarts, corners: Int32Array.from(faces.flat()) };
  const untouched = structuredClone(source);
  const mesh = repairMesh(source, options, serialContext());
  expect(source).toEqual(untouched);
  const owners = new Map();
  for (const piece of [...mesh.pieces, ...mesh.duplicates]) {
    checkPiece(piece, source);
    expect(piece.sourceFaces.every((f) => (owners.get(f) ?? (owners.set(f, piece), piece)) === piece)).toBe(true);
  }
  for (const { triangles, sourceCorners, sourceVertices } of mesh.pieces) {
    expect(triangles.every((v, h) => sourceVertices[v] === mesh.weldedTo[source.corners[sourceCorners[h]]])).toBe(true);
  }
  return {
    ...mesh,
    counts: Object.fromEntries(mesh.repairs.map(({ kind, count }) => [kind, count])),
    types: mesh.pieces.map(({ genus, boundaries }) => `${genus}/${boundaries}`).join(' '),
  };
}

function volumeOf({ positions, triangles }) {
  return rowsOf(triangles).reduce((sum, face) => {
    const [a, b, c] = face.map((v) => positions.subarray(3 * v));
    return (
      sum +
      [0, 1, 2].reduce(
        (det, i) => det + a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
        0,
      ) /
        6
    );
  }, 0);
}

const ring = listed(torus(12, 8));

test('a clean mesh needs nothing, and keeps its lengths', () => {
  const { types, counts, pieces, frame } = repair(merged(cube(9), ring));
  expect([types, counts]).toEqual(['1/0 0/0', {}]);
  expect(pieces[1].area * frame.scale ** 2).toBeCloseTo(6, 12);
  halfedgeLengths(pieces[0].positions, pieces[0].triangles).forEach((length, h) =>
    expect(pieces[0].lengths[h]).toBeCloseTo(length, 14),
  );
});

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
    const uvs = sourceCornerUvs(mesh, [Float64Array.from([...triangles].flatMap((v) => [sourceVertices[v], 1]))]);
    expect([...uvs]).toEqual([...mesh.source.corners].flatMap((v) => [v, 1]));
  });
});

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
    const uvs = sourceCornerUvs(mesh, [
      Float64Array.from([...triangles].flatMap((v) => [positions[3 * v], positions[3 * v + 1]])),
    ]);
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
      mesh.pieces.map(({ triangles }) => new Float64Array(2 * triangles.length).fill(0.5)),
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
