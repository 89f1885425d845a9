// Repaired meshes with their reduced structures, as the jobs layer hands them to the analysis.
import { reduceStructure } from '../../workers/analysis/reduce.js';
import { serialContext } from '../../workers/core/context.js';
import { conformalStructure } from '../../workers/forms/structure.js';
import { repairMesh } from '../../workers/mesh/repair/repair.js';
import { grid, polygonsOf } from '../support/shapes.js';

export const context = serialContext();

export function modelOf(shape) {
  const mesh = repairMesh(shape.faceStarts ? shape : polygonsOf(shape), {}, context);
  const structureOf = (piece, tolerance) =>
    reduceStructure(conformalStructure(mesh.pieces[piece], { tolerance }, context));
  return { mesh, pieces: mesh.pieces, structureOf };
}

/** The shapes in a row, well apart, as one mesh. */
export function sideBySide(...shapes) {
  const [positions, triangles] = [[], []];
  shapes.forEach((shape, place) => {
    const first = positions.length / 3;
    shape.positions.forEach((value, i) => positions.push(value + (i % 3 === 0 ? 100 * place : 0)));
    shape.triangles.forEach((vertex) => triangles.push(first + vertex));
  });
  return { positions: Float64Array.from(positions), triangles: Int32Array.from(triangles) };
}

/** A grid's pairs of triangles as quads. */
export function asQuads({ positions, triangles }) {
  const corners = triangles.filter((_, h) => h % 6 < 3 || h % 6 === 5);
  return { positions, corners, faceStarts: Int32Array.from({ length: corners.length / 4 + 1 }, (_, f) => 4 * f) };
}

/** A tube round a helix that is wound on a ring. It is not conformal to its mirror image. */
export function coil() {
  const point = (s, t) => {
    const [around, across] = [2 * Math.PI * s, 2 * Math.PI * t];
    const radius = 3 + 0.7 * Math.cos(3 * around) + Math.cos(across);
    return [radius * Math.cos(around), radius * Math.sin(around), 0.7 * Math.sin(3 * around) + Math.sin(across)];
  };
  return grid(48, 16, point, { wrapS: true, wrapT: true });
}

/** An open cylinder, whose modulus is its height over its girth. */
export function tube(modulus, around = 12) {
  const girth = 2 * around * Math.sin(Math.PI / around);
  const point = (s, t) => [Math.cos(2 * Math.PI * s), Math.sin(2 * Math.PI * s), t * modulus * girth];
  return grid(around, 4, point, { wrapS: true });
}
