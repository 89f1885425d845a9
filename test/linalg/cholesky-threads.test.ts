import { buildSync } from 'esbuild';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { Pool } from '../../workers/jobs/pool/pool.js';
import { factorize } from '../../workers/linalg/cholesky.js';
import { scratchFolder } from '../support/scratch.js';
import { torus } from '../support/shapes.js';
import { meshMatrix, randomVector } from './matrices.js';

const workerFile = join(scratchFolder(), 'worker.cjs');
buildSync({ entryPoints: ['test/linalg/solver-worker.ts'], outfile: workerFile, bundle: true, platform: 'node' });

const matrix = meshMatrix(torus(300, 150));
const columns = 53;
const rhs = randomVector(matrix.size * columns);
const digest = (array) => createHash('sha1').update(array).digest('hex');

function start(threads) {
  const pool = new Pool({ threads, workerFile });
  onTestFinished(() => pool.close());
  return pool.runner();
}

test('any number of threads gives the same bits', async () => {
  const expected = rhs.slice();
  factorize(matrix, serialContext()).solve(expected, columns);
  for (const threads of [2, 3]) {
    expect(digest(await start(threads)('solve', { matrix, rhs, columns }))).toBe(digest(expected));
  }
});

test('a bad pivot within a subtree is reported', async () => {
  const bad = { ...matrix, diagonal: matrix.diagonal.with(1234, -1) };
  await expect(start(2)('solve', { matrix: bad, rhs, columns })).rejects.toMatchObject({ code: 'numerical' });
});

test('a cancelled factorization leaves nothing behind that disturbs the next', () => {
  const small = meshMatrix(torus(200, 120));
  const solveWith = (context) => {
    const x = randomVector(small.size);
    factorize(small, context).solve(x);
    return digest(x);
  };
  let calls = 0;
  const expected = solveWith({ ...serialContext(), progress: () => calls++ });
  expect(calls).toBeGreaterThan(20);
  for (let stopAt = 1; stopAt < calls; stopAt += Math.ceil(calls / 5)) {
    let left = stopAt;
    const progress = () => {
      if (left-- === 0) throw new Error('cancelled');
    };
    expect(() => solveWith({ ...serialContext(), progress })).toThrow('cancelled');
    expect(solveWith(serialContext())).toBe(expected);
  }
});
