/** Below this many bytes, a copy costs less than a shared buffer of its own. */
const LARGE_BYTES = 1 << 20;

/**
 * For arrays that other threads will read. A large one starts out in shared memory, which saves copying it there. Scratch
 * arrays do not belong here: the collector overlooks the size of shared memory, and frees it late.
 */
function bufferToShare(bytes: number): ArrayBufferLike {
  return bytes >= LARGE_BYTES ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

export function floatsToShare(length: number): Float64Array {
  return new Float64Array(bufferToShare(8 * length));
}

export function integersToShare(length: number): Int32Array {
  return new Int32Array(bufferToShare(4 * length));
}
