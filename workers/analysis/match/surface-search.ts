import type { Context } from '../../core/context.js';
import { next, type Connectivity } from '../../mesh/surface.js';
import { NearestPoint, placeAtCorner, type SurfacePoints } from './nearest-point.js';

const QUERIES_PER_REPORT = 8192;

/** Takes vertices of one mesh to their nearest points on another, and those on a boundary to its boundary. */
export class SurfaceSearch {
  private readonly inside: NearestPoint;
  private readonly rim: NearestPoint | undefined;
  private readonly rimHalfedges: Int32Array;
  private readonly asksForRim: Uint8Array;

  constructor(from: Connectivity, onto: Connectivity, points: Float64Array) {
    const dimension = points.length / onto.vertexCount;
    const { triangles, twins } = onto;
    this.inside = new NearestPoint(triangles, points, dimension);
    this.rimHalfedges = twins.map((_, h) => h).filter((h) => twins[h] < 0);
    // An edge is a triangle whose last two corners coincide.
    const edges = new Int32Array(3 * this.rimHalfedges.length);
    this.rimHalfedges.forEach((h, i) => edges.set([triangles[h], triangles[next(h)], triangles[next(h)]], 3 * i));
    this.rim = edges.length > 0 ? new NearestPoint(edges, points, dimension) : undefined;
    this.asksForRim = new Uint8Array(from.vertexCount);
    for (let h = 0; h < from.twins.length; h++) if (from.twins[h] < 0) this.asksForRim[from.triangles[h]] = 1;
  }

  moveTo(points: Float64Array): void {
    this.inside.moveTo(points);
    this.rim?.moveTo(points);
  }

  /** `queries` holds a point for each vertex. Answers into `found`, whose earlier answer speeds the search. */
  find(queries: Float64Array, vertex: number, found: SurfacePoints): void {
    if (!this.rim || !this.asksForRim[vertex]) return this.inside.find(queries, vertex, found);
    found.faces[vertex] = 0;
    this.rim.find(queries, vertex, found);
    const h = this.rimHalfedges[found.faces[vertex]];
    const tailWeight = found.weights[3 * vertex];
    placeAtCorner(found, vertex, h);
    found.weights[3 * vertex + (h % 3)] = tailWeight;
    found.weights[3 * vertex + (next(h) % 3)] = 1 - tailWeight;
  }

  findAll(queries: Float64Array, found: SurfacePoints, context: Context): SurfacePoints {
    for (let v = 0; v < found.faces.length; v++) {
      if (v % QUERIES_PER_REPORT === 0) context.progress('Fitting one surface to the other');
      this.find(queries, v, found);
    }
    return found;
  }
}

/** Positions with normals as three more coordinates: two points that face apart are then up to 2 `reach` further off. */
export function orientedPoints(positions: Float64Array, normals: Float64Array, reach: number): Float64Array {
  const points = new Float64Array(2 * positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    for (let k = 0; k < 3; k++) {
      points[2 * at + k] = positions[at + k];
      points[2 * at + 3 + k] = reach * normals[at + k];
    }
  }
  return points;
}
