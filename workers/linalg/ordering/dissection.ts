import { defineTask, type Context } from '../../core/context.js';
import { gather } from '../indices.js';
import { subgraph, type Graph, type Ordering } from './graph.js';
import { buildHierarchy, restrictHierarchy, type Hierarchy } from './hierarchy.js';
import { LEFT, MIDDLE, RIGHT } from './minimum-cut.js';
import { orderByMinimumDegree } from './minimum-degree.js';
import { findSeparator } from './separator.js';

/** Below this size, a separator saves less time than it takes to find. */
const LEAST_DISSECTED = 40_000;

/**
 * An order of elimination that keeps the factor sparse. Nested dissection puts a small separator last, so that no
 * fill joins the two sides, and does the same within each side; minimum degree orders the pieces that remain.
 */
export function orderGraph(graph: Graph, context: Context): Ordering {
  const sides = markHubs(graph);
  if (!sides.includes(MIDDLE)) return orderWithoutHubs(graph, context);
  const parts = verticesBySide(sides, graph.size);
  const rest = orderWithoutHubs(withoutHalo(subgraph(graph, parts[LEFT])), context);
  return concatenate(parts, [rest]);
}

/** A hub, such as the centre of a huge fan, would slow every step that touches it, and belongs last in any case. */
function markHubs({ size, starts }: Graph): Uint8Array {
  const hubDegree = 32 + 3 * Math.sqrt(size);
  const sides = new Uint8Array(size);
  for (let v = 0; v < size; v++) sides[v] = starts[v + 1] - starts[v] > hubDegree ? MIDDLE : LEFT;
  return sides;
}

function orderWithoutHubs(graph: Graph, context: Context): Ordering {
  return dissect(graph.size < LEAST_DISSECTED ? alone(graph) : buildHierarchy(graph), context);
}

function alone(graph: Graph): Hierarchy {
  return { graphs: [graph], clusterOf: [] };
}

function withoutHalo({ size, starts, neighbours }: Graph): Graph {
  const keptStarts = new Int32Array(size + 1);
  for (let v = 0; v < size; v++) {
    keptStarts[v + 1] = keptStarts[v];
    for (let p = starts[v]; p < starts[v + 1]; p++) if (neighbours[p] < size) keptStarts[v + 1]++;
  }
  return { size, halo: 0, starts: keptStarts, neighbours: neighbours.filter((w) => w < size) };
}

function dissect(hierarchy: Hierarchy, context: Context): Ordering {
  const [graph] = hierarchy.graphs;
  if (hierarchy.graphs.length === 1) return orderByMinimumDegree(graph, context);
  context.progress('Ordering the equations');
  const parts = verticesBySide(findSeparator(hierarchy), graph.size);
  const [smaller, larger] = parts[LEFT].length < parts[RIGHT].length ? parts : [parts[RIGHT], parts[LEFT]];
  // A surface with few handles has a separator of about the root of its size. A far larger one is a miss.
  if (parts[MIDDLE].length > 8 * Math.sqrt(graph.size) || larger.length > 0.9 * graph.size) {
    return orderByMinimumDegree(graph, context);
  }
  const restrict = (vertices: Int32Array): Hierarchy =>
    restrictHierarchy(vertices.length < LEAST_DISSECTED ? alone(graph) : hierarchy, vertices);
  // The thread that takes the smaller side is free first, and then helps with the forks of the larger.
  const joinSmaller = context.fork(dissectTask, restrict(smaller));
  const largerOrdering = dissect(restrict(larger), context);
  return concatenate([larger, smaller, parts[MIDDLE]], [largerOrdering, joinSmaller()]);
}

const dissectTask = defineTask('dissect', dissect);

function verticesBySide(sides: Uint8Array, size: number): Int32Array[] {
  return [LEFT, RIGHT, MIDDLE].map((side) => {
    const vertices = new Int32Array(size);
    return vertices.subarray(0, listSide(sides, side, vertices));
  });
}

function listSide(sides: Uint8Array, side: number, vertices: Int32Array): number {
  let count = 0;
  for (let v = 0; v < vertices.length; v++) if (sides[v] === side) vertices[count++] = v;
  return count;
}

/** The parts one after another, each in its ordering. A part without one is a single block. */
function concatenate(parts: Int32Array[], orderings: Ordering[]): Ordering {
  const order = new Int32Array(parts.reduce((sum, part) => sum + part.length, 0));
  const opensBlock = new Uint8Array(order.length);
  let start = 0;
  parts.forEach((vertices, p) => {
    if (p < orderings.length) {
      order.set(gather(vertices, orderings[p].order), start);
      opensBlock.set(orderings[p].opensBlock, start);
    } else if (vertices.length > 0) {
      order.set(vertices, start);
      opensBlock[start] = 1;
    }
    start += vertices.length;
  });
  return { order, opensBlock };
}
