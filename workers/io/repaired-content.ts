import { bucketByKey } from '../core/buckets.js';
import { isDiagonal, type RepairedMesh } from '../mesh/piece.js';
import { next } from '../mesh/surface.js';
import { gather } from './attributes.js';
import type { MeshContent, Part } from './mesh-file.js';
import { IntList } from './number-list.js';

/** The vertices of the repaired mesh: those of the pieces in the file's order, and then the middles of doubled edges. */
interface Vertices {
  /** The file's two vertices that each lies between; the same one twice but for a middle. */
  ends: [IntList, IntList];
  /** The vertex at each of the file's corners; -1 for corners that are in no piece. */
  atCorner: Int32Array;
  /** The middle that follows a corner. */
  middles: Map<number, number>;
}

/**
 * The working copy as a mesh of its own: welded, split and consistently wound, without what the analysis leaves out.
 * Polygons stay whole, and they and the vertices keep the file's order.
 */
export function repairedContent(mesh: MeshContent, repaired: RepairedMesh): MeshContent {
  const vertices = numberVertices(repaired);
  splitDoubledEdges(repaired, vertices);
  const [faceStarts, corners, before, after] = [0, 1, 2, 3].map(() => new IntList());
  const addCorner = (vertex: number, from: number, to: number): void => {
    corners.push(vertex);
    before.push(from);
    after.push(to);
  };
  const parts: Part[] = [];
  for (let f = 0, nextPart = 0; f + 1 < mesh.faceStarts.length; f++) {
    for (; nextPart < mesh.parts.length && mesh.parts[nextPart].firstFace <= f; nextPart++) {
      if (parts.at(-1)?.firstFace === faceStarts.length) parts.pop();
      parts.push({ ...mesh.parts[nextPart], firstFace: faceStarts.length });
    }
    const kept = keptCorners(repaired, vertices.atCorner, f);
    if (kept.length > 0) faceStarts.push(corners.length);
    kept.forEach((corner, i) => {
      addCorner(vertices.atCorner[corner], corner, corner);
      const middle = vertices.middles.get(corner);
      if (middle !== undefined) addCorner(middle, corner, kept[(i + 1) % kept.length]);
    });
  }
  faceStarts.push(corners.length);

  const cornerNormals = mesh.normals && (mesh.cornerNormals ?? mesh.corners);
  return {
    positions: halfway(mesh.positions, 3, vertices.ends),
    faceStarts: faceStarts.toArray(),
    corners: corners.toArray(),
    cornerUvs: mesh.cornerUvs && halfway(mesh.cornerUvs, 2, [before, after]),
    normals: mesh.normals,
    cornerNormals: cornerNormals && before.toArray().map((c) => cornerNormals[c]),
    colours: mesh.colours && new Float32Array(halfway(mesh.colours, 3, vertices.ends)),
    parts,
    materials: mesh.materials,
    libraries: mesh.libraries,
  };
}

function halfway(values: Float64Array | Float32Array, size: number, ends: [IntList, IntList]): Float64Array {
  const [first, second] = ends.map((indices) => gather(values, size, indices.toArray()));
  return first.map((value, i) => (value + second[i]) / 2);
}

/** The corners of one of the file's polygons that are in a piece, wound as the piece is. */
function keptCorners(
  { source: { faceStarts }, reversedFaces }: RepairedMesh,
  atCorner: Int32Array,
  face: number,
): number[] {
  const used: number[] = [];
  for (let c = faceStarts[face]; c < faceStarts[face + 1]; c++) if (atCorner[c] >= 0) used.push(c);
  if (reversedFaces[face]) used.reverse();
  return used.filter((corner, i) => atCorner[corner] !== atCorner[used[(i + 1) % used.length]]);
}

function numberVertices({ source, pieces }: RepairedMesh): Vertices {
  const all = new IntList();
  const atCorner = new Int32Array(source.corners.length).fill(-1);
  for (const { triangles, sourceCorners, sourceVertices } of pieces) {
    for (let h = 0; h < triangles.length; h++) atCorner[sourceCorners[h]] = all.length + triangles[h];
    for (const vertex of sourceVertices) all.push(vertex);
  }
  const ranks = new Int32Array(all.length);
  const ends: Vertices['ends'] = [new IntList(), new IntList()];
  bucketByKey(all.toArray(), source.positions.length / 3).items.forEach((vertex, rank) => {
    ranks[vertex] = rank;
    for (const list of ends) list.push(all.items[vertex]);
  });
  return { ends, atCorner: atCorner.map((vertex) => (vertex < 0 ? -1 : ranks[vertex])), middles: new Map() };
}

/**
 * Splitting or cutting an edge may leave two edges between the same two vertices. A file cannot tell those apart, so
 * all but one get a vertex in the middle.
 */
function splitDoubledEdges({ pieces, repairSites, weldedTo }: RepairedMesh, { ends, middles }: Vertices): void {
  const sites = repairSites.filter(({ kind }) => kind === 'non-manifold-edges' || kind === 'non-orientable-edges');
  const suspects = new Set(sites.flatMap(({ vertices }) => Array.from(vertices, (v) => weldedTo[v])));
  for (const piece of suspects.size > 0 ? pieces : []) {
    const { triangles, twins, sourceVertices, sourceCorners, vertexCount } = piece;
    const seen = new Set<number>();
    for (let h = 0; h < triangles.length; h++) {
      if (twins[h] > h || !suspects.has(sourceVertices[triangles[h]]) || isDiagonal(piece, h)) continue;
      const [tail, head] = [triangles[h], triangles[next(h)]];
      const edge = Math.min(tail, head) * vertexCount + Math.max(tail, head);
      if (seen.has(edge)) {
        for (const side of [h, twins[h]]) if (side >= 0) middles.set(sourceCorners[side], ends[0].length);
        ends[0].push(sourceVertices[tail]);
        ends[1].push(sourceVertices[head]);
      }
      seen.add(edge);
    }
  }
}
