import { MinHeap } from '../core/min-heap.js';
import { next, outgoingHalfedges, previous, type Connectivity } from './surface.js';

// A walk is a list of steps. A step is a halfedge h, or ~h for going against a boundary halfedge, which has no twin.

export function stepTail({ triangles }: Connectivity, step: number): number {
  return triangles[step < 0 ? next(~step) : step];
}

export function stepHead({ triangles }: Connectivity, step: number): number {
  return triangles[step < 0 ? ~step : next(step)];
}

/**
 * Dijkstra's search, one vertex at a time, so that the caller says when to stop. A search costs only as much as it
 * visits. The arrays are read as they stand at each step; an infinite cost closes a halfedge.
 */
export class ShortestPaths {
  private readonly mesh: Connectivity;
  private readonly costs: Float64Array;
  private readonly outgoing: Int32Array;
  private readonly distances: Float64Array;
  private readonly arrivals: Int32Array;
  /** The number of the last search that reached each vertex, negated where the vertex was a source. */
  private readonly reachedIn: Int32Array;
  private readonly frontier: MinHeap;
  private search = 1;

  constructor(mesh: Connectivity, costs: Float64Array, outgoing: Int32Array = outgoingHalfedges(mesh)) {
    this.mesh = mesh;
    this.costs = costs;
    this.outgoing = outgoing;
    this.distances = new Float64Array(mesh.vertexCount);
    this.arrivals = new Int32Array(mesh.vertexCount);
    this.reachedIn = new Int32Array(mesh.vertexCount);
    this.frontier = new MinHeap(mesh.vertexCount);
  }

  /** Forgets the last search. */
  start(sources: Iterable<number>): void {
    this.search++;
    this.frontier.clear();
    for (const source of sources) this.addSource(source);
  }

  /** May come in mid-search: the vertices that are nearer to the new source are then settled again. */
  addSource(vertex: number): void {
    this.reachedIn[vertex] = -this.search;
    this.distances[vertex] = 0;
    this.frontier.set(vertex, 0);
  }

  /** The nearest vertex not yet settled, whose distance is now final; -1 when none is left. */
  settleNext(): number {
    if (this.frontier.size === 0) return -1;
    const { triangles, twins } = this.mesh;
    const vertex = this.frontier.pop();
    const distance = this.distances[vertex];
    const first = this.outgoing[vertex];
    let h = first;
    do {
      this.relax(triangles[next(h)], h, distance + this.costs[h]);
      const incoming = previous(h);
      h = twins[incoming];
      if (h < 0) this.relax(triangles[incoming], ~incoming, distance + this.costs[incoming]);
    } while (h >= 0 && h !== first);
    return vertex;
  }

  /** Infinite where the search has not come. */
  distanceTo(vertex: number): number {
    return Math.abs(this.reachedIn[vertex]) === this.search ? this.distances[vertex] : Infinity;
  }

  isSettled(vertex: number): boolean {
    return Math.abs(this.reachedIn[vertex]) === this.search && !this.frontier.has(vertex);
  }

  isSource(vertex: number): boolean {
    return this.reachedIn[vertex] === -this.search;
  }

  /** The last step of the shortest walk to a reached vertex that is not a source. */
  arrivalAt(vertex: number): number {
    return this.arrivals[vertex];
  }

  /** The steps from the nearest source to a reached vertex. */
  walkTo(vertex: number): number[] {
    const steps: number[] = [];
    for (let v = vertex; !this.isSource(v); v = stepTail(this.mesh, this.arrivals[v])) steps.push(this.arrivals[v]);
    return steps.reverse();
  }

  /** A new search. Undefined where no walk joins the two. */
  walkBetween(from: number, to: number): number[] | undefined {
    this.start([from]);
    for (let v = this.settleNext(); v >= 0; v = this.settleNext()) if (v === to) return this.walkTo(to);
    return undefined;
  }

  private relax(vertex: number, step: number, distance: number): void {
    if (!(distance < this.distanceTo(vertex))) return;
    this.reachedIn[vertex] = this.search;
    this.distances[vertex] = distance;
    this.arrivals[vertex] = step;
    this.frontier.set(vertex, distance);
  }
}
