import { bucketByKey } from '../../core/buckets.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { cutOpen } from '../../mesh/cut.js';
import { gatherRows } from '../../mesh/gather.js';
import { faceOf, type Connectivity, type EmbeddedSurface, type Surface } from '../../mesh/surface.js';

/** A connected part of a piece, cut open along the seams so far. */
export interface Chart extends EmbeddedSurface {
  /** What a seam along each halfedge costs, in units of length. Infinite on a polygon's diagonal. */
  costs: Float64Array;
  /** The piece's triangle for each triangle. */
  faces: Int32Array;
}

/** A connected part of a mesh that was cut, with the mesh's numbers for its faces and vertices. */
export interface Part extends Connectivity {
  faces: Int32Array;
  vertices: Int32Array;
}

export function splitAlong(mesh: Connectivity, seams: Uint8Array): Part[] {
  const cut = cutOpen(mesh, seams);
  const sets = new DisjointSets(cut.twins.length / 3);
  for (let h = 0; h < cut.twins.length; h++) if (cut.twins[h] > h) sets.union(faceOf(h), faceOf(cut.twins[h]));
  const { labels, count } = sets.label();
  const { starts, items } = bucketByKey(labels, count);
  const newFaces = new Int32Array(labels.length);
  for (let i = 0; i < items.length; i++) newFaces[items[i]] = i - starts[labels[items[i]]];

  const newVertices = new Int32Array(cut.vertexCount).fill(-1);
  const vertices = new Int32Array(cut.vertexCount);
  return Array.from({ length: count }, (_, part) => {
    const faces = items.slice(starts[part], starts[part + 1]);
    const triangles = new Int32Array(3 * faces.length);
    const twins = new Int32Array(3 * faces.length);
    let vertexCount = 0;
    for (let h = 0; h < triangles.length; h++) {
      const old = 3 * faces[faceOf(h)] + (h % 3);
      const vertex = cut.triangles[old];
      if (newVertices[vertex] < 0) vertices[(newVertices[vertex] = vertexCount++)] = cut.originalVertices[vertex];
      triangles[h] = newVertices[vertex];
      const twin = cut.twins[old];
      twins[h] = twin < 0 ? -1 : 3 * newFaces[faceOf(twin)] + (twin % 3);
    }
    return { vertexCount, triangles, twins, faces, vertices: vertices.slice(0, vertexCount) };
  });
}

export function chartOfPart(chart: Chart, { vertexCount, triangles, twins, faces, vertices }: Part): Chart {
  return {
    vertexCount,
    triangles,
    twins,
    lengths: gatherRows(chart.lengths, faces, 3),
    positions: gatherRows(chart.positions, vertices, 3),
    costs: gatherRows(chart.costs, faces, 3),
    faces: faces.map((f) => chart.faces[f]),
  };
}

export function splitChart(chart: Chart, seams: Uint8Array): Chart[] {
  return seams.includes(1) ? splitAlong(chart, seams).map((part) => chartOfPart(chart, part)) : [chart];
}

export function boundaryLength({ twins, lengths }: Surface): number {
  let length = 0;
  for (let h = 0; h < twins.length; h++) if (twins[h] < 0) length += lengths[h];
  return length;
}
