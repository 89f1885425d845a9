// Usage: solver MATRIX. Our side of cholmod.c, as the engine runs it: on the pool's threads, with a cold JIT.
import { isMainThread } from 'node:worker_threads';
import type { Context } from '../../../workers/core/context.js';
import { Pool } from '../../../workers/jobs/pool/pool.js';
import { serveJobs } from '../../../workers/jobs/pool/serve-jobs.js';
import { analyzePattern, factorize } from '../../../workers/linalg/cholesky.js';
import { multiply } from '../../../workers/linalg/sparse.js';
import { readMatrix } from '../matrix-file.js';

const RIGHT_HAND_SIDES = 8;

function solve(path: string, context: Context): Record<string, number> {
  const matrix = readMatrix(path);
  const x = new Float64Array(RIGHT_HAND_SIDES * matrix.size).fill(1);
  const stages: Record<string, number> = {};
  const timed = <Result>(stage: string, work: () => Result): Result => {
    const start = performance.now();
    const result = work();
    stages[stage] = (performance.now() - start) / 1000;
    return result;
  };
  const pattern = timed('Order', () => analyzePattern(matrix, context));
  const factor = timed('Factor', () => factorize(matrix, context, pattern));
  timed('Solve', () => factor.solve(x, RIGHT_HAND_SIDES));

  const last = new Float64Array(matrix.size).map((_, i) => x[RIGHT_HAND_SIDES * (i + 1) - 1]);
  if (!multiply(matrix, last).every((entry) => Math.abs(entry - 1) < 1e-3)) throw new Error('the solution is wrong');
  return stages;
}

if (isMainThread) {
  void new Pool({ workerFile: process.argv[1] })
    .runner<{ solve: typeof solve }>()('solve', process.argv[2])
    .then((stages) => console.error(JSON.stringify({ stages, peakBytes: 1024 * process.resourceUsage().maxRSS })));
} else serveJobs({ solve });
