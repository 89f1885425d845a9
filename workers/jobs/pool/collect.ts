import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let collector: (() => void) | undefined;

/**
 * Collects this thread's garbage now. V8 does not count shared buffers towards the pressure that starts a collection,
 * so a quiet thread would hold every mesh that it has ever seen. The heap is mostly typed arrays, and this is quick.
 */
function collectGarbage(): void {
  if (!collector) {
    setFlagsFromString('--expose-gc');
    collector = runInNewContext('gc') as () => void;
  }
  collector();
}

const QUIET_MS = 30;

/** Returns a function that puts off a collection until it has not been called for a moment. */
export function collectWhenQuiet(): () => void {
  let timer: NodeJS.Timeout | undefined;
  return (): void => {
    clearTimeout(timer);
    timer = setTimeout(collectGarbage, QUIET_MS).unref();
  };
}
