import { breadthFirstOrder, type Graph } from './graph.js';
import { LEFT, MIDDLE, narrowToMinimumCut, OUTSIDE, RIGHT } from './minimum-cut.js';

const COARSEST_SIZE = 1000;
const LEAST_SHARE = 0.35;
const ATTEMPTS = 3;

/**
 * A small set of vertices that parts the graph into two sides of like weight, as a side for each vertex. It is found
 * on a coarse copy, where the whole graph can be searched, and tightened within a narrow band on each finer copy.
 */
export function findSeparator(graph: Graph, weights: Int32Array = new Int32Array(graph.size).fill(1)): Uint8Array {
  if (graph.size <= COARSEST_SIZE) return searchWholeGraph(graph, weights);
  const { coarse, coarseWeights, clusterOf } = coarsen(graph, weights);
  if (coarse.size > 0.75 * graph.size) return searchWholeGraph(graph, weights);
  const coarseSides = findSeparator(coarse, coarseWeights);
  const sides = new Uint8Array(graph.size + graph.halo).fill(OUTSIDE);
  for (let v = 0; v < graph.size; v++) sides[v] = coarseSides[clusterOf[v]];
  widenMiddle(graph, sides, 1);
  narrowToMinimumCut(graph, sides);
  return sides;
}

interface Coarsening {
  coarse: Graph;
  coarseWeights: Int32Array;
  clusterOf: Int32Array;
}

/** Merges each vertex that is still free with its free neighbours. Such clusters have like widths, so all count as 1. */
function coarsen(graph: Graph, weights: Int32Array): Coarsening {
  const { size, halo, starts, neighbours } = graph;
  const clusterOf = new Int32Array(size + halo).fill(-1, 0, size);
  const members = new Int32Array(size);
  const memberStarts = new Int32Array(size + 1);
  let count = 0;
  for (let v = 0, m = 0; v < size; v++) {
    if (clusterOf[v] >= 0) continue;
    const centre = v;
    clusterOf[(members[m++] = centre)] = count;
    for (let p = starts[centre], end = starts[centre + 1]; p < end; p++) {
      if (clusterOf[neighbours[p]] < 0) clusterOf[(members[m++] = neighbours[p])] = count;
    }
    memberStarts[++count] = m;
  }
  clusterOf.fill(count, size);

  const coarseWeights = new Int32Array(count);
  const coarseStarts = new Int32Array(count + 1);
  const coarseNeighbours = new Int32Array(neighbours.length + 1);
  const lastSeenFrom = new Int32Array(count + 1).fill(-1);
  for (let c = 0, q = 0; c < count; c++) {
    lastSeenFrom[c] = lastSeenFrom[count] = c;
    for (let m = memberStarts[c]; m < memberStarts[c + 1]; m++) {
      const v = members[m];
      coarseWeights[c] += weights[v];
      for (let p = starts[v], end = starts[v + 1]; p < end; p++) {
        const other = clusterOf[neighbours[p]];
        coarseNeighbours[q] = other;
        q += (lastSeenFrom[other] - c) >>> 31;
        lastSeenFrom[other] = c;
      }
    }
    coarseStarts[c + 1] = q;
  }
  const coarse = {
    size: count,
    halo: 0,
    starts: coarseStarts,
    neighbours: coarseNeighbours.subarray(0, coarseStarts[count]),
  };
  return { coarse, coarseWeights, clusterOf };
}

function widenMiddle({ starts, neighbours }: Graph, sides: Uint8Array, rings: number): void {
  let ring: number[] = [];
  for (let v = sides.indexOf(MIDDLE); v >= 0; v = sides.indexOf(MIDDLE, v + 1)) ring.push(v);
  for (let i = 0; i < rings; i++) {
    const nextRing: number[] = [];
    for (const v of ring) {
      for (let p = starts[v]; p < starts[v + 1]; p++) {
        if (sides[neighbours[p]] >= MIDDLE) continue;
        sides[neighbours[p]] = MIDDLE;
        nextRing.push(neighbours[p]);
      }
    }
    ring = nextRing;
  }
}

/** Cuts between the vertices nearest to a root and those farthest from it, for a few roots, and keeps the best cut. */
function searchWholeGraph(graph: Graph, weights: Int32Array): Uint8Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const nearness = new Int32Array(graph.size).fill(graph.size);
  let root = breadthFirstOrder(graph, 0)[graph.size - 1];
  let best = { cost: Infinity, sides: new Uint8Array(0) };
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const order = breadthFirstOrder(graph, root);
    const sides = new Uint8Array(graph.size + graph.halo).fill(OUTSIDE);
    for (let i = 0, passed = 0; i < graph.size; passed += weights[order[i++]]) {
      sides[order[i]] = passed < LEAST_SHARE * total ? LEFT : passed < (1 - LEAST_SHARE) * total ? MIDDLE : RIGHT;
      nearness[order[i]] = Math.min(nearness[order[i]], i);
    }
    keepSidesApart(graph, sides);
    narrowToMinimumCut(graph, sides);
    const cost = costOf(sides, weights);
    if (cost < best.cost || attempt === 0) best = { cost, sides };
    for (let v = 0; v < graph.size; v++) if (nearness[v] > nearness[root]) root = v;
  }
  return best.sides;
}

function keepSidesApart({ size, starts, neighbours }: Graph, sides: Uint8Array): void {
  for (let v = 0; v < size; v++) {
    if (sides[v] !== LEFT) continue;
    for (let p = starts[v]; p < starts[v + 1]; p++) if (sides[neighbours[p]] === RIGHT) sides[neighbours[p]] = MIDDLE;
  }
}

function costOf(sides: Uint8Array, weights: Int32Array): number {
  const sums = [0, 0, 1];
  for (let v = 0; v < weights.length; v++) sums[sides[v]] += sides[v] === MIDDLE ? 1 : weights[v];
  return sums[MIDDLE] / (sums[LEFT] * sums[RIGHT]);
}
