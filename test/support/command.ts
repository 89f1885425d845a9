import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder } from './scratch.js';
import { objText } from './shapes.js';

export const CLI = resolve('dist/cli.cjs');

/** A scratch folder with the given meshes in it as OBJ files, and the built command to run there. */
export function commandIn(meshes) {
  const folder = scratchFolder();
  for (const [name, mesh] of Object.entries(meshes)) writeFileSync(join(folder, name), objText(mesh));
  const holoform = (args, env = {}) => {
    const words = typeof args === 'string' ? args.split(' ') : args;
    const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, ...env }, maxBuffer: 1 << 28 };
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...words], options);
    const lines = () => stdout.trimEnd().split('\n');
    return { status, stdout, stderr, reports: () => lines().map((line) => JSON.parse(line)) };
  };
  return { folder, path: (name) => join(folder, name), holoform };
}
