import { buildSync } from 'esbuild';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Pool } from '../../workers/jobs/pool/pool.js';
import { share } from '../../workers/jobs/pool/share.js';
import { scratchFolder } from '../support/scratch.js';

const folder = scratchFolder();
const workerFile = join(folder, 'worker.cjs');
buildSync({ entryPoints: ['test/jobs/faulty-worker.ts'], outfile: workerFile, bundle: true, platform: 'node' });

function start(threads = 2) {
  const pool = new Pool({ threads, workerFile, resourceLimits: { maxOldGenerationSizeMb: 32 } });
  onTestFinished(() => pool.close());
  return pool.runner();
}

test('sharing keeps values and identity, and shares only once', () => {
  const small = Uint8Array.of(1, 2, 3);
  const data = { small, again: [small], big: new Float64Array(200_000).fill(0.5), odd: Float64Array.of(7), name: 'x' };
  const shared = share(data);
  expect(shared).toEqual(data);
  expect(shared.again[0]).toBe(shared.small);
  expect([shared.small, shared.big, shared.odd].every((array) => array.buffer instanceof SharedArrayBuffer)).toBe(true);
  expect(share(shared).big).toBe(shared.big);
});

test.each([1, 2, 4])('forks give the same results and warnings, in order, on %i threads', async (threads) => {
  const lists = Array.from({ length: 200 }, (_, n) => Float64Array.from({ length: 100 * n }, (_, i) => i));
  const warnings = [];
  const sums = await start(threads)('sums', lists, { onWarning: (message) => warnings.push(message) });
  expect(sums).toEqual(lists.map(({ length }) => Math.abs(length * (length - 1)) / 2));
  expect(warnings).toEqual(lists.map(({ length }) => `summing ${length}`));
});

test('an idle thread takes a fork', async () => {
  const [owner, other] = await start()('onOtherThread', 'none');
  expect(other).not.toBe(owner);
});

test.each([
  ['fault', 'exit', 'internal', /worker thread died/],
  ['fault', 'hoard', 'limit', /out of memory/],
  ['onOtherThread', 'exit', 'internal', /worker thread died/],
  ['onOtherThread', 'hoard', 'limit', /out of memory/],
  ['onOtherThread', 'refuse', 'numerical', /No pivot/],
])('%s with the fault "%s" fails its one job, and the next job works', async (operation, fault, code, message) => {
  const run = start();
  await expect(run(operation, fault)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  expect(await run('sums', [Float64Array.of(1, 2), Float64Array.of(3)])).toEqual([3, 3]);
});

test.each([true, false])('cancelling stops a job and removes its partial file (heeds the flag: %s)', async (polite) => {
  const run = start(1);
  const path = join(folder, `partial-${polite}`);
  const controller = new AbortController();
  const job = run('endless', { polite, path }, { signal: controller.signal, onProgress: () => controller.abort() });
  const queued = run('sums', [Float64Array.of(5)]);
  await expect(job).rejects.toMatchObject({ code: 'cancelled' });
  expect(existsSync(path)).toBe(false);
  expect(await queued).toEqual([5]);
});

test('a job that is cancelled before it starts never runs', async () => {
  await expect(start()('fault', 'exit', { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
});
