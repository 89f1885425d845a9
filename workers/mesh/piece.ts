import type { PolygonMesh } from './polygon-mesh.js';
import { faceOf, type EmbeddedSurface, type Topology } from './surface.js';

/** One connected, oriented, manifold part of the working copy, with the way back to the file's numbering. */
export interface Piece extends EmbeddedSurface, Topology {
  area: number;
  /** The file's vertex for each vertex: the lowest where several were welded. */
  sourceVertices: Int32Array;
  /** The file's corner for each corner (halfedge). */
  sourceCorners: Int32Array;
  /** The file's polygon for each triangle. */
  sourceFaces: Int32Array;
}

/** True for an edge that triangulating put inside a polygon. No seam may run along it. */
export function isDiagonal({ twins, sourceFaces }: Pick<Piece, 'twins' | 'sourceFaces'>, halfedge: number): boolean {
  return twins[halfedge] >= 0 && sourceFaces[faceOf(halfedge)] === sourceFaces[faceOf(twins[halfedge])];
}

export interface Repair {
  /** Such as `welded-vertices`. */
  kind: string;
  count: number;
}

export interface RepairedMesh {
  source: PolygonMesh;
  /** Largest area first. */
  pieces: Piece[];
  /** The duplicate and back-side faces, joined into pieces of their own: left out of the analysis, but given UVs. */
  duplicates: Piece[];
  /** Where there are duplicates: for each of the file's corners on one, the corner that it copies; -1 elsewhere. */
  originalCorners?: Int32Array;
  /** For each of the file's vertices, the lowest vertex that it was welded to; itself where none. */
  weldedTo: Int32Array;
  /** 1 for each of the file's polygons that the working copy winds the other way. */
  reversedFaces: Uint8Array;
  /** All pieces share one frame, about the unit ball: the file's position is `origin + scale * position`. */
  frame: { origin: [number, number, number]; scale: number };
  repairs: Repair[];
  /** The file's vertices at which each kind of repair was made. */
  repairSites: { kind: string; vertices: Int32Array }[];
}
