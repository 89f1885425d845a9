import { HoloformError } from '../core/errors.js';
import { addEntry, addVector, smithNormalForm, type IntegerVector } from '../linalg/integer-smith.js';
import { next, type Connectivity } from '../mesh/surface.js';

/**
 * A basis of H_1 = ker ∂_1 / im ∂_2 of a small closed mesh, as closed walks. The Smith form of ∂_2 splits the chains of
 * edges into the boundaries and a complement; that of ∂_1 on the complement leaves the cycles in it.
 */
export function baseCycles(mesh: Connectivity): Int32Array[] {
  const { vertexCount, triangles, twins } = mesh;
  const edges = [...twins.keys()].filter((h) => h < twins[h]);
  const faceBoundaries = Array.from({ length: triangles.length / 3 }, (): IntegerVector => new Map());
  edges.forEach((h, edge) => {
    addEntry(faceBoundaries[Math.floor(h / 3)], edge, 1);
    addEntry(faceBoundaries[Math.floor(twins[h] / 3)], edge, -1);
  });
  const complement = smithNormalForm(faceBoundaries, edges.length).cokernel;

  const chainBoundaries = complement.map((chain) => {
    const ends: IntegerVector = new Map();
    for (const [edge, times] of chain) {
      addEntry(ends, triangles[next(edges[edge])], times);
      addEntry(ends, triangles[edges[edge]], -times);
    }
    return ends;
  });
  return smithNormalForm(chainBoundaries, vertexCount).kernel.map((multiples) => {
    const cycle: IntegerVector = new Map();
    for (const [index, times] of multiples) addVector(cycle, complement[index], times);
    return walkOf(mesh, edges, cycle);
  });
}

/** All pivots of a graph's boundary matrix are ±1, so each cycle is one edge and a path in the tree of the pivots. */
function walkOf({ triangles, twins }: Connectivity, edges: number[], cycle: IntegerVector): Int32Array {
  const halfedges = [...cycle].map(([edge, sign]) => (sign > 0 ? edges[edge] : twins[edges[edge]]));
  const leaving = new Map(halfedges.map((h) => [triangles[h], h]));
  let vertex = triangles[halfedges[0]];
  return Int32Array.from(halfedges, () => {
    const h = leaving.get(vertex);
    if (h === undefined)
      throw new HoloformError('internal', 'A cycle is not one loop. Please report it, with the mesh.');
    leaving.delete(vertex);
    vertex = triangles[next(h)];
    return h;
  });
}
