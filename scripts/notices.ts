import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The packages whose code a bundle holds, from the paths of its inputs. */
export function packagesIn(inputs: string[]): string[] {
  return inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
}

/** Bundling drops the licence files that must travel with other people's code, so they are gathered in one file. */
export function writeNotices(packageFolders: string[], path: string): void {
  const notices = [...new Set(packageFolders)].sort().flatMap((folder) => {
    if (!existsSync(join(folder, 'package.json'))) return [];
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return [`${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  writeFileSync(path, notices.join(`\n\n${'-'.repeat(80)}\n\n`) + '\n');
}
