import type { operations } from './operations/table.js';
import { checkOptionNames, type CallName } from './option-names.js';
import { defaultPool } from './pool/pool.js';
import type { Warned } from './public-types.js';
import type { RunOptions } from './run-options.js';

export const run = defaultPool().runner<typeof operations>();

/** Parts the options that a worker can take from those that stay here, and adds the warnings to the result. */
export async function call<Options extends RunOptions, Result>(
  name: CallName,
  given: Options,
  start: (options: Omit<Options, keyof RunOptions>, control: RunOptions) => Promise<Result>,
): Promise<Result & Warned> {
  checkOptionNames(name, given);
  const { signal, onProgress, onWarning, ...options } = given;
  const warnings = new Set<string>();
  const noteWarning = (message: string): void => {
    if (!warnings.has(message)) onWarning?.(message);
    warnings.add(message);
  };
  return { ...(await start(options, { signal, onProgress, onWarning: noteWarning })), warnings: [...warnings] };
}
