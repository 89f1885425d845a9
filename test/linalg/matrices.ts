import { seededRandom } from '../../workers/core/random.js';
import { next } from '../../workers/mesh/surface.js';

export function randomVector(length, seed = 1) {
  const random = seededRandom(seed);
  return new Float64Array(length).map(() => 2 * random() - 1);
}

/** Random values on the edges, under a diagonal large enough to make the matrix positive definite. */
function withValues(size, rows, columns) {
  const values = randomVector(rows.length, 2);
  const diagonal = new Float64Array(size).fill(0.1);
  values.forEach((value, k) => {
    diagonal[rows[k]] += Math.abs(value);
    diagonal[columns[k]] += Math.abs(value);
  });
  return { size, diagonal, rows, columns, values };
}

export function dominantMatrix(size, edges) {
  const ends = (end) => Int32Array.from(edges, (edge) => edge[end]);
  return withValues(size, ends(0), ends(1));
}

export function meshMatrix({ positions, triangles }) {
  const heads = triangles.map((_, h) => triangles[next(h)]);
  return withValues(positions.length / 3, triangles, heads);
}
