import type { Context } from '../../core/context.js';
import { workspaceFor, type Workspace } from '../workspace.js';
import type { Graph, Ordering } from './graph.js';

/** Short calls also let the engine swap in its optimized code, which it does only between calls. */
const STEPS_PER_CALL = 256;

/** Runs assembly/minimum-degree.ts, which is quick even before any JavaScript has warmed up. */
export function orderByMinimumDegree(graph: Graph, context: Context): Ordering {
  // Ample for a mesh, but the lists that a graph will need are not known beforehand.
  for (let room = 16 * (graph.size + graph.halo) + 2 * graph.neighbours.length; ;) {
    const workspace = workspaceFor(room);
    const ordering = tryOrdering(graph, workspace, context);
    if (ordering) return ordering;
    room = workspace.floats.length + 1;
  }
}

function tryOrdering(graph: Graph, { kernels, integers }: Workspace, context: Context): Ordering | undefined {
  const { size, halo, starts, neighbours } = graph;
  integers.set(starts);
  integers.set(neighbours, size + 1);
  const state = kernels.startElimination(size, halo, neighbours.length);
  for (let placed = 0; placed < size;) {
    context.progress('Ordering the equations');
    placed = kernels.continueElimination(state, STEPS_PER_CALL);
    if (placed < 0) return undefined;
  }
  const orderAt = size + 1 + neighbours.length;
  return {
    order: integers.slice(orderAt, orderAt + size),
    opensBlock: new Uint8Array(integers.subarray(orderAt + size, orderAt + 2 * size)),
  };
}
