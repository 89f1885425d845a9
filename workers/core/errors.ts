/**
 * - `bad-input`: a file or mesh cannot be read or used.
 * - `bad-option`: the call itself is wrong.
 * - `unsupported`: the input is sound, but this operation has no meaning for its topology.
 * - `limit`: the input is past a stated limit.
 * - `numerical`: a solve broke down.
 * - `io`: the file system refused.
 * - `cancelled`: the caller stopped the work.
 * - `internal`: a worker died, or Holoform has a bug.
 */
export type ErrorCode =
  'bad-input' | 'bad-option' | 'unsupported' | 'limit' | 'numerical' | 'io' | 'cancelled' | 'internal';

/** Every failure that reaches a user. The message gives the cause and the way out. */
export class HoloformError extends Error {
  override readonly name = 'HoloformError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** An error as plain data, since threads and processes drop an Error's fields. */
export interface ErrorData {
  code: ErrorCode;
  message: string;
}

/** By name, since each bundle has a class of its own. */
function isHoloformError(error: unknown): error is HoloformError {
  return error instanceof Error && error.name === 'HoloformError';
}

export function toErrorData(error: unknown): ErrorData {
  if (isHoloformError(error)) return { code: error.code, message: error.message };
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /alloc|memory/i.test(message)) {
    return { code: 'limit', message: 'Out of memory. Close other programs, or use a mesh with fewer faces.' };
  }
  return { code: 'internal', message: `Internal error: ${message}. Please report it, with the mesh if you can.` };
}
