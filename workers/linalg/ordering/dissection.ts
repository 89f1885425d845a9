import { bucketByKey } from '../../core/buckets.js';
import { defineTask, type Context } from '../../core/context.js';
import { subgraph, type Graph, type Ordering } from './graph.js';
import { LEFT, MIDDLE, RIGHT } from './minimum-cut.js';
import { orderByMinimumDegree } from './minimum-degree.js';
import { findSeparator } from './separator.js';

/** Below this size, a separator saves less time than it takes to find. */
const LEAST_DISSECTED = 16_000;

/**
 * An order of elimination that keeps the factor sparse. Nested dissection puts a small separator last, so that no
 * fill joins the two sides, and does the same within each side; minimum degree orders the pieces that remain.
 */
export function orderGraph(graph: Graph, context: Context): Ordering {
  // A hub, such as the centre of a huge fan, would slow every step that touches it, and belongs last in any case.
  const hubDegree = 32 + 3 * Math.sqrt(graph.size);
  const sides = new Int32Array(graph.size);
  for (let v = 0; v < graph.size; v++) sides[v] = graph.starts[v + 1] - graph.starts[v] > hubDegree ? MIDDLE : LEFT;
  return sides.includes(MIDDLE) ? orderSides(withoutEdgesAt(graph, sides), sides, context) : dissect(graph, context);
}

function withoutEdgesAt({ size, starts, neighbours }: Graph, sides: Int32Array): Graph {
  const keeps = (w: number): boolean => sides[w] !== MIDDLE;
  const keptStarts = new Int32Array(size + 1);
  for (let v = 0; v < size; v++) {
    keptStarts[v + 1] = keptStarts[v];
    for (let p = starts[v]; p < starts[v + 1]; p++) if (keeps(neighbours[p])) keptStarts[v + 1]++;
  }
  return { size, halo: 0, starts: keptStarts, neighbours: neighbours.filter(keeps) };
}

function dissect(graph: Graph, context: Context): Ordering {
  context.progress('Ordering the equations');
  if (graph.size < LEAST_DISSECTED) return orderByMinimumDegree(graph);
  const sides = new Int32Array(findSeparator(graph).subarray(0, graph.size));
  const counts = [0, 0, 0];
  for (let v = 0; v < graph.size; v++) counts[sides[v]]++;
  // A surface with few handles has a separator of about the root of its size. A far larger one is a miss.
  const useful = counts[MIDDLE] < 8 * Math.sqrt(graph.size) && Math.max(counts[LEFT], counts[RIGHT]) < 0.9 * graph.size;
  return useful ? orderSides(graph, sides, context) : orderByMinimumDegree(graph);
}

const dissectTask = defineTask('dissect', dissect);

function orderSides(graph: Graph, sides: Int32Array, context: Context): Ordering {
  const { starts, items: order } = bucketByKey(sides, 3);
  const opensBlock = new Uint8Array(graph.size);
  opensBlock[starts[MIDDLE]] = 1;
  const verticesOn = (side: number): Int32Array => order.subarray(starts[side], starts[side + 1]);
  const adopt = (side: number, part: Ordering): void => {
    const vertices = verticesOn(side).slice();
    for (let i = 0; i < vertices.length; i++) order[starts[side] + i] = vertices[part.order[i]];
    opensBlock.set(part.opensBlock, starts[side]);
  };
  const right = context.fork(dissectTask, subgraph(graph, verticesOn(RIGHT)));
  adopt(LEFT, dissect(subgraph(graph, verticesOn(LEFT)), context));
  adopt(RIGHT, right());
  return { order, opensBlock };
}
