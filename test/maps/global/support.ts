import { serialContext } from '../../../workers/core/context.js';
import { conformalStructure } from '../../../workers/forms/structure.js';
import { globalLayout } from '../../../workers/maps/global/global-layout.js';
import { DEFAULT_LAYOUT_OPTIONS } from '../../../workers/maps/layout.js';
import { measureUvs } from '../../../workers/maps/quality/uv-quality.js';
import { repairMesh } from '../../../workers/mesh/repair/repair.js';
import { mapPoints, polygonsOf, pretzel, sphere } from '../../support/shapes.js';

/** Repairs a shape or polygon mesh once, and lays it out as often as asked. */
export function open(shape) {
  const source = shape.faceStarts ? shape : polygonsOf(shape);
  const mesh = repairMesh(source, {}, serialContext());
  const structures = [];
  const structureOf = (i) => (structures[i] ??= conformalStructure(mesh.pieces[i], {}, serialContext()));
  const lay = (layout, options = {}, structure = structureOf) => {
    const warnings = [];
    const all = { ...DEFAULT_LAYOUT_OPTIONS, ...options, layout };
    const { cornerUvs, pieces } = globalLayout(mesh, all, structure, serialContext(warnings));
    return { cornerUvs, pieces, ...pieces[0], warnings, ...measureUvs(source, cornerUvs, serialContext()) };
  };
  return { source, mesh, structureOf, lay };
}

/** With no symmetry, so that one form is the most even. */
export const lopsidedPretzel = (genus, levels = 2) =>
  mapPoints(pretzel(genus, levels), (x, y, z) => [x + 0.05 * x * x, y * (1 + 0.1 * x) + 0.03 * y * y, z + 0.1 * y * z]);

/** A ball drawn out into limbs along the given unit directions. */
export function starfish(directions, reach = 4) {
  return mapPoints(sphere(4), (...point) => {
    const bump = (direction) => Math.exp(14 * (direction.reduce((sum, x, k) => sum + x * point[k], 0) - 1));
    return point.map((x) => x * (1 + reach * directions.reduce((sum, direction) => sum + bump(direction), 0)));
  });
}

/** For shapes whose triangles come in pairs a b c, a c d. */
export function quadsOf({ positions, triangles }) {
  const corners = triangles.filter((_, h) => h % 6 !== 3 && h % 6 !== 4);
  return { positions, corners, faceStarts: Int32Array.from({ length: corners.length / 4 + 1 }, (_, f) => 4 * f) };
}

export function withoutFaces({ positions, triangles }, drop) {
  const centre = (f) =>
    [0, 1, 2].map((k) => [0, 1, 2].reduce((sum, c) => sum + positions[3 * triangles[3 * f + c] + k] / 3, 0));
  return { positions, triangles: triangles.filter((_, h) => !drop(...centre(Math.floor(h / 3)))) };
}

export function sideBySide(...shapes) {
  const [positions, triangles] = [[], []];
  shapes.forEach((shape, i) => {
    for (const vertex of shape.triangles) triangles.push(vertex + positions.length / 3);
    for (const x of mapPoints(shape, (x, y, z) => [x, y, z + 10 * i]).positions) positions.push(x);
  });
  return { positions: Float64Array.from(positions), triangles: Int32Array.from(triangles) };
}

export const orderSum = (zeros) => zeros.reduce((sum, { order }) => sum + order, 0);

export const largestDifference = (a, b) => a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);

/** The signed area of one triangle of per-corner UVs. */
export function uvArea(uvs, face) {
  const [au, av, bu, bv, cu, cv] = uvs.subarray(6 * face, 6 * face + 6);
  return ((bu - au) * (cv - av) - (bv - av) * (cu - au)) / 2;
}
