import { MinHeap } from '../../../core/min-heap.js';
import { next } from '../../../mesh/surface.js';
import type { Chart } from '../chart.js';

export interface Edges {
  /** The two ends of each edge. */
  rows: Int32Array;
  columns: Int32Array;
  lengths: Float64Array;
  costs: Float64Array;
}

/** Where seams may run. The arcs from `starts[v]` up to `starts[v + 1]` leave node v. */
export interface Graph extends Edges {
  size: number;
  positions: Float64Array;
  starts: Int32Array;
  heads: Int32Array;
  arcEdges: Int32Array;
}

/** A chart's own vertices and edges. */
export interface ChartGraph extends Graph {
  /** One of each edge's halfedges. */
  halfedges: Int32Array;
}

/** A boundary is cut already. Its small cost keeps paths from wandering along it. */
export const BOUNDARY_COST = 0.05;
/** A right angle costs this share of an edge, so seams keep to edge loops and do not climb stairs. */
const BEND_COST = 0.3;
/** With this many nodes the stairs are too small to see, and a search of the whole graph saves the time. */
const FINE_GRAPH = 40_000;

export function graphOf(positions: Float64Array, edges: Edges): Graph {
  const { rows, columns } = edges;
  const size = positions.length / 3;
  const starts = new Int32Array(size + 1);
  for (let e = 0; e < rows.length; e++) {
    starts[rows[e]]++;
    starts[columns[e]]++;
  }
  for (let v = 0; v < size; v++) starts[v + 1] += starts[v];
  const heads = new Int32Array(2 * rows.length);
  const arcEdges = new Int32Array(2 * rows.length);
  for (let e = 0; e < rows.length; e++) {
    const forth = --starts[rows[e]];
    const back = --starts[columns[e]];
    heads[forth] = columns[e];
    heads[back] = rows[e];
    arcEdges[forth] = arcEdges[back] = e;
  }
  return { rows, columns, lengths: edges.lengths, costs: edges.costs, size, positions, starts, heads, arcEdges };
}

export function chartGraph(chart: Chart): ChartGraph {
  const { triangles, twins } = chart;
  let count = 0;
  for (let h = 0; h < twins.length; h++) if (twins[h] < h) count++;
  const halfedges = new Int32Array(count);
  const rows = new Int32Array(count);
  const columns = new Int32Array(count);
  const lengths = new Float64Array(count);
  const costs = new Float64Array(count);
  for (let h = 0, e = 0; h < twins.length; h++) {
    if (twins[h] > h) continue;
    halfedges[e] = h;
    rows[e] = triangles[h];
    columns[e] = triangles[next(h)];
    lengths[e] = chart.lengths[h];
    costs[e++] = twins[h] < 0 ? BOUNDARY_COST * chart.lengths[h] : chart.costs[h];
  }
  return { ...graphOf(chart.positions, { rows, columns, lengths, costs }), halfedges };
}

/** `edges[i]` joins `nodes[i]` to `nodes[i + 1]`. */
export interface Path {
  nodes: number[];
  edges: number[];
}

export function reversed({ nodes, edges }: Path): Path {
  return { nodes: nodes.toReversed(), edges: edges.toReversed() };
}

/** The second path must start where the first ends. */
export function joined(first: Path, second: Path): Path {
  return { nodes: first.nodes.concat(second.nodes.slice(1)), edges: first.edges.concat(second.edges) };
}

/** The path broken at each stop. */
export function stretchesOf({ nodes, edges }: Path, isStop: (node: number) => boolean): Path[] {
  const stretches: Path[] = [];
  for (let start = 0, end = 1; end < nodes.length; end++) {
    if (!isStop(nodes[end]) && end < edges.length) continue;
    stretches.push({ nodes: nodes.slice(start, end + 1), edges: edges.slice(start, end) });
    start = end;
  }
  return stretches;
}

export function sumOver(values: Float64Array, indices: number[]): number {
  let sum = 0;
  for (const index of indices) sum += values[index];
  return sum;
}

/**
 * Dijkstra's search for smooth seams: a step also pays for its bend from the step before. The caller pops the nodes and
 * says which to go on from. A search costs only as much as it visits.
 */
export class SeamPaths {
  /** These four hold for the nodes that the current search has reached. A source has the parent -1. */
  readonly distances: Float64Array;
  readonly parents: Int32Array;
  readonly parentEdges: Int32Array;
  readonly roots: Int32Array;
  private readonly graph: Graph;
  private readonly costs: Float64Array;
  /** The number of the last search that reached each node, negated once it was popped. */
  private readonly stamps: Int32Array;
  private readonly frontier: MinHeap;
  private search = 1;
  private isSmooth = true;

