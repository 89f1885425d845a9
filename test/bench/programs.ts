import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { Program } from './measure.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The settings under which CHOLMOD is fastest. */
const CHOLMOD_ENV = {
  OMP_THREAD_LIMIT: '1',
  OPENBLAS_NUM_THREADS: '1',
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};

/** Builds the driver, or else says why it cannot. */
export function buildCholmod(folder: string, matrix: string): Program | string {
  const driver = join(folder, 'cholmod');
  const args = ['-O2', here('drivers/cholmod.c'), '-o', driver, '-lcholmod'];
  const { status, error, stderr } = spawnSync(process.env.CC ?? 'cc', args, { encoding: 'utf8' });
  if (status !== 0) return error?.message ?? stderr.split('\n')[0];
  return { label: 'CHOLMOD', command: [driver, matrix], env: CHOLMOD_ENV, stagesOnly: true };
}

export function buildSolver(folder: string, matrix: string): Program {
  const outfile = join(folder, 'solver.cjs');
  buildSync({ entryPoints: [here('drivers/solver.ts')], outfile, bundle: true, platform: 'node', logLevel: 'error' });
  return { label: 'Solver alone', command: [process.execPath, outfile, matrix], stagesOnly: true };
}

export function xatlas(mesh: string): Program {
  const command = [process.execPath, '--import', import.meta.resolve('tsx'), here('drivers/xatlas.ts'), mesh];
  return { label: 'xatlas (WebAssembly), without files', command, stagesOnly: true };
}

export function holoform(words: string, ...paths: string[]): Program {
  return {
    label: `\`${words}\``,
    command: [process.execPath, here('../../dist/cli.cjs'), ...words.split(' '), ...paths],
  };
}

export const BARE_NODE: Program = { label: '`node -e 0`', command: [process.execPath, '-e', '0'] };
