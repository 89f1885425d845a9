// Installs Holoform outside the checkout, from a tarball, a git URL and a fresh clone, and uses it as a stranger would.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

const CHECKOUT = process.cwd();
const OCTAHEDRON = ['v 1 0 0', 'v -1 0 0', 'v 0 1 0', 'v 0 -1 0', 'v 0 0 1', 'v 0 0 -1']
  .concat(['1 3 5', '3 2 5', '2 4 5', '4 1 5', '3 1 6', '2 3 6', '4 2 6', '1 4 6'].map((face) => `f ${face}`))
  .join('\n');

/** A flat torus of 40 x 40 cells, which is large enough to need the WebAssembly solver. Its modulus is i. */
const PROGRAM = `
import { analyze, HoloformError, type AnalyzeResult } from 'holoform';
const n = 40;
const at = (i: number, j: number): number => (i % n) * n + (j % n);
const faces: number[][] = [];
for (let i = 0; i < n; i++) {
  for (let j = 0; j < n; j++) faces.push([at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i + 1, j + 1), at(i, j + 1), at(i, j)]);
}
const result: AnalyzeResult = await analyze({ faces, edgeLengths: faces.map(() => [1, 1, Math.SQRT2]) });
// @ts-expect-error The types are real, and not \`any\`.
const wrong: string = result.pieces[0].genus;
const refusal = await analyze('missing.obj').catch((error: unknown) => error instanceof HoloformError && error.code);
console.log(result.pieces[0].periodMatrix?.im[0][0].toFixed(9), wrong, refusal);
`;

function node(folder: string, ...args: string[]): string {
  return execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function npm(folder: string, ...args: string[]): string {
  assert(process.env.npm_execpath, 'Run this as `npm run check:package`.');
  return node(folder, process.env.npm_execpath, '--loglevel=error', '--no-audit', '--no-fund', ...args);
}

function pack(scratch: string): string {
  const [{ filename, files }]: { filename: string; files: { path: string }[] }[] = JSON.parse(
    npm(CHECKOUT, 'pack', '--json', '--pack-destination', scratch),
  );
  const strays = files.filter(
    ({ path }) => !/^(dist\/[^.]|package\.json$|README\.md$)/.test(path) || path.endsWith('.map'),
  );
  assert.deepEqual(strays, [], 'The package holds files that it does not need.');
  return join(scratch, filename);
}

async function checkServe(project: string): Promise<void> {
  const command = join(project, 'node_modules', 'holoform', 'dist', 'cli.cjs');
  const env = { ...process.env, HOLOFORM_DATA: join(project, 'data') };
  const server = spawn(process.execPath, [command, 'serve', '--port', '0'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(server, 'close');
  try {
    const { value: address } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    const page = await fetch(address);
    assert.equal(page.status, 200);
    assert.match(await page.text(), /Holoform/);
  } finally {
    server.kill();
    await closed;
  }
}

async function checkInstall(source: string, project: string): Promise<void> {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  npm(project, 'install', '--prefer-offline', source);

  writeFileSync(join(project, 'shape.obj'), OCTAHEDRON);
  const report = JSON.parse(
    npm(project, 'exec', '--no', '--', 'holoform', 'unwrap', 'shape.obj', '-o', 'out.obj', '--json'),
  );
  assert.equal(report.quality.flipped, 0);
  assert.match(readFileSync(join(project, 'out.obj'), 'utf8'), /^vt /m);

  writeFileSync(join(project, 'program.ts'), PROGRAM);
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  node(project, compiler, '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts');
  assert.equal(node(project, 'program.js').trim(), '1.000000000 1 io');

  await checkServe(project);
  console.log(`Installed and used: ${source}`);
}

const scratch = mkdtempSync(join(tmpdir(), 'holoform-'));
try {
  await checkInstall(pack(scratch), join(scratch, 'from tarball 形'));
  await checkInstall(`git+${pathToFileURL(CHECKOUT).href}`, join(scratch, 'from git 形'));
  execFileSync('git', ['clone', '--quiet', CHECKOUT, join(scratch, 'a clone 形')]);
  await checkInstall(join(scratch, 'a clone 形'), join(scratch, 'from clone 形'));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
