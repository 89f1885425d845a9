// Surfaces known by their lengths alone, whose conformal structure is known exactly.
import { DisjointSets } from '../../workers/core/disjoint-sets.js';
import { connectTriangles, next } from '../../workers/mesh/surface.js';
import { grid } from './shapes.js';

/** Unit squares cut into cells x cells, and glued as in '1R-2L 1T-4T': right to left, or top to top by a half turn. */
export function squareTiled(gluing, cells) {
  const pairs = gluing.split(' ').map((pair) => pair.split('-'));
  const squares = pairs.length / 2;
  const halfedgeCount = 6 * cells * cells * squares;
  // A cell's halfedges are: bottom, right, diagonal; diagonal, top, left.
  const at = (square, x, y, k) => 6 * ((square * cells + y) * cells + x) + k;
  const twins = new Int32Array(halfedgeCount);
  const glue = (h, t) => ([twins[h], twins[t]] = [t, h]);
  for (let cell = 0; cell < halfedgeCount / 6; cell++) {
    glue(6 * cell + 2, 6 * cell + 3);
    if (cell % cells > 0) glue(6 * cell + 5, 6 * (cell - 1) + 1);
    if (Math.floor(cell / cells) % cells > 0) glue(6 * cell, 6 * (cell - cells) + 4);
  }
  const last = cells - 1;
  const side = ([square, name], i) =>
    at(square - 1, ...{ B: [i, 0, 0], R: [last, i, 1], T: [last - i, last, 4], L: [0, last - i, 5] }[name]);
  for (const [p, q] of pairs) for (let i = 0; i < cells; i++) glue(side(p, i), side(q, last - i));

  const corners = new DisjointSets(halfedgeCount);
  twins.forEach((twin, h) => corners.union(h, next(twin)));
  const { labels, count } = corners.label();
  const lengths = Float64Array.from(twins, (_, h) => (h % 6 === 2 || h % 6 === 3 ? Math.SQRT2 : 1));
  return { vertexCount: count, triangles: labels, twins, lengths };
}

/** The plane over the lattice of 1 and re + i im. Vertex i * cells + j lies at (i + j (re + i im)) / cells. */
export function flatTorus(re, im, cells) {
  const { triangles } = grid(cells, cells, () => [0, 0, 0], { wrapS: true, wrapT: true });
  const [slant, diagonal] = [Math.hypot(re, im), Math.hypot(1 + re, im)];
  const lengths = Float64Array.from(triangles, (_, h) => [1, slant, diagonal, diagonal, 1, slant][h % 6]);
  return { ...connectTriangles(cells * cells, triangles), lengths };
}

/** The closed walk through these vertices, on a mesh without double edges. */
export function loopThrough({ triangles }, vertices) {
  const halfedges = new Map(Array.from(triangles, (tail, h) => [`${tail} ${triangles[next(h)]}`, h]));
  return Int32Array.from(vertices, (tail, i) => halfedges.get(`${tail} ${vertices[(i + 1) % vertices.length]}`));
}
