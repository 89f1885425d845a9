import { bucketByKey } from '../core/buckets.js';
import type { RepairedMesh } from '../mesh/piece.js';
import { gather } from './attributes.js';
import type { MeshContent, Part } from './mesh-file.js';
import { IntList } from './number-list.js';

/**
 * The working copy as a mesh of its own: welded, split and consistently wound, without what the analysis leaves out.
 * Polygons stay whole, and they and the vertices keep the file's order.
 */
export function repairedContent(mesh: MeshContent, repaired: RepairedMesh): MeshContent {
  const { sourceVertices, vertexAtCorner } = numberVertices(repaired);
  const [faceStarts, kept] = [new IntList(), new IntList()];
  const parts: Part[] = [];
  for (let f = 0, nextPart = 0; f + 1 < mesh.faceStarts.length; f++) {
    for (; nextPart < mesh.parts.length && mesh.parts[nextPart].firstFace <= f; nextPart++) {
      if (parts.at(-1)?.firstFace === faceStarts.length) parts.pop();
      parts.push({ ...mesh.parts[nextPart], firstFace: faceStarts.length });
    }
    const first = kept.length;
    for (let c = mesh.faceStarts[f]; c < mesh.faceStarts[f + 1]; c++) {
      const last = kept.length > first ? vertexAtCorner[kept.items[kept.length - 1]] : -1;
      if (vertexAtCorner[c] >= 0 && vertexAtCorner[c] !== last) kept.push(c);
    }
    if (kept.length === first) continue;
    if (vertexAtCorner[kept.items[kept.length - 1]] === vertexAtCorner[kept.items[first]]) kept.length--;
    if (repaired.reversedFaces[f]) kept.items.subarray(first + 1, kept.length).reverse();
    faceStarts.push(first);
  }
  faceStarts.push(kept.length);

  const sourceCorners = kept.toArray();
  const cornerNormals = mesh.normals && (mesh.cornerNormals ?? mesh.corners);
  return {
    positions: gather(mesh.positions, 3, sourceVertices),
    faceStarts: faceStarts.toArray(),
    corners: sourceCorners.map((c) => vertexAtCorner[c]),
    cornerUvs: mesh.cornerUvs && gather(mesh.cornerUvs, 2, sourceCorners),
    normals: mesh.normals,
    cornerNormals: cornerNormals && sourceCorners.map((c) => cornerNormals[c]),
    colours: mesh.colours && new Float32Array(gather(mesh.colours, 3, sourceVertices)),
    parts,
    materials: mesh.materials,
    libraries: mesh.libraries,
  };
}

/** Numbers the vertices of all pieces in the order of the file's. Corners that are in no piece get -1. */
function numberVertices({ source, pieces }: RepairedMesh): { sourceVertices: Int32Array; vertexAtCorner: Int32Array } {
  const all = new IntList();
  const vertexAtCorner = new Int32Array(source.corners.length).fill(-1);
  for (const { triangles, sourceCorners, sourceVertices } of pieces) {
    for (let h = 0; h < triangles.length; h++) vertexAtCorner[sourceCorners[h]] = all.length + triangles[h];
    for (const vertex of sourceVertices) all.push(vertex);
  }
  const order = bucketByKey(all.toArray(), source.positions.length / 3).items;
  const ranks = new Int32Array(order.length);
  order.forEach((vertex, rank) => (ranks[vertex] = rank));
  return {
    sourceVertices: order.map((vertex) => all.items[vertex]),
    vertexAtCorner: vertexAtCorner.map((vertex) => (vertex < 0 ? -1 : ranks[vertex])),
  };
}
