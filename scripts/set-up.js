// Installs and builds whatever is missing or out of date. Plain JavaScript, since it runs before any package exists.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = ['assets', 'cli', 'electron', 'renderer', 'scripts', 'workers'];

/**
 * Output goes to standard error, which leaves standard output to the command that follows.
 * @param {string} what
 * @param {string[]} args Arguments for Node.
 * @returns {void}
 */
function step(what, args) {
  console.error(`${what}…`);
  if (spawnSync(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 2, 2] }).status === 0) return;
  console.error(`${what} failed, for the reason above.`);
  process.exit(1);
}

/** @returns {void} */
function install() {
  const stamp = join(ROOT, 'node_modules', '.holoform-lock');
  const lock = createHash('sha256')
    .update(readFileSync(join(ROOT, 'package-lock.json')))
    .digest('hex');
  // `prepare` mostly follows an install that npm has just made, but not under `npm link` or `npm install FOLDER`.
  if (process.env.npm_lifecycle_event !== 'prepare' || !existsSync(join(ROOT, 'node_modules', 'tsx'))) {
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
    const npm = process.env.npm_execpath;
    if (!npm) throw new Error('Run this through npm: `npm start` or `npm test`.');
    step('Installing packages', [
      npm,
      'ci',
      '--global=false',
      `--prefix=${ROOT}`,
      '--include=dev',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ]);
  }
  writeFileSync(stamp, lock);
}

/** @returns {void} */
function build() {
  const stamp = join(ROOT, 'dist', '.built');
  const inputs = SOURCES.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  );
  const changed = Math.max(
    ...[...inputs, 'package.json', 'package-lock.json'].map((path) => statSync(join(ROOT, path)).mtimeMs),
  );
  if (existsSync(stamp) && statSync(stamp).mtimeMs >= changed) return;
  step('Building, which takes about half a minute', ['--import', 'tsx', join('scripts', 'build.ts')]);
  writeFileSync(stamp, '');
}

install();
build();
