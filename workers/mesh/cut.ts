import { previous, type Connectivity } from './surface.js';

/**
 * A mesh cut open. Faces and halfedges keep their numbers, so that anything stored by halfedge, such as `lengths`,
 * still applies: `{ ...cutOpen(surface, seams), lengths: surface.lengths }` is the cut Surface.
 */
export interface CutMesh extends Connectivity {
  /** The uncut mesh's vertex for each vertex. Its own vertices keep their numbers, and the added copies follow. */
  originalVertices: Int32Array;
}

/**
 * Cuts along every edge that has a nonzero mark on either of its halfedges. The result may fall into several parts.
 * A cut of a single edge between two inner vertices leaves a slit whose two sides still join the same two vertices.
 */
export function cutOpen(mesh: Connectivity, seams: Uint8Array): CutMesh {
  const twins = mesh.twins.slice();
  for (let h = 0; h < twins.length; h++) {
    const twin = twins[h];
    if (seams[h] && twin >= 0) twins[h] = twins[twin] = -1;
  }

  // Each boundary halfedge starts one fan of corners, and each fan becomes one vertex.
  const triangles = mesh.triangles.slice();
  const taken = new Uint8Array(mesh.vertexCount);
  const copied: number[] = [];
  for (let start = 0; start < twins.length; start++) {
    if (twins[start] >= 0) continue;
    const original = mesh.triangles[start];
    if (taken[original]) {
      const copy = mesh.vertexCount + copied.length;
      copied.push(original);
      for (let h = start; h >= 0; h = twins[previous(h)]) triangles[h] = copy;
    }
    taken[original] = 1;
  }

  const originalVertices = new Int32Array(mesh.vertexCount + copied.length);
  for (let v = 0; v < mesh.vertexCount; v++) originalVertices[v] = v;
  originalVertices.set(copied, mesh.vertexCount);
  return { vertexCount: originalVertices.length, triangles, twins, originalVertices };
}
