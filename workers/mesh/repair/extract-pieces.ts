import { floatsToShare, integersToShare } from '../../core/shared-arrays.js';
import { gatherRows } from '../gather.js';
import { halfedgeLengths, surfaceArea } from '../metric.js';
import type { Piece, RepairedMesh } from '../piece.js';
import { faceOf, next, previous, topologyOf } from '../surface.js';
import { mollify } from './mollify.js';
import type { RepairLog } from './repair-log.js';
import { SOLID } from './slivers.js';
import type { Triangles } from './triangulate.js';

/** The file's positions, and the frame that the pieces are to have. */
export interface Placement {
  positions: Float64Array;
  frame: RepairedMesh['frame'];
}

/**
 * The connected pieces that have any area, largest first. Triangles are numbered breadth first and vertices as those
 * reach them, so that neighbours lie close in memory whatever the file's order.
 */
export function extractPieces(mesh: Triangles, states: Uint8Array, placement: Placement, log?: RepairLog): Piece[] {
  const room: Triangles = {
    tails: new Int32Array(mesh.tails.length),
    twins: integersToShare(mesh.tails.length),
    sourceCorners: integersToShare(mesh.tails.length),
    sourceFaces: integersToShare(states.length),
  };
  const numbers = new Int32Array(states.length).fill(-1);
  const pieces: Piece[] = [];
  for (let seed = 0; seed < states.length; seed++) {
    if (numbers[seed] >= 0 || states[seed] !== SOLID) continue;
    const count = copyConnected(mesh, seed, numbers, room);
    pieces.push(buildPiece(count === states.length ? room : firstTriangles(room, count), placement, log));
    if (count === states.length) break;
  }
  return pieces.sort((a, b) => b.area - a.area);
}

/** Copies the triangles connected to the seed into `copy`, gives them their `numbers`, and returns their count. */
function copyConnected(mesh: Triangles, seed: number, numbers: Int32Array, copy: Triangles): number {
  // Each entry holds a triangle's old number until the triangle is copied.
  const queue = copy.sourceFaces;
  let count = 1;
  queue[0] = seed;
  numbers[seed] = 0;
  for (let t = 0; t < count; t++) {
    for (let h = 3 * t, old = 3 * queue[t]; h < 3 * t + 3; h++, old++) {
      const twin = mesh.twins[old];
      copy.tails[h] = mesh.tails[old];
      copy.sourceCorners[h] = mesh.sourceCorners[old];
      copy.twins[h] = -1;
      if (twin < 0) continue;
      const neighbour = faceOf(twin);
      if (numbers[neighbour] < 0) {
        numbers[neighbour] = count;
        queue[count++] = neighbour;
      }
      copy.twins[h] = twin + 3 * (numbers[neighbour] - neighbour);
    }
    queue[t] = mesh.sourceFaces[queue[t]];
  }
  return count;
}

function firstTriangles({ tails, twins, sourceCorners, sourceFaces }: Triangles, count: number): Triangles {
  return {
    tails: tails.subarray(0, 3 * count),
    twins: twins.slice(0, 3 * count),
    sourceCorners: sourceCorners.slice(0, 3 * count),
    sourceFaces: sourceFaces.slice(0, count),
  };
}

/** One vertex for each fan of glued corners, which is what splits a pinched vertex. */
function numberFans(twins: Int32Array): { triangles: Int32Array; vertexCount: number } {
  const triangles = integersToShare(twins.length).fill(-1);
  let vertexCount = 0;
  for (let start = 0; start < twins.length; start++) {
    if (triangles[start] >= 0) continue;
    let h = start;
    for (; h >= 0 && triangles[h] < 0; h = twins[previous(h)]) triangles[h] = vertexCount;
    if (h < 0) for (h = start; twins[h] >= 0; h = next(twins[h])) triangles[next(twins[h])] = vertexCount;
    vertexCount++;
  }
  return { triangles, vertexCount };
}

function moveIntoFrame(positions: Float64Array, lengths: Float64Array, { origin, scale }: Placement['frame']): void {
  for (let i = 0; i < positions.length; i++) positions[i] = (positions[i] - origin[i % 3]) / scale;
  for (let h = 0; h < lengths.length; h++) lengths[h] /= scale;
}

function buildPiece(mesh: Triangles, placement: Placement, log?: RepairLog): Piece {
  const { tails, twins, sourceCorners, sourceFaces } = mesh;
  const { triangles, vertexCount } = numberFans(twins);
  const sourceVertices = integersToShare(vertexCount);
  for (let h = 0; h < tails.length; h++) sourceVertices[triangles[h]] = tails[h];
  const positions = gatherRows(placement.positions, sourceVertices, 3, floatsToShare(3 * vertexCount));
  // Lengths come from the file's own numbers: moving a tiny piece into the shared frame rounds its shape.
  const lengths = halfedgeLengths(positions, triangles, floatsToShare(triangles.length));
  moveIntoFrame(positions, lengths, placement.frame);
  const surface = { vertexCount, triangles, twins, lengths, positions };
  for (const t of mollify(surface)) log?.add('needle-triangles', tails.subarray(3 * t, 3 * t + 3));
  return { ...surface, ...topologyOf(surface), area: surfaceArea(surface), sourceVertices, sourceCorners, sourceFaces };
}
