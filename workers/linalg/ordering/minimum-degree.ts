import type { Graph, Ordering } from './graph.js';

/**
 * Eliminates, again and again, the vertex that seems to cause the least fill. The method is approximate minimum
 * degree (Amestoy, Davis and Duff), with mean fill as the score (Rothberg and Eisenstat). The halo is never eliminated,
 * but counts in the degrees.
 */
export function orderByMinimumDegree(graph: Graph): Ordering {
  const quotient = new QuotientGraph(graph);
  const order = new Int32Array(graph.size);
  const opensBlock = new Uint8Array(graph.size);
  for (let placed = 0; placed < graph.size;) {
    opensBlock[placed] = 1;
    const pivot = quotient.eliminateCheapest();
    let v = pivot;
    do order[placed++] = v = quotient.nextTwin[v];
    while (v !== pivot);
  }
  return { order, opensBlock };
}

const NONE = -1;

/**
 * Eliminating a vertex joins all its neighbours to each other. Rather than add those edges, the vertex stays as a
 * *clique* that lists its members. A live vertex lists first its cliques, then the neighbours that no clique gives it.
 * Live vertices with equal lists are *twins*: one stands for all, with their count as its weight.
 */
class QuotientGraph {
  /** Links each set of twins in a ring. */
  readonly nextTwin: Int32Array;
  private readonly size: number;
  private lists: Int32Array;
  private listsEnd: number;
  private readonly starts: Int32Array;
  private readonly cliqueEnds: Int32Array;
  private readonly ends: Int32Array;
  /** 0 unless the vertex is live; negated while it is a member of the newest clique. */
  private readonly weights: Int32Array;
  /** For a live vertex, its neighbours outside the newest clique. For a clique, its members; 0 once it is absorbed. */
  private readonly degrees: Int32Array;
  /** For a clique, the weight of its members outside the newest clique, valid where `stamps` names that clique. */
  private readonly outside: Int32Array;
  private readonly stamps: Int32Array;
  /** Chains the members of the newest clique whose lists have the same hash. */
  private readonly hashes: Int32Array;
  private readonly firstWithHash: Int32Array;
  private readonly nextWithHash: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;
  private readonly queue: BucketQueue;

  constructor(graph: Graph) {
    const total = graph.size + graph.halo;
    const perVertex = (): Int32Array => new Int32Array(total);
    this.size = graph.size;
    this.nextTwin = perVertex();
    this.starts = perVertex();
    this.ends = perVertex();
    this.weights = perVertex().fill(1);
    this.degrees = perVertex();
    this.outside = perVertex();
    this.stamps = perVertex().fill(NONE);
    this.hashes = perVertex();
    this.firstWithHash = new Int32Array(1024).fill(NONE);
    this.nextWithHash = perVertex();
    this.marks = perVertex();
    this.queue = new BucketQueue(total);
    this.lists = new Int32Array(3 * graph.neighbours.length + total);
    this.listsEnd = this.copyLists(graph);
    this.cliqueEnds = this.starts.slice();
    for (let v = 0; v < total; v++) this.nextTwin[v] = v;
    for (let v = 0; v < graph.size; v++) this.queue.insert(v, this.ends[v] - this.starts[v]);
  }

  /** A vertex of the halo starts with an empty list, and room for one clique for each of its neighbours. */
  private copyLists({ size, halo, starts, neighbours }: Graph): number {
    this.lists.set(neighbours);
    this.starts.set(starts.subarray(0, size));
    this.ends.set(starts.subarray(1, size + 1));
    for (let p = 0; p < neighbours.length; p++) if (neighbours[p] >= size) this.ends[neighbours[p]]++;
    let end = neighbours.length;
    for (let v = size; v < size + halo; v++) {
      this.starts[v] = end;
      end += this.ends[v];
      this.ends[v] = this.starts[v];
    }
    return end;
  }

  eliminateCheapest(): number {
    const pivot = this.queue.popLeast();
    this.formClique(pivot);
    this.measureOtherCliques(pivot);
    for (let p = this.starts[pivot]; p < this.ends[pivot]; p++) this.updateList(this.lists[p], pivot);
    this.mergeTwins(pivot);
    this.rescoreMembers(pivot);
    return pivot;
  }

  /** The pivot's neighbours, direct or through cliques, become its members. Those cliques are absorbed. */
  private formClique(pivot: number): void {
    if (this.listsEnd + this.weights.length > this.lists.length) {
      const grown = new Int32Array(2 * this.lists.length);
      grown.set(this.lists);
      this.lists = grown;
    }
    const { lists, starts, cliqueEnds, ends } = this;
    const start = this.listsEnd;
    this.weights[pivot] = 0;
    for (let p = starts[pivot]; p < cliqueEnds[pivot]; p++) {
      this.enrol(starts[lists[p]], ends[lists[p]]);
      this.degrees[lists[p]] = 0;
    }
    this.enrol(cliqueEnds[pivot], ends[pivot]);
    starts[pivot] = start;
    ends[pivot] = this.listsEnd;
  }

  private enrol(from: number, to: number): void {
    const { lists, weights } = this;
    let end = this.listsEnd;
    for (let p = from; p < to; p++) {
      const v = lists[p];
      if (weights[v] <= 0) continue;
      weights[v] = -weights[v];
      lists[end++] = v;
    }
    this.listsEnd = end;
  }

