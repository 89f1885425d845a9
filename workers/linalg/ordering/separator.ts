import { breadthFirstOrder, type Graph } from './graph.js';
import type { Hierarchy } from './hierarchy.js';
import { LEFT, MIDDLE, middleVertices, narrowToMinimumCut, OUTSIDE, RIGHT } from './minimum-cut.js';

/** Of the weight, for each side. */
const LEAST_SHARE = 0.35;
const ATTEMPTS = 3;

/**
 * A small set of vertices that parts the graph into two sides of like weight, as a side for each vertex. It is found
 * on the coarsest copy, which can be searched whole, and tightened within a narrow band on each finer one. Clusters
 * have like widths, so the length of a separator is the count of its clusters.
 */
export function findSeparator({ graphs, clusterOf }: Hierarchy): Uint8Array {
  let weights: Int32Array = new Int32Array(graphs[0].size).fill(1);
  clusterOf.forEach((clusters, level) => (weights = sumByCluster(weights, clusters, graphs[level + 1].size)));
  let sides = searchWholeGraph(graphs[clusterOf.length], weights);
  for (let level = clusterOf.length - 1; level >= 0; level--) {
    sides = inheritSides(graphs[level], clusterOf[level], sides);
    widenMiddle(graphs[level], sides);
    narrowToMinimumCut(graphs[level], sides);
  }
  return sides;
}

function sumByCluster(weights: Int32Array, clusterOf: Int32Array, count: number): Int32Array {
  const sums = new Int32Array(count);
  for (let v = 0; v < weights.length; v++) sums[clusterOf[v]] += weights[v];
  return sums;
}

function inheritSides({ size, halo }: Graph, clusterOf: Int32Array, clusterSides: Uint8Array): Uint8Array {
  const sides = new Uint8Array(size + halo).fill(OUTSIDE);
  for (let v = 0; v < size; v++) sides[v] = clusterSides[clusterOf[v]];
  return sides;
}

function widenMiddle({ starts, neighbours }: Graph, sides: Uint8Array): void {
  for (const v of middleVertices(sides)) {
    for (let p = starts[v]; p < starts[v + 1]; p++) if (sides[neighbours[p]] !== OUTSIDE) sides[neighbours[p]] = MIDDLE;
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
