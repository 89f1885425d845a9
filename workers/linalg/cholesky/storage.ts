import type { Context } from '../../core/context.js';

/** Smaller systems are done before another thread could start on them. */
const LEAST_PARALLEL_SIZE = 20_000;

export function isParallel(size: number, context: Context): boolean {
  return context.threads > 1 && size >= LEAST_PARALLEL_SIZE;
}

/** Shared memory only where forks need it: it is slower to copy from, and the collector overlooks its size. */
export function allocate(bytes: number, shared: boolean): ArrayBufferLike {
  return shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

export type NewIndices = (length: number) => Int32Array;

/** Panels pass through the workspace in batches of about this many numbers, which stay in the second-level cache. */
export const BATCH_LENGTH = 24_576;
