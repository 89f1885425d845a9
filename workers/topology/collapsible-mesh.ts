import { stepHead, stepTail } from '../mesh/shortest-paths.js';
import { next, previous, type Connectivity } from '../mesh/surface.js';

/**
 * A mesh from which faces drop out and to which they return, with nothing renumbered. A face that is out keeps its
 * vertices and its twins, and that is all it takes to undo collapses in reverse order.
 */
export interface CollapsibleMesh extends Connectivity {
  /** As `outgoingHalfedges` gives them, for the vertices that are present. */
  outgoing: Int32Array;
  onBoundary: Uint8Array;
}

/**
 * Merges the tail u of a step into its head v. The faces beside the edge go, and their other sides are glued.
 *
 *          w               w
 *        /   \             |
 *      u ---> v     =>     v
 *        \   /             |
 *          x               x
 */
export function collapseEdge(mesh: CollapsibleMesh, step: number): void {
  const { triangles, twins, outgoing } = mesh;
  const edge = step < 0 ? ~step : step;
  const removed = stepTail(mesh, step);
  const kept = stepHead(mesh, step);
  const other = twins[edge];
  renameFan(mesh, outgoing[removed], kept);
  triangles[step < 0 ? next(edge) : edge] = removed;
  dropFace(mesh, edge);
  if (other >= 0) dropFace(mesh, other);
  const last = other >= 0 ? other : edge;
  const leaving = twins[previous(last)];
  setOutgoing(mesh, kept, leaving >= 0 ? leaving : next(twins[next(last)]));
}

/** Undoes the latest collapse that has not been undone. */
export function splitVertex(mesh: CollapsibleMesh, step: number): void {
  const edge = step < 0 ? ~step : step;
  const removed = stepTail(mesh, step);
  const kept = stepHead(mesh, step);
  if (mesh.twins[edge] >= 0) restoreFace(mesh, mesh.twins[edge]);
  restoreFace(mesh, edge);
  renameFan(mesh, mesh.outgoing[removed], removed);
  setOutgoing(mesh, kept, step < 0 ? edge : next(edge));
}

function renameFan({ triangles, twins }: Connectivity, first: number, vertex: number): void {
  let h = first;
  do {
    triangles[h] = vertex;
    h = twins[previous(h)];
  } while (h >= 0 && h !== first);
}

function dropFace({ triangles, twins, outgoing }: CollapsibleMesh, edge: number): void {
  const fromApex = twins[next(edge)];
  const toApex = twins[previous(edge)];
  if (fromApex >= 0) twins[fromApex] = toApex;
  if (toApex >= 0) twins[toApex] = fromApex;
  const apex = triangles[previous(edge)];
  if (outgoing[apex] === previous(edge)) outgoing[apex] = fromApex;
}

function restoreFace({ triangles, twins, outgoing }: CollapsibleMesh, edge: number): void {
  const fromApex = twins[next(edge)];
  const toApex = twins[previous(edge)];
  if (fromApex >= 0) twins[fromApex] = next(edge);
  if (toApex >= 0) twins[toApex] = previous(edge);
  else outgoing[triangles[previous(edge)]] = previous(edge);
}

function setOutgoing({ twins, outgoing, onBoundary }: CollapsibleMesh, vertex: number, leaving: number): void {
  let h = leaving;
  if (onBoundary[vertex]) while (twins[h] >= 0) h = next(twins[h]);
  outgoing[vertex] = h;
}
