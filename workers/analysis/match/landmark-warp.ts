import { pointAt, type Vector3 } from '../../linalg/three-dimensions.js';
import { ShortestPaths } from '../../mesh/shortest-paths.js';
import type { Shape } from './shape.js';

/** How far around a landmark the surface is dragged along, at most. */
const WIDEST_REACH = 0.3;

/** A vertex of A, and the point that it must go to. */
export interface Mark {
  vertex: number;
  target: Vector3;
}

/** Shifts a map smoothly until it meets the landmarks. Each one's share fades to 0 before the next one. */
export class LandmarkWarp {
  readonly vertices: number[];
  private readonly patches: { mark: Mark; vertices: number[]; shares: number[] }[];

  constructor(shape: Shape, marks: Mark[]) {
    this.vertices = marks.map(({ vertex }) => vertex);
    const marked = new Set(this.vertices);
    const paths = new ShortestPaths(shape, shape.lengths);
    this.patches = marks.map((mark) => {
      const vertices: number[] = [];
      let reach = WIDEST_REACH;
      paths.start([mark.vertex]);
      for (let v = paths.settleNext(); v >= 0 && paths.distanceTo(v) < reach; v = paths.settleNext()) {
        if (v !== mark.vertex && marked.has(v)) reach = paths.distanceTo(v);
        else vertices.push(v);
      }
      return { mark, vertices, shares: vertices.map((v) => (1 - (paths.distanceTo(v) / reach) ** 2) ** 2) };
    });
  }

  /** In place, on a point for each vertex. */
  apply(points: Float64Array): void {
    for (const { mark, vertices, shares } of this.patches) {
      const miss = pointAt(points, mark.vertex).map((value, k) => mark.target[k] - value);
      for (let i = 0; i < vertices.length; i++) {
        for (let k = 0; k < 3; k++) points[3 * vertices[i] + k] += shares[i] * miss[k];
      }
    }
  }
}
