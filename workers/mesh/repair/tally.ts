import { DisjointSets } from '../../core/disjoint-sets.js';
import type { Piece } from '../piece.js';
import type { PolygonMesh } from '../polygon-mesh.js';
import { countingUp, indicesOf, indicesWhere } from './polygons.js';
import type { RepairLog } from './repair-log.js';

/**
 * Keeps the welds that lasted: parts that touch in a point were welded there and split again, which is no repair.
 * Renames the pieces' `sourceVertices` to match, and returns for each vertex the lowest that it is welded to.
 */
export function settleWelds(source: PolygonMesh, pieces: Piece[], tried: DisjointSets, log: RepairLog): Int32Array {
  const vertices = countingUp(source.positions.length / 3);
  if (vertices.every((v) => tried.find(v) === v)) return vertices;
  const lasting = new DisjointSets(vertices.length);
  const inPiece = new Uint8Array(vertices.length);
  const survivors = vertices.slice();
  for (const { triangles, sourceCorners, sourceVertices } of pieces) {
    for (let h = 0; h < triangles.length; h++) sourceVertices[triangles[h]] = source.corners[sourceCorners[h]];
    for (let h = 0; h < triangles.length; h++) {
      const vertex = source.corners[sourceCorners[h]];
      lasting.union(vertex, sourceVertices[triangles[h]]);
      inPiece[vertex] = 1;
      survivors[tried.find(vertex)] = vertex;
    }
  }
  for (const v of vertices) if (!inPiece[v]) lasting.union(v, survivors[tried.find(v)]);
  const weldedTo = vertices.map((v) => lasting.find(v));
  for (const { sourceVertices } of pieces) sourceVertices.set(sourceVertices.map((v) => weldedTo[v]));
  const welded = indicesWhere(vertices.length, (v) => weldedTo[v] !== v);
  log.add('welded-vertices', welded, welded.length);
  return weldedTo;
}

/** Vertices that became several, other than by the splitting or cutting of an edge. */
export function logPinchedVertices(pieces: Piece[], weldedTo: Int32Array, log: RepairLog): void {
  const [ONCE, SEVERAL_TIMES] = [1, 2];
  const uses = new Uint8Array(weldedTo.length);
  for (const { sourceVertices } of pieces) {
    for (let v = 0; v < sourceVertices.length; v++)
      uses[sourceVertices[v]] = uses[sourceVertices[v]] ? SEVERAL_TIMES : ONCE;
  }
  for (const marks of [log.marksOf('non-manifold-edges'), log.marksOf('non-orientable-edges')]) {
    for (const v of marks ? indicesOf(marks, 1) : []) uses[weldedTo[v]] = ONCE;
  }
  const pinched = indicesOf(uses, SEVERAL_TIMES);
  log.add('non-manifold-vertices', pinched, pinched.length);
}

/** The faces that are in no piece. */
export function logLeftOut(source: PolygonMesh, pieces: Piece[], layers: Int32Array | undefined, log: RepairLog): void {
  const { faceStarts, corners } = source;
  const kept = new Uint8Array(faceStarts.length - 1);
  for (const { sourceFaces } of pieces) for (let t = 0; t < sourceFaces.length; t++) kept[sourceFaces[t]] = 1;
  for (const f of indicesOf(kept, 0)) {
    log.add(layers?.[f] ? 'duplicate-faces' : 'degenerate-faces', corners.subarray(faceStarts[f], faceStarts[f + 1]));
  }
}
