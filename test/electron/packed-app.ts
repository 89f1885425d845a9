import { cpSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createPackage, extractAll } from '@electron/asar';
import { FileMatcher } from 'app-builder-lib/out/fileMatcher.js';

export const builderConfig = JSON.parse(readFileSync('electron-builder.json', 'utf8'));

/** Packs what the builder would, by its own matcher, into an asar. Returns a folder with that asar's files alone. */
export async function packedApp(scratch) {
  const [stage, archive, unpacked] = ['stage', 'app.asar', 'unpacked'].map((name) => join(scratch, name));
  const admits = new FileMatcher(resolve('.'), stage, (pattern) => pattern, builderConfig.files).createFilter();
  const built = readdirSync('dist', { recursive: true }).map((name) => join('dist', name));
  for (const file of ['package.json', ...built]) {
    if (!statSync(file).isFile() || !admits(resolve(file), statSync(file))) continue;
    mkdirSync(dirname(join(stage, file)), { recursive: true });
    cpSync(file, join(stage, file));
  }
  for (const name of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies)) {
    cpSync(join('node_modules', name), join(stage, 'node_modules', name), { recursive: true });
  }
  await createPackage(stage, archive);
  extractAll(archive, unpacked);
  return unpacked;
}
