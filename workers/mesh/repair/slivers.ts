import type { DisjointSets } from '../../core/disjoint-sets.js';
import { vertexDistance } from '../metric.js';
import { faceOf, next, previous } from '../surface.js';
import { isSliver } from './geometry.js';
import { unglue } from './orient.js';
import { SLIVER } from './polygons.js';
import type { Triangles } from './triangulate.js';

export const SOLID = 0;
const THIN = 1;
const REMOVED = 2;

/** Collapses walk around vertices. Past this many triangles they leave the edge to be widened instead. */
const WIDEST_FAN = 256;

/**
 * Takes out the triangles without area that can go without opening a hole or changing the genus, and returns each
 * triangle's state. Those that hold a surface together, such as the fillers of T-junctions, stay as `THIN`.
 */
export function removeSlivers(mesh: Triangles, positions: Float64Array, welds?: DisjointSets): Uint8Array {
  const { tails } = mesh;
  const states = new Uint8Array(tails.length / 3);
  const slivers: number[] = [];
  for (let t = 0; t < states.length; t++) {
    if (!isSliver(positions, tails[3 * t], tails[3 * t + 1], tails[3 * t + 2])) continue;
    states[t] = THIN;
    slivers.push(t);
  }
  const lengthOf = (h: number): number => vertexDistance(positions, tails[h], tails[next(h)]);
  peel(mesh, states, [...slivers], lengthOf);
  if (!welds) return states;
  for (const t of slivers) {
    for (let h = 3 * t; h < 3 * t + 3 && states[t] === THIN; h++) {
      if (lengthOf(h) > SLIVER * lengthOf(next(h))) continue;
      if (mesh.twins[h] < 0 || states[faceOf(mesh.twins[h])] === THIN) collapse(mesh, h, states, welds);
    }
  }
  return states;
}

/** Removes slivers that hang by one edge, or that lie along a border with their longest. */
function peel(mesh: Triangles, states: Uint8Array, pending: number[], lengthOf: (h: number) => number): void {
  const { twins, sourceFaces } = mesh;
  for (let t = pending.pop(); t !== undefined; t = pending.pop()) {
    if (states[t] !== THIN) continue;
    const halfedges = [3 * t, 3 * t + 1, 3 * t + 2];
    const glued = halfedges.filter((h) => twins[h] >= 0);
    const border = halfedges.find((h) => twins[h] < 0);
    if (border === undefined) continue;
    const polygon = sourceFaces[t];
    const holdsTogether = (h: number): boolean =>
      lengthOf(h) >= lengthOf(border) || sourceFaces[faceOf(twins[h])] === polygon;
    if (glued.length === 2 && (glued.some(holdsTogether) || fanAround(twins, previous(border))?.open)) continue;
    states[t] = REMOVED;
    for (const h of glued) {
      if (twins[h] >= 0) pending.push(faceOf(twins[h]));
      unglue(twins, h);
    }
  }
}

/** The halfedges that leave the tail of the given one, and whether that vertex lies on a border. */
function fanAround(twins: Int32Array, start: number): { halfedges: number[]; open: boolean } | undefined {
  const halfedges = [start];
  let h = twins[previous(start)];
  for (; h >= 0 && h !== start; h = twins[previous(h)]) if (halfedges.push(h) > WIDEST_FAN) return undefined;
  const open = h < 0;
  for (h = start; open && twins[h] >= 0; h = next(twins[h])) {
    if (halfedges.push(next(twins[h])) > WIDEST_FAN) return undefined;
  }
  return { halfedges, open };
}

/** Shrinks an edge of no length to a vertex, if the link condition shows that the topology stays. */
function collapse({ tails, twins }: Triangles, edge: number, states: Uint8Array, welds: DisjointSets): void {
  const [from, to] = [fanAround(twins, edge), fanAround(twins, next(edge))];
  if (!from || !to || tails[edge] === tails[next(edge)]) return;
  const sides = twins[edge] < 0 ? [edge] : [edge, twins[edge]];
  if (sides.length === 2 && from.open && to.open) return;
  const neighbours = (fan: number[]): Set<number> => new Set(fan.flatMap((h) => [tails[next(h)], tails[previous(h)]]));
  const around = neighbours(from.halfedges);
  if ([...neighbours(to.halfedges)].filter((v) => around.has(v)).length !== sides.length) return;

  const kept = Math.min(tails[edge], tails[next(edge)]);
  welds.union(tails[edge], tails[next(edge)]);
  for (const h of [...from.halfedges, ...to.halfedges]) tails[h] = kept;
  for (const h of sides) {
    const [left, right] = [twins[next(h)], twins[previous(h)]];
    if (left >= 0) twins[left] = right;
    if (right >= 0) twins[right] = left;
    twins[h] = twins[next(h)] = twins[previous(h)] = -1;
    states[faceOf(h)] = REMOVED;
  }
}
