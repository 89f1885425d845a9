import { expect, test } from 'vitest';
import { serialContext } from '../../../workers/core/context.js';
import { cotanWeights, halfedgeLengths } from '../../../workers/mesh/metric.js';
import { repairMesh } from '../../../workers/mesh/repair/repair.js';
import { next } from '../../../workers/mesh/surface.js';
import { mapPoints, torus, voxels } from '../../support/shapes.js';

// Meshes here are { points, faces }, as nested lists.
const rowsOf = (values) => Array.from({ length: values.length / 3 }, (_, i) => [...values.subarray(3 * i, 3 * i + 3)]);
export const listed = ({ positions, triangles }) => ({ points: rowsOf(positions), faces: rowsOf(triangles) });
export const soup = ({ points, faces }) => {
  let count = 0;
  return { points: faces.flat().map((v) => points[v]), faces: faces.map((face) => face.map(() => count++)) };
};
export const merged = (a, b) => ({
  points: [...a.points, ...b.points],
  faces: [...a.faces, ...b.faces.map((face) => face.map((v) => v + a.points.length))],
});
export const turned = (face) => face.toReversed();
export const cube = (dx = 0, dy = 0, dz = 0) =>
  listed(
    mapPoints(
      voxels([1, 1, 1], () => true),
      (x, y, z) => [x + dx, y + dy, z + dz],
    ),
  );
export const doubleSided = ({ points, faces }) => ({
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

export function repair({ points, faces }, options = {}) {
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

export function volumeOf({ positions, triangles }) {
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

export const ring = listed(torus(12, 8));

test('a clean mesh needs nothing, and keeps its lengths', () => {
  const { types, counts, pieces, frame } = repair(merged(cube(9), ring));
  expect([types, counts]).toEqual(['1/0 0/0', {}]);
  expect(pieces[1].area * frame.scale ** 2).toBeCloseTo(6, 12);
  halfedgeLengths(pieces[0].positions, pieces[0].triangles).forEach((length, h) =>
    expect(pieces[0].lengths[h]).toBeCloseTo(length, 14),
  );
});
