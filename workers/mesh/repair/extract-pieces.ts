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
  const order = new Int32Array(states.length);
  const numbers = new Int32Array(states.length).fill(-1);
  const pieces: Piece[] = [];
  for (let seed = 0; seed < states.length; seed++) {
    if (numbers[seed] >= 0 || states[seed] !== SOLID) continue;
    const count = spreadFrom(seed, mesh.twins, order, numbers);
    pieces.push(buildPiece(renumber(mesh, order.subarray(0, count), numbers), placement, log));
  }
  return pieces.sort((a, b) => b.area - a.area);
}

function spreadFrom(seed: number, twins: Int32Array, order: Int32Array, numbers: Int32Array): number {
  let count = 1;
  order[0] = seed;
  numbers[seed] = 0;
  for (let i = 0; i < count; i++) {
    for (let h = 3 * order[i]; h < 3 * order[i] + 3; h++) {
      if (twins[h] < 0 || numbers[faceOf(twins[h])] >= 0) continue;
      numbers[faceOf(twins[h])] = count;
      order[count++] = faceOf(twins[h]);
    }
  }
  return count;
}

function renumber(mesh: Triangles, order: Int32Array, numbers: Int32Array): Triangles {
  const [tails, twins, sourceCorners] = [0, 1, 2].map(() => new Int32Array(3 * order.length));
  const sourceFaces = new Int32Array(order.length);
  for (let t = 0; t < order.length; t++) {
    sourceFaces[t] = mesh.sourceFaces[order[t]];
    for (let k = 0; k < 3; k++) {
      const old = 3 * order[t] + k;
      const twin = mesh.twins[old];
      tails[3 * t + k] = mesh.tails[old];
      twins[3 * t + k] = twin < 0 ? -1 : 3 * numbers[faceOf(twin)] + (twin % 3);
      sourceCorners[3 * t + k] = mesh.sourceCorners[old];
    }
  }
  return { tails, twins, sourceCorners, sourceFaces };
}

/** One vertex for each fan of glued corners, which is what splits a pinched vertex. */
function numberFans(twins: Int32Array): { triangles: Int32Array; vertexCount: number } {
  const triangles = new Int32Array(twins.length).fill(-1);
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

function placeVertices(sourceVertices: Int32Array, { positions, frame: { origin, scale } }: Placement): Float64Array {
  const placed = new Float64Array(3 * sourceVertices.length);
  for (let v = 0; v < sourceVertices.length; v++) {
    for (let k = 0; k < 3; k++) placed[3 * v + k] = (positions[3 * sourceVertices[v] + k] - origin[k]) / scale;
  }
  return placed;
}

function buildPiece(mesh: Triangles, placement: Placement, log?: RepairLog): Piece {
  const { tails, twins, sourceCorners, sourceFaces } = mesh;
  const { triangles, vertexCount } = numberFans(twins);
  const sourceVertices = new Int32Array(vertexCount);
  for (let h = 0; h < tails.length; h++) sourceVertices[triangles[h]] = tails[h];
  const positions = placeVertices(sourceVertices, placement);
  // Lengths come from the file's own numbers: moving a tiny piece into the shared frame rounds its shape.
  const lengths = halfedgeLengths(placement.positions, tails);
  for (let h = 0; h < lengths.length; h++) lengths[h] /= placement.frame.scale;
  const surface = { vertexCount, triangles, twins, lengths, positions };
  for (const t of mollify(surface)) log?.add('needle-triangles', tails.subarray(3 * t, 3 * t + 3));
  return { ...surface, ...topologyOf(surface), area: surfaceArea(surface), sourceVertices, sourceCorners, sourceFaces };
}
