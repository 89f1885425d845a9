import { boundaryLoops } from '../../../mesh/surface.js';
import type { Chart } from '../chart.js';
import { chartGraph, SeamPaths, type ChartGraph, type Path } from './graph.js';

/** Seams that grow on a chart from its outer boundary, and stay connected to it. */
export class SeamSet {
  readonly chart: Chart;
  readonly graph: ChartGraph;
  readonly paths: SeamPaths;
  /** 1 on a halfedge of each seam. */
  readonly marks: Uint8Array;
  /** 1 for each vertex on a seam, or on a boundary that a seam has reached. */
  readonly isOnSeam: Uint8Array;
  private readonly loopAt = new Map<number, Int32Array>();

  constructor(chart: Chart) {
    this.chart = chart;
    this.graph = chartGraph(chart);
    this.paths = new SeamPaths(this.graph);
    this.marks = new Uint8Array(chart.triangles.length);
    this.isOnSeam = new Uint8Array(chart.vertexCount);
    for (const loop of boundaryLoops(chart)) for (const h of loop) this.loopAt.set(chart.triangles[h], loop);
  }

  add({ nodes, edges }: Path): void {
    for (const edge of edges) this.marks[this.graph.halfedges[edge]] = 1;
    for (const node of nodes) {
      if (this.isOnSeam[node]) continue;
      this.isOnSeam[node] = 1;
      for (const h of this.loopAt.get(node) ?? []) this.isOnSeam[this.chart.triangles[h]] = 1;
    }
  }

  nodes(): number[] {
    const nodes: number[] = [];
    for (let v = 0; v < this.isOnSeam.length; v++) if (this.isOnSeam[v]) nodes.push(v);
    return nodes;
  }
}
