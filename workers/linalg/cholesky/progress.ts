import type { Context } from '../../core/context.js';

const BRIEF_NANOSECONDS = 2e7;

/** Work that takes only a moment reports nothing, so that the caller's own stage stays on show. */
export function quietIfBrief(nanoseconds: number, context: Context): Context {
  return nanoseconds < BRIEF_NANOSECONDS ? { ...context, progress: () => undefined } : context;
}
