import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside the build's folder, whether this code runs bundled in that folder or from source. */
export function builtFile(name: string): string {
  const here = dirname(fileURLToPath(import.meta.url));
  return basename(here) === 'dist' ? join(here, name) : join(here, '..', '..', 'dist', name);
}
