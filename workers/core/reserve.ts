import { defineTask, type Context } from './context.js';

// The first write to each fresh page of memory traps to the system, which on a virtual machine takes a quarter of a large
// job's time. A second thread is idle while the first repairs the mesh, so it touches the solver's pages beforehand.

const PAGE_BYTES = 4096;
/** Smaller arrays mostly get memory that has been used before. */
const LEAST_BYTES = 1 << 20;
/** The reserve is this many times the size of what is touched. The rest costs nothing until it is used. */
const HEADROOM = 2;
const MOST_BYTES = 2 ** 31 - 1;

const touchTask = defineTask('touch pages', (bytes: Uint8Array) => {
  for (let at = 0; at < bytes.length; at += PAGE_BYTES) bytes[at] = 0;
});

/** This thread's, from `openReserve` to the end of its job. */
let reserve: { buffer: SharedArrayBuffer; used: number; join: () => void } | undefined;

/** Has an idle thread make so much memory ready. It is freed only as a whole, so keep none of its arrays for long. */
export function openReserve(bytes: number, context: Context): void {
  if (context.threads < 2 || HEADROOM * bytes > MOST_BYTES) return;
  const buffer = new SharedArrayBuffer(HEADROOM * bytes);
  reserve = { buffer, used: 0, join: context.fork(touchTask, new Uint8Array(buffer, 0, bytes)) };
}

export function closeReserve(): void {
  reserve = undefined;
}

/** A buffer and an offset into it; undefined where the reserve has nothing to give. */
function take(bytes: number): [SharedArrayBuffer, number] | undefined {
  if (!reserve || bytes < LEAST_BYTES || reserve.used + bytes > reserve.buffer.byteLength) return undefined;
  if (reserve.used === 0) reserve.join();
  const offset = reserve.used;
  reserve.used += 8 * Math.ceil(bytes / 8);
  return [reserve.buffer, offset];
}

/** Zeros, from the reserve if there is one, and otherwise in ordinary or in shared memory. */
export function newFloats(length: number, shared = false): Float64Array {
  const room = take(8 * length);
  if (room) return new Float64Array(...room, length);
  return shared ? new Float64Array(new SharedArrayBuffer(8 * length)) : new Float64Array(length);
}

export function newIntegers(length: number): Int32Array {
  const room = take(4 * length);
  return room ? new Int32Array(...room, length) : new Int32Array(length);
}
