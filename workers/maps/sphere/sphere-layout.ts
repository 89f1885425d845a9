import { defineTask, forkEach, inBatches, type Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import type { DescentOptions } from '../../forms/paper/options.js';
import { vertexAreas } from '../../mesh/metric.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { fanPolygons } from './fan-polygons.js';
import { paperSphereMap } from './paper-sphere.js';
import { sphereMap, type SphereMap } from './sphere-map.js';
import { placeOnSphere } from './tangents.js';

export interface SphereOptions extends DescentOptions {
  method: 'direct' | 'paper';
}

export interface SphereLayout {
  /** x, y, z on the unit sphere for each vertex of the file. */
  positions: Float64Array;
  converged: boolean;
  /** Vertices of the file that repair split, and that can take only one of their places. */
  splitVertices: number;
}

/** Small pieces are handed to a thread together, in batches of about this many vertices. */
const BATCH_VERTICES = 2000;

const batchTask = defineTask(
  'sphere maps',
  (batch: { pieces: Piece[]; options: SphereOptions }, context): SphereMap[] => {
    const { pieces, options } = batch;
    return pieces
      .map(fanPolygons)
      .map((surface) =>
        options.method === 'paper' ? paperSphereMap(surface, options, context) : sphereMap(surface, context),
      );
  },
);

/** Maps each piece onto the whole unit sphere, and gives every vertex of the file a place there. */
export function sphereLayout(mesh: RepairedMesh, options: SphereOptions, context: Context): SphereLayout {
  const { pieces } = mesh;
  refuseHandles(pieces);
  const batches = inBatches(pieces, ({ vertexCount }) => vertexCount, BATCH_VERTICES);
  const maps = forkEach(
    context,
    batchTask,
    batches.map((batch) => ({ pieces: batch, options })),
  ).flat();
  const { positions, placed, splitVertices } = placeFileVertices(mesh, maps);
  placeLeftovers(mesh, positions, placed);
  if (pieces.length > 1) {
    context.warn(
      `The mesh has ${pieces.length} pieces. Each is mapped to the sphere on its own, so they overlap there.`,
    );
  }
  if (splitVertices > 0) {
    context.warn(
      `Repair split ${splitVertices} of the vertices, and each can take only one of its places on the sphere, so ` +
        'some faces there are stretched or folded. Export the repaired mesh and map that instead.',
    );
  }
  return { positions, converged: maps.every((map) => map.converged), splitVertices };
}

function refuseHandles(pieces: Piece[]): void {
  const piece = pieces.find(({ genus }) => genus > 0);
  if (!piece) return;
  const subject = pieces.length > 1 ? `The piece with vertex ${piece.sourceVertices[0]}` : 'The surface';
  throw new HoloformError(
    'unsupported',
    `${subject} has genus ${piece.genus}, and only genus 0, with no handles, maps to the sphere. ` +
      'Use unwrap with the global layout, which takes any genus.',
  );
}

/** A vertex that repair split goes where the largest share of its faces' area lies. */
function placeFileVertices(
  { source, pieces }: RepairedMesh,
  maps: SphereMap[],
): { positions: Float64Array; placed: Uint8Array; splitVertices: number } {
  const positions = new Float64Array(source.positions.length);
  const claims = new Float64Array(positions.length / 3);
  /** Each file vertex's latest piece vertex, counted from 1 through all pieces. */
  const copies = new Int32Array(claims.length);
  const isSplit = new Uint8Array(claims.length);
  let firstCopy = 1;
  pieces.forEach((piece, index) => {
    const areas = vertexAreas(piece);
    for (let h = 0; h < piece.triangles.length; h++) {
      const copy = piece.triangles[h];
      const v = source.corners[piece.sourceCorners[h]];
      if (copies[v] === firstCopy + copy) continue;
      if (copies[v] > 0) isSplit[v] = 1;
      copies[v] = firstCopy + copy;
      if (areas[copy] < claims[v]) continue;
      claims[v] = areas[copy];
      for (let k = 0; k < 3; k++) positions[3 * v + k] = maps[index].positions[3 * copy + k];
    }
    firstCopy += piece.vertexCount;
  });
  const placed = new Uint8Array(claims.length).map((_, v) => Number(copies[v] > 0));
  return { positions, placed, splitVertices: isSplit.reduce((sum, split) => sum + split, 0) };
}

/** Vertices on no piece join one that they are welded to or share a face with, or else go straight out to the sphere. */
function placeLeftovers({ source, weldedTo, frame }: RepairedMesh, positions: Float64Array, placed: Uint8Array): void {
  if (!placed.includes(0)) return;
  const follow = (v: number, leader: number): void => {
    if (placed[v] || !placed[leader]) return;
    positions.copyWithin(3 * v, 3 * leader, 3 * leader + 3);
    placed[v] = 1;
  };
  for (let v = 0; v < placed.length; v++) follow(weldedTo[v], v);
  for (let v = 0; v < placed.length; v++) follow(v, weldedTo[v]);
  for (let f = 0; f + 1 < source.faceStarts.length; f++) {
    const corners = source.corners.subarray(source.faceStarts[f], source.faceStarts[f + 1]);
    const leader = corners.find((v) => placed[v] === 1);
    if (leader !== undefined) for (const v of corners) follow(v, leader);
  }
  for (let v = 0; v < placed.length; v++) {
    if (placed[v]) continue;
    const [x, y, z] = frame.origin.map((origin, k) => source.positions[3 * v + k] - origin);
    const length = Math.hypot(x, y, z);
    if (length > 0 && length < Infinity) placeOnSphere(positions, v, x / length, y / length, z / length);
    else positions[3 * v + 2] = 1;
  }
}
