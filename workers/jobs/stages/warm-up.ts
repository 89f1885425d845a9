import { statSync } from 'node:fs';
import { defineTask, type Context } from '../../core/context.js';
import { openReserve } from '../../core/reserve.js';
import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import { reuseFreedMemory } from '../pool/collect.js';

/** A smaller mesh is done before a second thread has started and compiled its code. */
const WORTH_THREADS = { corners: 60_000, fileBytes: 2e6 };
/** About as much as a thread can touch while the mesh is repaired. The solver takes a little more. */
const RESERVE_BYTES_PER_CORNER = 90;

const warmUpTask = defineTask('warm up', reuseFreedMemory);

export function isWorthThreads({ corners }: PolygonMesh): boolean {
  return corners.length >= WORTH_THREADS.corners;
}

/** A thread starts on its first fork. This one has it ready by the time that a large file is read. */
export function wakeSecondThread(path: string, context: Context): void {
  try {
    if (statSync(path).size >= WORTH_THREADS.fileBytes) context.fork(warmUpTask, undefined);
  } catch {
    // The reader explains what is wrong with the path.
  }
}

export function reserveForSolver(mesh: PolygonMesh, context: Context): void {
  if (isWorthThreads(mesh)) openReserve(RESERVE_BYTES_PER_CORNER * mesh.corners.length, context);
}
