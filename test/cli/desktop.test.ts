import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { runDesktop } from '../../cli/desktop.js';
import { READY_LINE } from '../../electron/ready-line.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
let packages = 0;

/** A stand-in for the `electron` package, whose installer unpacks the given shell script as its binary, or fails. */
function electronPackage(script) {
  const folder = join(scratch, String(packages++));
  mkdirSync(join(folder, 'dist'), { recursive: true });
  const install = `const { writeFileSync } = require('node:fs');
    writeFileSync(__dirname + '/dist/electron', ${JSON.stringify(`#!/bin/sh\n${script}`)}, { mode: 0o755 });
    writeFileSync(__dirname + '/path.txt', 'electron');`;
  writeFileSync(join(folder, 'install.js'), script ? install : 'process.exit(1)');
  return folder;
}

describe.skipIf(process.platform === 'win32')('the launcher', () => {
  beforeEach(() => void vi.stubEnv('DISPLAY', ':99'));

  test('fetches the binary, and starts it on the shell and the file', async () => {
    const folder = electronPackage('printf "%s\\n" "$@" > "$0.arguments"');
    expect(await runDesktop('my model.obj', { folder })).toEqual({ status: 0 });
    expect(readFileSync(join(folder, 'dist/electron.arguments'), 'utf8')).toBe(
      `${resolve('dist/shell.cjs')}\n${resolve('my model.obj')}\n`,
    );
  });

  test.each([
    [undefined, /could not be downloaded/],
    ['echo "The SUID sandbox helper binary was found, but is not configured correctly." >&2; kill -TRAP $$', /sandbox/],
    ['echo "libnss3.so: cannot open" >&2; exit 127', /libnss3/],
  ])('says in one line why there is no window (%#)', async (script, reason) => {
    const { unavailable } = await runDesktop(undefined, { folder: electronPackage(script) });
    expect(unavailable).toMatch(reason);
    expect(unavailable).not.toContain('\n');
  });

  test('does not take a later crash for a failed start', async () => {
    expect(await runDesktop(undefined, { folder: electronPackage(`echo '${READY_LINE}'; exit 9`) })).toEqual({
      status: 1,
    });
  });
});
