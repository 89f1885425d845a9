import { HoloformError } from '../../core/errors.js';
import { KERNELS_BASE64 } from '../kernels.generated.js';

/** What assembly/index.ts exports, where each is described. Addresses are in bytes. */
interface Kernels extends WebAssembly.Exports {
  clearFront(front: number, strips: number, pivots: number): void;
  addUpdate(front: number, update: number, strips: number, places: number): void;
  factorColumns(front: number, strips: number, from: number, to: number): 0 | 1;
  updateTrailing(front: number, strips: number, from: number, to: number): void;
  extractPanel(panel: number, front: number, strips: number, pivots: number): void;
  extractUpdate(update: number, front: number, strips: number, pivots: number): void;
  solveForward(panel: number, pivots: number, rows: number, strips: number, stride: number): void;
  solveBackward(panel: number, pivots: number, rows: number, strips: number, stride: number): void;
}

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;

export function tooLarge(): HoloformError {
  return new HoloformError(
    'limit',
    'Solving for this mesh needs more than 4 GiB at once. Use a mesh with fewer faces.',
  );
}

let compiled: WebAssembly.Module | undefined;
let current: WeakRef<Workspace> | undefined;

/**
 * The kernels and the memory that they work in. Each WebAssembly memory reserves gigabytes of address space and never
 * shrinks, so factors live outside it, in ordinary arrays, and pass through in pieces that fit the cache. One workspace
 * serves a whole thread and holds nothing between calls, so the collector may take it whenever the thread rests.
 */
export class Workspace {
  private readonly memory = new WebAssembly.Memory({ initial: 16 });
  readonly kernels: Kernels;
  /** Views of the whole memory, which `reserve` may replace. */
  floats = new Float64Array(this.memory.buffer);
  integers = new Int32Array(this.memory.buffer);

  static ofThisThread(): Workspace {
    const workspace = current?.deref() ?? new Workspace();
    current = new WeakRef(workspace);
    return workspace;
  }

  private constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64'));
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports as Kernels;
  }

  /** Makes `floats` at least this long. */
  reserve(length: number): void {
    if (length <= this.floats.length) return;
    const needed = Math.ceil((8 * length) / PAGE_BYTES);
    if (needed > MOST_PAGES) throw tooLarge();
    // Pages cost nothing until they are touched.
    this.memory.grow(Math.min(2 * needed, MOST_PAGES) - this.floats.byteLength / PAGE_BYTES);
    this.floats = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }
}