  constructor(graph: Graph, costs: Float64Array = graph.costs) {
    this.graph = graph;
    this.costs = costs;
    this.distances = new Float64Array(graph.size);
    this.parents = new Int32Array(graph.size);
    this.parentEdges = new Int32Array(graph.size);
    this.roots = new Int32Array(graph.size);
    this.stamps = new Int32Array(graph.size);
    this.frontier = new MinHeap(graph.size);
  }

  start(sources: Iterable<number>): void {
    this.search++;
    this.isSmooth = true;
    this.frontier.clear();
    this.addSources(sources);
  }

  private addSources(sources: Iterable<number>): void {
    for (const source of sources) {
      this.stamps[source] = this.search;
      this.distances[source] = 0;
      this.parents[source] = this.parentEdges[source] = -1;
      this.roots[source] = source;
      this.frontier.set(source, 0);
    }
  }

  /** The nearest node not yet popped; -1 when none is left. */
  pop(): number {
    if (this.frontier.size === 0) return -1;
    const node = this.frontier.pop();
    this.stamps[node] = -this.search;
    return node;
  }

  expand(node: number): void {
    const { starts, heads, arcEdges } = this.graph;
    const { distances, stamps, search, costs } = this;
    const bends = this.isSmooth && this.parents[node] >= 0;
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
      const head = heads[arc];
      if (stamps[head] === -search) continue;
      const edge = arcEdges[arc];
      const known = stamps[head] === search ? distances[head] : Infinity;
      let distance = distances[node] + costs[edge];
      if (bends && distance < known) distance += BEND_COST * costs[edge] * (1 - this.cosineAt(node, head, edge));
      if (!(distance < known)) continue;
      stamps[head] = search;
      distances[head] = distance;
      this.parents[head] = node;
      this.parentEdges[head] = edge;
      this.roots[head] = this.roots[node];
      this.frontier.set(head, distance);
    }
  }

  /** Of the turn at a node, from the edge that reached it to the given one. */
  private cosineAt(node: number, head: number, edge: number): number {
    const { positions, lengths } = this.graph;
    const at = 3 * node;
    const from = 3 * this.parents[node];
    const to = 3 * head;
    const product =
      (positions[at] - positions[from]) * (positions[to] - positions[at]) +
      (positions[at + 1] - positions[from + 1]) * (positions[to + 1] - positions[at + 1]) +
      (positions[at + 2] - positions[from + 2]) * (positions[to + 2] - positions[at + 2]);
    return product / (lengths[edge] * lengths[this.parentEdges[node]]);
  }

  /** Searches the whole graph, and returns its nodes, nearest first. */
  flood(sources: Iterable<number>): Int32Array {
    const order = new Int32Array(this.graph.size);
    let count = 0;
    this.start(sources);
    this.isSmooth = order.length < FINE_GRAPH;
    for (let node = this.pop(); node >= 0; node = this.pop()) this.expand((order[count++] = node));
    return order.subarray(0, count);
  }

  /** Adds sources to a finished flood, and visits only the nodes that they bring nearer. */
  floodFurther(sources: Iterable<number>): void {
    this.stamps.fill(this.search);
    this.addSources(sources);
    for (let node = this.pop(); node >= 0; node = this.pop()) this.expand(node);
  }

  /** From the nearest source to the nearest goal; undefined where there is no way. */
  between(sources: Iterable<number>, isGoal: (node: number) => boolean): Path | undefined {
    this.start(sources);
    for (let node = this.pop(); node >= 0; node = this.pop()) {
      if (isGoal(node)) return this.pathTo(node);
      this.expand(node);
    }
    return undefined;
  }

  pathTo(node: number): Path {
    const path: Path = { nodes: [node], edges: [] };
    for (let v = node; this.parents[v] >= 0; v = this.parents[v]) {
      path.edges.push(this.parentEdges[v]);
      path.nodes.push(this.parents[v]);
    }
    return reversed(path);
  }

  /** From the source nearest to one end of the edge, over it, to the source nearest to its other end. */
  pathOver(edge: number): Path {
    const { rows, columns } = this.graph;
    const crossing = { nodes: [rows[edge], columns[edge]], edges: [edge] };
    return joined(joined(this.pathTo(rows[edge]), crossing), reversed(this.pathTo(columns[edge])));
  }

  costOver(edge: number): number {
    return this.distances[this.graph.rows[edge]] + this.costs[edge] + this.distances[this.graph.columns[edge]];
  }

  isInForest(edge: number): boolean {
    return this.parentEdges[this.graph.rows[edge]] === edge || this.parentEdges[this.graph.columns[edge]] === edge;
  }
}
