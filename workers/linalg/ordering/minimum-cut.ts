import type { Graph } from './graph.js';

/** The sides of a split. No edge joins LEFT to RIGHT, and the halo is OUTSIDE. */
export const LEFT = 0;
export const RIGHT = 1;
export const MIDDLE = 2;
export const OUTSIDE = 3;

const FROM_LEFT = -1;

/**
 * Shrinks the MIDDLE to the fewest of its vertices that still separate LEFT from RIGHT, and hands the others to those
 * sides. By Menger's theorem these are as many as there are disjoint paths across, which a maximum flow finds.
 */
export function narrowToMinimumCut(graph: Graph, sides: Uint8Array): void {
  const flow = new DisjointPaths(graph, sides);
  while (flow.augment());
  flow.labelSides();
}

export function middleVertices(sides: Uint8Array): Int32Array {
  const vertices: number[] = [];
  for (let v = sides.indexOf(MIDDLE); v >= 0; v = sides.indexOf(MIDDLE, v + 1)) vertices.push(v);
  return new Int32Array(vertices);
}

/** Vertex-disjoint paths from LEFT to RIGHT through the band of MIDDLE vertices, which are numbered afresh. */
class DisjointPaths {
  private readonly sides: Uint8Array;
  private readonly band: Int32Array;
  /** The band's edges, with one more from each vertex to itself: to take it is to drop the vertex from its path. */
  private readonly starts: Int32Array;
  private readonly neighbours: Int32Array;
  /** Bit 1 << side is set where a vertex has a neighbour on that side. */
  private readonly touches: Uint8Array;
  /** The vertex before each on its path, FROM_LEFT for the first, and the vertex itself if it is on no path. */
  private readonly before: Int32Array;
  /** The last search: the vertices that it entered, whence it entered each, and the root of that one's tree. */
  private readonly queue: Int32Array;
  private readonly parents: Int32Array;
  private readonly roots: Int32Array;
  private readonly entered: Uint8Array;
  private readonly spent: Uint8Array;

  constructor(graph: Graph, sides: Uint8Array) {
    this.sides = sides;
    this.band = middleVertices(sides);
    const size = this.band.length;
    const room = this.band.reduce((sum, v) => sum + graph.starts[v + 1] - graph.starts[v], size);
    this.starts = new Int32Array(size + 1);
    this.neighbours = new Int32Array(room);
    this.touches = new Uint8Array(size);
    this.before = this.band.map((_, i) => i);
    this.queue = new Int32Array(size + 1);
    this.parents = new Int32Array(size + 1);
    this.roots = new Int32Array(size);
    this.entered = new Uint8Array(size);
    this.spent = new Uint8Array(size);
    this.copyEdges(graph);
  }

  private copyEdges(graph: Graph): void {
    const { band, sides, starts, neighbours, touches } = this;
    const numbers = new Int32Array(graph.size);
    band.forEach((v, i) => (numbers[v] = i));
    for (let i = 0, q = 0; i < band.length; i++) {
      neighbours[q++] = i;
      for (let p = graph.starts[band[i]]; p < graph.starts[band[i] + 1]; p++) {
        const w = graph.neighbours[p];
        touches[i] |= 1 << sides[w];
        if (sides[w] === MIDDLE) neighbours[q++] = numbers[w];
      }
      starts[i + 1] = q;
    }
  }

  /**
   * Grows a search tree from each vertex beside LEFT, and adds a path for each tree that reaches RIGHT. A search that
   * enters a vertex of an old path takes over the rest of that path, and so must go on from the vertex before.
   */
  augment(): boolean {
    const { starts, neighbours, touches, before, queue, parents, roots, entered, spent } = this;
    let tail = 0;
    for (let v = 0; v < before.length; v++) {
      entered[v] = (touches[v] >> LEFT) & 1;
      queue[tail] = v;
      parents[tail] = FROM_LEFT;
      tail += entered[v];
    }
    spent.fill(0);
    let found = false;
    for (let head = 0; head < tail; head++) {
      const root = (roots[head] = parents[head] === FROM_LEFT ? head : roots[parents[head]]);
      const v = before[queue[head]];
      if (v === FROM_LEFT || spent[root]) continue;
      if (touches[v] & (1 << RIGHT)) {
        this.reroute(head);
        spent[root] = 1;
        found = true;
        continue;
      }
      for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
        const w = neighbours[p];
        queue[tail] = w;
        parents[tail] = head;
        tail += 1 - entered[w];
        entered[w] = 1;
      }
    }
    return found;
  }

  private reroute(last: number): void {
    const { before, queue, parents } = this;
    for (let i = last; i !== FROM_LEFT; i = parents[i]) {
      before[queue[i]] = parents[i] === FROM_LEFT ? FROM_LEFT : before[queue[parents[i]]];
    }
  }

  /** After a search that failed, the cut is the vertices that it entered but could not leave. */
  labelSides(): void {
    const { band, sides, before, entered } = this;
    for (let v = 0; v < band.length; v++) if (!entered[v]) sides[band[v]] = RIGHT;
    for (let v = 0; v < band.length; v++) if (entered[v] && before[v] !== FROM_LEFT) sides[band[before[v]]] = LEFT;
  }
}
