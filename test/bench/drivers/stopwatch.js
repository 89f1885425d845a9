// Usage: stopwatch SECONDS PROGRAM ARGS... Runs the program under a time limit, and prints how that went as JSON.
// On Linux a process's peak memory starts at its parent's size, so the benchmark, full of meshes, must not be the parent.
import { spawnSync } from 'node:child_process';
import { performance } from 'node:perf_hooks';

const [limit, file, ...args] = process.argv.slice(2);
const start = performance.now();
const { status, signal, error, stderr } = spawnSync(file, args, {
  stdio: ['ignore', 'ignore', 'pipe'],
  encoding: 'utf8',
  maxBuffer: Infinity,
  timeout: 1000 * Number(limit),
  killSignal: 'SIGKILL',
});
const elapsed = (performance.now() - start) / 1000;
const failure = error?.code === 'ETIMEDOUT' ? `over ${limit} s` : error?.message;
console.log(
  JSON.stringify({ elapsed, failure, ending: signal ?? status, lines: stderr?.trimEnd().split('\n').slice(-20) }),
);
