import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that goes away after the test file. Its name has a space and a non-Latin letter, as users' folders do. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'holoform тест-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
