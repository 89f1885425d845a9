import { HoloformError } from '../core/errors.js';
import { KERNELS_BASE64 } from './kernels.generated.js';

/** What assembly/index.ts exports, where each is described. Addresses are in bytes. */
interface Kernels extends WebAssembly.Exports {
  startElimination(size: number, halo: number, edges: number): number;
  continueElimination(state: number, steps: number): number;
  clearFront(front: number, strips: number, pivots: number): void;
  addUpdate(front: number, update: number, strips: number, places: number): void;
  factorColumns(front: number, strips: number, from: number, to: number): 0 | 1;
  updateTrailing(front: number, strips: number, from: number, to: number): void;
  extractPanel(panel: number, front: number, strips: number, pivots: number): void;
  extractUpdate(update: number, front: number, strips: number, pivots: number): void;
  solveForward(panel: number, pivots: number, rows: number, strips: number, stride: number): void;
  solveBackward(panel: number, pivots: number, rows: number, strips: number, stride: number): void;
}

/**
 * The kernels and the memory that they work in. Each WebAssembly memory reserves gigabytes of address space and never
 * shrinks, so factors live outside it, in ordinary arrays, and pass through in pieces that fit the cache. One workspace
 * serves a whole thread and holds nothing between calls, so the collector may take it whenever the thread rests.
 */
export interface Workspace {
  readonly kernels: Kernels;
  /** Two views of the whole memory. */
  readonly floats: Float64Array;
  readonly integers: Int32Array;
}

const PAGE_BYTES = 2 ** 16;
const LEAST_BYTES = 2 ** 24;
/** Half of what WebAssembly can address, so that no address turns negative on its way through JavaScript. */
const MOST_BYTES = 2 ** 31;

let compiled: WebAssembly.Module | undefined;
let current: WeakRef<Workspace> | undefined;

export function tooLarge(): HoloformError {
  return new HoloformError('limit', 'The equations of this mesh are too large to solve. Use a mesh with fewer faces.');
}

/**
 * This thread's workspace, with room for at least so many floats. One that is too small is replaced rather than grown:
 * growing detaches a buffer, and from then on V8 checks for that at each use of any typed array in the thread.
 */
export function workspaceFor(length: number): Workspace {
  const old = current?.deref();
  if (old && old.floats.length >= length) return old;
  if (8 * length > MOST_BYTES) throw tooLarge();
  // Twice the need, since pages cost nothing until they are touched.
  const bytes = Math.min(Math.max(16 * length, LEAST_BYTES), MOST_BYTES);
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  compiled ??= new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64'));
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernels;
  const workspace = { kernels, floats: new Float64Array(memory.buffer), integers: new Int32Array(memory.buffer) };
  current = new WeakRef(workspace);
  return workspace;
}
