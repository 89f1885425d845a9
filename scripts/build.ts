// Builds dist/. `npm run build -- worker cli` builds only the named parts.
import { chmodSync, mkdirSync } from 'node:fs';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { buildApp } from './build-app.js';
import { buildKernels } from './build-kernels.js';
import { packagesIn, writeNotices } from './notices.js';

const NODE: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
  // Draco loads its WebAssembly from its own folder; the last two are optional addons of `ws`.
  external: ['electron', 'draco3dgltf', 'bufferutil', 'utf-8-validate'],
};

const COMMON_JS: BuildOptions = {
  ...NODE,
  format: 'cjs',
  // Every thread reads its bundle anew. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: `'use strict';const bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
};

const ES_MODULE: BuildOptions = {
  ...NODE,
  format: 'esm',
  banner: {
    js: `import { createRequire as requireFrom } from 'node:module';const require = requireFrom(import.meta.url);`,
  },
};

/** What few runs need is a bundle of its own, so that the others do not have to parse it. */
function apart(filter: RegExp, bundleName: string): Plugin {
  return {
    name: `${bundleName} apart`,
    setup: (bundler) => bundler.onResolve({ filter }, () => ({ path: `./${bundleName}`, external: true })),
  };
}

/** The folders of all that the bundles take in. */
const packages: string[] = [];

async function bundle(entry: string, name: string, options: BuildOptions): Promise<void> {
  const { metafile } = await build({ ...options, entryPoints: [entry], outfile: `dist/${name}`, metafile: true });
  packages.push(...packagesIn(Object.keys(metafile.inputs)));
}

const PARTS: Record<string, () => Promise<unknown>> = {
  worker: async () => {
    await bundle('workers/worker.ts', 'worker.cjs', {
      ...COMMON_JS,
      plugins: [apart(/^@gltf-transform\//, 'gltf.cjs')],
    });
    await bundle('scripts/gltf-libraries.ts', 'gltf.cjs', COMMON_JS);
  },
  cli: async () => {
    await bundle('cli/main.ts', 'cli.cjs', { ...COMMON_JS, plugins: [apart(/\/serve\/serve\.js$/, 'serve.cjs')] });
    await bundle('cli/serve/serve.ts', 'serve.cjs', COMMON_JS);
    chmodSync('dist/cli.cjs', 0o755);
  },
  library: () => bundle('workers/index.ts', 'index.js', ES_MODULE),
  types: async () => (await import('./build-types.js')).buildTypes('workers', 'index.ts', 'dist/types'),
  shell: async () => {
    await bundle('electron/main.ts', 'shell.cjs', COMMON_JS);
    await bundle('electron/preload.ts', 'preload.cjs', { ...NODE, format: 'cjs', platform: 'browser' });
  },
  app: async () => packages.push(...packagesIn(await buildApp())),
};

const asked = process.argv.slice(2);
mkdirSync('dist', { recursive: true });
await buildKernels();
await Promise.all((asked.length > 0 ? asked : Object.keys(PARTS)).map((part) => PARTS[part]()));
if (asked.length === 0) writeNotices(packages, 'dist/THIRD-PARTY-NOTICES.txt');
