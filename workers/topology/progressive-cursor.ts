import { faceOf, previous, type Connectivity } from '../mesh/surface.js';
import { splitVertex, type CollapsibleMesh } from './collapsible-mesh.js';
import { ancestorsAt, type ProgressiveMesh } from './progressive-mesh.js';

/** One level of a progressive mesh as a mesh of its own, numbered in the original's order. */
export interface Level extends Connectivity {
  originalVertices: Int32Array;
  /** A face keeps its number and the order of its corners at all levels, while its corners pass to finer vertices. */
  originalFaces: Int32Array;
}

/** Replays the splits of a progressive mesh, from the base mesh up. */
export class ProgressiveCursor {
  /** The present level in the original's numbering. Reach its faces through `outgoing`; the others hold stale data. */
  readonly mesh: CollapsibleMesh;
  readonly progressive: ProgressiveMesh;
  /** The first so many of `progressive.order` are in the mesh. */
  present: number;

  constructor(progressive: ProgressiveMesh) {
    const { base } = progressive;
    this.progressive = progressive;
    this.mesh = {
      ...base,
      triangles: base.triangles.slice(),
      twins: base.twins.slice(),
      outgoing: base.outgoing.slice(),
    };
    this.present = progressive.levels[0];
  }

  get done(): boolean {
    return this.present === this.mesh.vertexCount;
  }

  /** Returns the new vertex. */
  split(): number {
    const vertex = this.progressive.order[this.present++];
    splitVertex(this.mesh, this.progressive.steps[vertex]);
    return vertex;
  }

  /** Up to the end of the current round. Returns the new vertices. */
  splitRound(): Int32Array {
    const start = this.present;
    this.splitTo(this.progressive.levels.find((count) => count > start) ?? start);
    return this.progressive.order.subarray(start, this.present);
  }

  splitTo(vertexCount: number): void {
    while (this.present < vertexCount && !this.done) this.split();
  }

  level(): Level {
    const { triangles, twins } = this.mesh;
    const originalVertices = this.progressive.order.slice(0, this.present).sort();
    const originalFaces = this.facesAround(originalVertices);
    const vertexNumbers = positionsIn(originalVertices, this.mesh.vertexCount);
    const faceNumbers = positionsIn(originalFaces, triangles.length / 3);
    const level = {
      triangles: new Int32Array(3 * originalFaces.length),
      twins: new Int32Array(3 * originalFaces.length),
    };
    for (let h = 0; h < level.triangles.length; h++) {
      const original = originalHalfedge(originalFaces, h);
      const twin = twins[original];
      level.triangles[h] = vertexNumbers[triangles[original]];
      level.twins[h] = twin < 0 ? -1 : 3 * faceNumbers[faceOf(twin)] + (twin % 3);
    }
    return { vertexCount: this.present, ...level, originalVertices, originalFaces };
  }

  private facesAround(vertices: Int32Array): Int32Array {
    const { twins, outgoing } = this.mesh;
    const faces: number[] = [];
    for (const vertex of vertices) {
      let h = outgoing[vertex];
      do {
        if (h % 3 === 0) faces.push(h / 3);
        h = twins[previous(h)];
      } while (h >= 0 && h !== outgoing[vertex]);
    }
    return Int32Array.from(faces).sort();
  }
}

export function originalHalfedge(originalFaces: Int32Array, halfedge: number): number {
  return 3 * originalFaces[faceOf(halfedge)] + (halfedge % 3);
}

/** The level with this many vertices, or the nearest that there is. */
export function levelAt(progressive: ProgressiveMesh, vertexCount: number): Level {
  const cursor = new ProgressiveCursor(progressive);
  cursor.splitTo(vertexCount);
  return cursor.level();
}

/** Loops of the original mesh, given by their vertices, as they run along the edges of a coarser level. */
export function loopsAt(progressive: ProgressiveMesh, vertexCount: number, loops: ArrayLike<number>[]): Int32Array[] {
  const ancestors = ancestorsAt(progressive, vertexCount);
  return loops.map((loop) => {
    const coarse = Int32Array.from(loop, (vertex) => ancestors[vertex]);
    return coarse.filter((vertex, i) => vertex !== coarse.at(i - 1));
  });
}

function positionsIn(items: Int32Array, range: number): Int32Array {
  const positions = new Int32Array(range);
  for (let i = 0; i < items.length; i++) positions[items[i]] = i;
  return positions;
}
