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

/** Just under the most that glibc's threshold for mapping memory afresh can rise to. */
const LARGEST_REUSED_BYTES = 31 << 20;

/**
 * glibc hands every large array back to the system, and the next one pays for each of its pages again. It stops doing so
 * for sizes up to that of the largest block that was ever freed, so this frees one. Elsewhere it changes nothing.
 */
export function reuseFreedMemory(): void {
  void new ArrayBuffer(LARGEST_REUSED_BYTES);
  collectGarbage();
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
