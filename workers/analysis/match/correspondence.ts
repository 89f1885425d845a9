import { gatherRows } from '../../mesh/gather.js';
import type { Piece } from '../../mesh/piece.js';
import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import { NearestPoint, surfacePoints, type SurfacePoints } from './nearest-point.js';

/** For each vertex of one file, a point on the other. */
export interface Correspondence {
  /** x, y, z in the other file's coordinates. */
  positions: Float64Array;
  /** The other file's polygon on which the point lies. */
  faces: Int32Array;
  /** Three corners of that polygon. Corner c has the vertex `corners[c]` of the other file, and its UVs. */
  corners: Int32Array;
  /** The point's barycentric weights on those three. */
  weights: Float64Array;
}

/** Where the vertices of a piece of one file lie on a piece of the other. */
export interface PieceMap {
  from: Piece;
  onto: Piece;
  points: SurfacePoints;
}

/** In the files' own numbers. A vertex that repair split goes by its largest piece, which must come first. */
export function fileCorrespondence(from: PolygonMesh, onto: PolygonMesh, maps: PieceMap[]): Correspondence {
  const count = from.positions.length / 3;
  const faces = new Int32Array(count).fill(-1);
  const corners = new Int32Array(3 * count);
  const weights = new Float64Array(3 * count);
  for (const { from: piece, onto: partner, points } of maps) {
    for (let h = 0; h < piece.triangles.length; h++) {
      const v = from.corners[piece.sourceCorners[h]];
      if (faces[v] >= 0) continue;
      const triangle = points.faces[piece.triangles[h]];
      faces[v] = partner.sourceFaces[triangle];
      for (let k = 0; k < 3; k++) {
        corners[3 * v + k] = partner.sourceCorners[3 * triangle + k];
        weights[3 * v + k] = points.weights[3 * piece.triangles[h] + k];
      }
    }
  }
  const positions = new Float64Array(3 * count);
  for (let at = 0; at < corners.length; at++) {
    const point = at - (at % 3);
    for (let k = 0; k < 3; k++) positions[point + k] += weights[at] * onto.positions[3 * onto.corners[corners[at]] + k];
  }
  const matched = { positions, faces, corners, weights };
  return faces.includes(-1) ? withLeftovers(matched, from, maps) : matched;
}

/** A vertex that lies on no matched piece goes where the nearest one that does goes. */
function withLeftovers(matched: Correspondence, from: PolygonMesh, maps: PieceMap[]): Correspondence {
  const triangles = new Int32Array(maps.reduce((sum, map) => sum + map.from.triangles.length, 0));
  let end = 0;
  for (const map of maps) for (const corner of map.from.sourceCorners) triangles[end++] = from.corners[corner];
  const search = new NearestPoint(triangles, from.positions, 3);
  const found = surfacePoints(matched.faces.length);
  const leaders = matched.faces.map((face, v) => {
    if (face >= 0) return v;
    search.find(from.positions, v, found);
    const shares = found.weights.subarray(3 * v, 3 * v + 3);
    return triangles[3 * found.faces[v] + shares.indexOf(Math.max(...shares))];
  });
  return {
    positions: gatherRows(matched.positions, leaders, 3),
    faces: leaders.map((leader) => matched.faces[leader]),
    corners: matched.corners.map((_, at) => matched.corners[3 * leaders[(at / 3) | 0] + (at % 3)]),
    weights: gatherRows(matched.weights, leaders, 3),
  };
}
