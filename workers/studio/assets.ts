import { readFile } from 'node:fs/promises';
import { builtFile } from '../jobs/built-file.js';

const TYPES: Partial<Record<string, string>> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  woff2: 'font/woff2',
  png: 'image/png',
  webp: 'image/webp',
};

/** One of the window's own files. They lie in one flat folder and have plain names, so no path can lead out of it. */
export async function readAsset(pathname: string): Promise<{ type: string; bytes: Uint8Array } | undefined> {
  const [, name, extension] = /^\/([a-z-]+\.([a-z0-9]+))$/.exec(pathname === '/' ? '/index.html' : pathname) ?? [];
  const type = TYPES[extension];
  const bytes = type && (await readFile(builtFile(`app/${name}`)).catch(() => undefined));
  return type && bytes ? { type, bytes } : undefined;
}