  private measureOtherCliques(pivot: number): void {
    const { lists, starts, cliqueEnds, weights, degrees, outside, stamps } = this;
    for (let p = starts[pivot], end = this.ends[pivot]; p < end; p++) {
      const v = lists[p];
      const negatedWeight = weights[v];
      for (let q = starts[v], last = cliqueEnds[v]; q < last; q++) {
        const clique = lists[q];
        outside[clique] = (stamps[clique] === pivot ? outside[clique] : degrees[clique]) + negatedWeight;
        stamps[clique] = pivot;
      }
    }
  }

  /** Replaces all that the new clique covers in a member's list by that clique, and sums up the rest. */
  private updateList(v: number, pivot: number): void {
    const { lists, weights, outside, cliqueEnds } = this;
    let kept = this.starts[v];
    let p = kept;
    let degree = 0;
    let hash = 0;
    for (const end = cliqueEnds[v]; p < end; p++) {
      const clique = lists[p];
      if (outside[clique] <= 0) continue;
      degree += outside[clique];
      hash = (hash + clique) | 0;
      lists[kept++] = clique;
    }
    const cliqueEnd = kept;
    for (const end = this.ends[v]; p < end; p++) {
      const w = lists[p];
      if (weights[w] <= 0) continue;
      degree += weights[w];
      hash = (hash + w) | 0;
      lists[kept++] = w;
    }
    // There is room for one more, since the pivot or a clique that it absorbed has just left the list.
    lists[kept] = lists[cliqueEnd];
    lists[cliqueEnd] = pivot;
    cliqueEnds[v] = cliqueEnd + 1;
    this.ends[v] = kept + 1;
    this.degrees[v] = degree;
    this.hashes[v] = hash;
  }

  private mergeTwins(pivot: number): void {
    const { lists, hashes, firstWithHash, nextWithHash, size } = this;
    const mask = firstWithHash.length - 1;
    const [start, end] = [this.starts[pivot], this.ends[pivot]];
    for (let p = start; p < end; p++) {
      const v = lists[p];
      if (v < size && this.degrees[v] === 0) {
        // It has no neighbour that the pivot lacks, so it goes with the pivot at no cost.
        this.merge(pivot, v);
        continue;
      }
      let twin = firstWithHash[hashes[v] & mask];
      while (twin !== NONE && !this.areTwins(twin, v)) twin = nextWithHash[twin];
      if (twin === NONE) {
        nextWithHash[v] = firstWithHash[hashes[v] & mask];
        firstWithHash[hashes[v] & mask] = v;
      } else this.merge(twin, v);
    }
    for (let p = start; p < end; p++) firstWithHash[hashes[lists[p]] & mask] = NONE;
    this.weights[pivot] = 0;
  }

  private areTwins(v: number, w: number): boolean {
    const { lists, starts, ends, marks, size } = this;
    if (this.hashes[v] !== this.hashes[w] || v >= size || w >= size) return false;
    if (ends[v] - starts[v] !== ends[w] - starts[w]) return false;
    const mark = ++this.mark;
    for (let p = starts[v]; p < ends[v]; p++) marks[lists[p]] = mark;
    for (let p = starts[w]; p < ends[w]; p++) if (marks[lists[p]] !== mark) return false;
    return true;
  }

  private merge(keeper: number, v: number): void {
    const { nextTwin, weights } = this;
    const afterKeeper = nextTwin[keeper];
    nextTwin[keeper] = nextTwin[v];
    nextTwin[v] = afterKeeper;
    weights[keeper] += weights[v];
    weights[v] = 0;
    this.queue.remove(v);
  }

  /** To eliminate a vertex with d neighbours, c of them joined already, adds about (d² - c²) / 2 edges. */
  private rescoreMembers(pivot: number): void {
    const { lists, weights, degrees, queue } = this;
    const start = this.starts[pivot];
    let end = start;
    let cliqueWeight = 0;
    for (let p = start, last = this.ends[pivot]; p < last; p++) {
      const v = lists[p];
      if (weights[v] === 0) continue;
      cliqueWeight += weights[v] = -weights[v];
      lists[end++] = v;
    }
    this.listsEnd = this.ends[pivot] = end;
    degrees[pivot] = cliqueWeight;
    for (let p = start; p < end; p++) {
      const v = lists[p];
      if (v >= this.size) continue;
      const joined = cliqueWeight - weights[v];
      const degree = joined + degrees[v];
      queue.remove(v);
      queue.insert(v, Math.sqrt((degree * degree - joined * joined) / weights[v]) | 0);
    }
  }
}

/** A priority queue for small whole scores: a doubly linked list for each score, whose head is node `size + score`. */
class BucketQueue {
  private readonly size: number;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number) {
    this.size = size;
    // Every list ends in one spare node, so that no link needs a test.
    this.next = new Int32Array(2 * size + 1).fill(2 * size);
    this.previous = new Int32Array(2 * size + 1);
  }

  insert(item: number, score: number): void {
    const { next, previous, size } = this;
    const bucket = Math.min(score, size - 1);
    const head = size + bucket;
    previous[(next[item] = next[head])] = item;
    previous[(next[head] = item)] = head;
    this.least = Math.min(this.least, bucket);
  }

  remove(item: number): void {
    const { next, previous } = this;
    next[previous[item]] = next[item];
    previous[next[item]] = previous[item];
  }

  popLeast(): number {
    const { next, size } = this;
    while (next[size + this.least] === 2 * size) this.least++;
    const item = next[size + this.least];
    this.remove(item);
    return item;
  }
}
