// Eliminates, again and again, the vertex that seems to cause the least fill. The method is approximate minimum degree
// (Amestoy, Davis and Duff), with mean fill as the score (Rothberg and Eisenstat).
import {
  areTwins,
  ENTRY,
  formClique,
  measureCliques,
  mergeTwin,
  RECORD,
  updateList,
  Vertex,
  vertexAt,
} from './quotient-graph';

const HASH_BITS: usize = 10;

/** The state between calls. Its tables follow it in memory, and the lists come last, since they grow. */
@unmanaged
class Elimination {
  size: i32;
  /** With the halo, which counts in the degrees but is never eliminated. */
  total: i32;
  placed: i32;
  leastScore: i32;
  order: usize;
  opensBlock: usize;
  firstByScore: usize;
  firstByHash: usize;
  vertices: usize;
  listsEnd: usize;

  vertex(index: i32): Vertex {
    return changetype<Vertex>(this.vertices + RECORD * index);
  }

  /** Turns each list of numbers into one of pointers, in place. The halo gets room for a clique from each neighbour. */
  readGraph(starts: usize, neighbours: usize): void {
    for (let i = 0; i < this.total; i++) this.vertex(i).inHalo = i >= this.size;
    for (let i = 0; i < this.size; i++) {
      this.admit(
        this.vertex(i),
        neighbours + ENTRY * load<i32>(starts + 4 * i),
        neighbours + ENTRY * load<i32>(starts + 4 * i, 4),
      );
    }
    for (let i = this.size; i < this.total; i++) {
      const v = this.vertex(i);
      this.admit(v, this.listsEnd, this.listsEnd);
      this.listsEnd += ENTRY * v.degree;
    }
  }

  admit(v: Vertex, start: usize, end: usize): void {
    v.start = v.cliquesEnd = start;
    v.end = end;
    v.weight = 1;
    v.nextTwin = v;
    for (let p = start; p < end; p += ENTRY) {
      const index = load<i32>(p);
      store<Vertex>(p, this.vertex(index));
      if (index >= this.size) this.vertex(index).degree++;
    }
    if (!v.inHalo) this.enqueue(v, i32((end - start) / ENTRY));
  }

  eliminateCheapest(): void {
    while (!load<usize>(this.firstByScore + ENTRY * this.leastScore)) this.leastScore++;
    const pivot = vertexAt(this.firstByScore + ENTRY * this.leastScore);
    dequeue(pivot);
    formClique(pivot, this.listsEnd);
    measureCliques(pivot);
    for (let p = pivot.start; p < pivot.end; p += ENTRY) this.updateMember(vertexAt(p), pivot);
    this.closeClique(pivot);
    for (let p = pivot.start; p < pivot.end; p += ENTRY) this.rescore(vertexAt(p), pivot);
    this.place(pivot);
  }

  updateMember(member: Vertex, pivot: Vertex): void {
    updateList(member, pivot);
    if (member.inHalo) return;
    dequeue(member);
    // With no neighbour that the pivot lacks, it goes with the pivot at no cost.
    if (member.degree === 0) return mergeTwin(pivot, member);
    const bucket = this.hashBucket(member);
    let other = load<Vertex | null>(bucket);
    while (other) {
      if (areTwins(other, member)) return mergeTwin(other, member);
      other = other.sameHash;
    }
    member.sameHash = load<Vertex | null>(bucket);
    store<Vertex>(bucket, member);
  }

  hashBucket(v: Vertex): usize {
    return this.firstByHash + ENTRY * ((v.sum * 0x9e3779b1) >> (32 - HASH_BITS));
  }

  /** Drops the members that were merged away, and clears what marked the others. */
  closeClique(pivot: Vertex): void {
    let end = pivot.start;
    let weight = 0;
    for (let p = end, last = pivot.end; p < last; p += ENTRY) {
      const member = vertexAt(p);
      store<usize>(this.hashBucket(member), 0);
      weight += member.weight = -member.weight;
      store<Vertex>(end, member);
      end += ENTRY * usize(member.weight > 0);
    }
    this.listsEnd = pivot.end = end;
    pivot.degree = weight;
    pivot.weight = 0;
  }

  /** To eliminate twins with d neighbours, c of them joined already, adds about (d² - c²) / 2 edges for them all. */
  rescore(member: Vertex, pivot: Vertex): void {
    if (member.inHalo) return;
    const joined = f32(pivot.degree - member.weight);
    const others = f32(member.degree);
    // The root keeps the order, and the scores in the range of the degrees.
    this.enqueue(member, i32(Mathf.sqrt((others * (others + 2 * joined)) / f32(member.weight))));
  }

  enqueue(v: Vertex, score: i32): void {
    score = min(score, this.total);
    v.link = this.firstByScore + ENTRY * score;
    const next = (v.sameScore = load<Vertex | null>(v.link));
    if (next) next.link = changetype<usize>(v) + offsetof<Vertex>('sameScore');
    store<Vertex>(v.link, v);
    this.leastScore = min(this.leastScore, score);
  }

  place(pivot: Vertex): void {
    store<i32>(this.opensBlock + 4 * this.placed, 1);
    let v = pivot;
    do {
      v = v.nextTwin;
      store<usize>(this.order + 4 * this.placed++, (changetype<usize>(v) - this.vertices) / RECORD);
    } while (v !== pivot);
  }
}

function dequeue(v: Vertex): void {
  const next = v.sameScore;
  store<Vertex | null>(v.link, next);
  if (next) next.link = v.link;
}

/**
 * Expects a graph's `starts` at address 0 and its `neighbours` after them. The order and the flags that open its blocks
 * will follow those, as 32-bit numbers. Then comes the state, whose address is returned: 80 bytes a vertex and 4 an edge.
 */
export function startElimination(size: i32, halo: i32, edges: i32): usize {
  const total = size + halo;
  const order: usize = 4 * (size + 1 + edges);
  const at = order + 8 * size;
  const firstByScore = at + offsetof<Elimination>();
  const firstByHash = firstByScore + ENTRY * (total + 1);
  const vertices = (firstByHash + (ENTRY << HASH_BITS) + RECORD) & ~(RECORD - 1);
  const end = vertices + RECORD * total;
  memory.fill(order, 0, end - order);
  const state = changetype<Elimination>(at);
  state.size = size;
  state.total = total;
  state.order = order;
  state.opensBlock = order + 4 * size;
  state.firstByScore = firstByScore;
  state.firstByHash = firstByHash;
  state.vertices = vertices;
  state.listsEnd = end;
  state.readGraph(0, 4 * (size + 1));
  return at;
}

/** Eliminates up to `steps` more pivots. Returns how many vertices are placed, or -1 if the memory is too short. */
export function continueElimination(at: usize, steps: i32): i32 {
  const state = changetype<Elimination>(at);
  for (; steps > 0 && state.placed < state.size; steps--) {
    if (i32((state.listsEnd + ENTRY * (state.total + 1)) >> 16) >= memory.size()) return -1;
    state.eliminateCheapest();
  }
  return state.placed;
}
