import { newFloats, newIntegers } from '../core/reserve.js';
import type { SymmetricMatrix } from '../linalg/sparse.js';
import { next, type Connectivity } from './surface.js';

/**
 * The positive semidefinite Laplacian (L f)(u) = Σ w(u, v) (f(u) - f(v)). `weights` holds each halfedge's share of its
 * edge's weight, as `cotanWeights` gives it. A pinned vertex gets the identity's row and column, so it solves to its
 * own right-hand side and its neighbours see it as 0. Edges are listed in the order of their higher halfedges, so the
 * pattern depends on the connectivity and the pins alone.
 */
export function laplacian(mesh: Connectivity, weights: Float64Array, pinned: Iterable<number> = []): SymmetricMatrix {
  const { vertexCount: size, triangles, twins } = mesh;
  const isPinned = new Uint8Array(size);
  for (const vertex of pinned) isPinned[vertex] = 1;
  let edgeCount = 0;
  for (let h = 0; h < twins.length; h++) if (twins[h] < h) edgeCount++;

  const diagonal = newFloats(size);
  const rows = newIntegers(edgeCount);
  const columns = newIntegers(edgeCount);
  const values = newFloats(edgeCount);
  for (let h = 0, edge = 0; h < twins.length; h++) {
    if (twins[h] > h) continue;
    const tail = triangles[h];
    const head = triangles[next(h)];
    const weight = tail === head ? 0 : twins[h] < 0 ? weights[h] : weights[h] + weights[twins[h]];
    diagonal[tail] += weight;
    diagonal[head] += weight;
    rows[edge] = isPinned[tail] || tail === head ? -1 : tail;
    columns[edge] = isPinned[head] ? -1 : head;
    values[edge++] = -weight;
  }
  for (let v = 0; v < size; v++) if (isPinned[v]) diagonal[v] = 1;
  return { size, diagonal, rows, columns, values };
}
