// Builds the window into dist/app/, one flat folder that both hosts serve, and draws the icon.
import { copyFileSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { iconPng } from '../assets/icon.js';

const APP = 'dist/app';
const THUMBNAILS = 'assets/thumbnails';

/** Babylon ships as one finished script. The page loads it as it is, and imports of it read its global. */
const babylonGlobal: Plugin = {
  name: 'babylon-global',
  setup(builder) {
    builder.onResolve({ filter: /^babylonjs$/ }, ({ path }) => ({ path, namespace: 'global' }));
    builder.onLoad({ filter: /./, namespace: 'global' }, () => ({ contents: 'module.exports = BABYLON' }));
  },
};

function drawIcon(path: string, size: number): void {
  if (!existsSync(path) || statSync(path).mtimeMs < statSync('assets/icon.ts').mtimeMs)
    writeFileSync(path, iconPng(size));
}

/** Returns the paths of the files that went into it. */
export async function buildApp(): Promise<string[]> {
  mkdirSync(APP, { recursive: true });
  const bundled = build({
    entryPoints: [
      { in: 'renderer/main.tsx', out: 'app' },
      { in: 'renderer/styles/app.css', out: 'app' },
    ],
    outdir: APP,
    bundle: true,
    target: ['chrome123', 'firefox125', 'safari17.5'],
    loader: { '.woff2': 'file' },
    assetNames: '[name]',
    plugins: [babylonGlobal],
    metafile: true,
    logLevel: 'warning',
  });
  const babylon = createRequire(import.meta.url).resolve('babylonjs');
  copyFileSync(babylon, join(APP, 'babylon.js'));
  copyFileSync('renderer/index.html', join(APP, 'index.html'));
  for (const name of readdirSync(THUMBNAILS)) copyFileSync(join(THUMBNAILS, name), join(APP, name));
  drawIcon('dist/icon.png', 1024);
  drawIcon(join(APP, 'logo.png'), 128);
  return [babylon.replaceAll(sep, '/'), ...Object.keys((await bundled).metafile.inputs)];
}
