/**
 * Eliminating a vertex joins all its neighbours to each other. Rather than add those edges, the vertex stays as a
 * *clique* that lists its members. A live vertex lists first its cliques, then the neighbours that no clique gives it.
 * Live vertices with equal lists are *twins*: one stands for all, with their count as its weight.
 *
 * This is a plain record in memory, and a list is a run of pointers to such records.
 */
@unmanaged
export class Vertex {
  start: usize;
  cliquesEnd: usize;
  end: usize;
  /** 0 unless the vertex is live; negated while it is a member of the newest clique. */
  weight: i32;
  /** For a live vertex, its neighbours outside the newest clique. For a clique, its members; 0 once it is absorbed. */
  degree: i32;
  /** For a clique, the weight of its members outside the clique `measuredFor`. */
  outside: i32;
  measuredFor: Vertex | null;
  /** The sum of the list, and the next member of the newest clique whose sum has the same hash. */
  sum: usize;
  sameHash: Vertex | null;
  /** Set while a list that holds this vertex is compared with another. */
  marked: bool;
  inHalo: bool;
  /** Links each set of twins in a ring. */
  nextTwin: Vertex;
  /** The vertices of equal score: the next, and the address of the pointer that leads to this one. */
  sameScore: Vertex | null;
  link: usize;
}

/** Bytes from one record to the next, a cache line, and from one entry of a list to the next. */
export const RECORD: usize = 64;
export const ENTRY: usize = 4;

export function vertexAt(entry: usize): Vertex {
  return load<Vertex>(entry);
}

/** Lists the pivot's neighbours, direct or through cliques, from `free` on. Those cliques are absorbed. */
export function formClique(pivot: Vertex, free: usize): void {
  pivot.weight = 0;
  let end = free;
  for (let p = pivot.start; p < pivot.cliquesEnd; p += ENTRY) {
    const clique = vertexAt(p);
    end = enrol(clique.start, clique.end, end);
    clique.degree = 0;
  }
  pivot.end = enrol(pivot.cliquesEnd, pivot.end, end);
  pivot.start = free;
}

function enrol(from: usize, to: usize, end: usize): usize {
  for (let p = from; p < to; p += ENTRY) {
    // Always written and only sometimes kept, since the processor could not predict a branch here.
    const v = vertexAt(p);
    const weight = v.weight;
    store<Vertex>(end, v);
    end += ENTRY * usize(weight > 0);
    v.weight = min(weight, -weight);
  }
  return end;
}

/** Finds how much of each clique that meets the pivot's lies outside it. */
export function measureCliques(pivot: Vertex): void {
  for (let p = pivot.start, last = pivot.end; p < last; p += ENTRY) {
    const member = vertexAt(p);
    for (let q = member.start, end = member.cliquesEnd; q < end; q += ENTRY) {
      const clique = vertexAt(q);
      clique.outside = select(clique.outside, clique.degree, clique.measuredFor === pivot) + member.weight;
      clique.measuredFor = pivot;
    }
  }
}

/** Replaces all that the pivot's clique covers in a member's list by that clique, and adds up the rest. */
export function updateList(member: Vertex, pivot: Vertex): void {
  let p = member.start;
  let kept = p;
  let degree = 0;
  let sum: usize = 0;
  for (const end = member.cliquesEnd; p < end; p += ENTRY) {
    const clique = vertexAt(p);
    const keep = usize(clique.outside > 0);
    degree += i32(keep) * clique.outside;
    sum += keep * changetype<usize>(clique);
    store<Vertex>(kept, clique);
    kept += keep * ENTRY;
  }
  const cliquesEnd = kept;
  for (const end = member.end; p < end; p += ENTRY) {
    const neighbour = vertexAt(p);
    const keep = usize(neighbour.weight > 0);
    degree += i32(keep) * neighbour.weight;
    sum += keep * changetype<usize>(neighbour);
    store<Vertex>(kept, neighbour);
    kept += keep * ENTRY;
  }
  // There is room for one more, since the pivot or a clique that it absorbed has just left the list.
  store<Vertex>(kept, vertexAt(cliquesEnd));
  store<Vertex>(cliquesEnd, pivot);
  member.cliquesEnd = cliquesEnd + ENTRY;
  member.end = kept + ENTRY;
  member.degree = degree;
  member.sum = sum;
}

export function areTwins(v: Vertex, w: Vertex): bool {
  if (v.sum !== w.sum || v.end - v.start !== w.end - w.start) return false;
  let same = true;
  for (let p = v.start; p < v.end; p += ENTRY) vertexAt(p).marked = true;
  for (let p = w.start; p < w.end; p += ENTRY) same = same && vertexAt(p).marked;
  for (let p = v.start; p < v.end; p += ENTRY) vertexAt(p).marked = false;
  return same;
}

export function mergeTwin(keeper: Vertex, twin: Vertex): void {
  const afterKeeper = keeper.nextTwin;
  keeper.nextTwin = twin.nextTwin;
  twin.nextTwin = afterKeeper;
  keeper.weight += twin.weight;
  twin.weight = 0;
}
