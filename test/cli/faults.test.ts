import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, watch, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, commandIn } from '../support/command.js';
import { torus } from '../support/shapes.js';

const { folder, path, holoform } = commandIn({ 'big.obj': torus(600, 200), 'small.obj': torus() });
const onPosix = test.skipIf(process.platform === 'win32');

function earlierOutput(name) {
  mkdirSync(path(name));
  writeFileSync(path(`${name}/out.obj`), 'earlier');
  return `${name}/out.obj`;
}

/** Sends the signal once part of the export is on the disk. */
async function signalWhileWriting(name, signal) {
  const args = [CLI, 'unwrap', 'big.obj', '--layout', 'global', '-o', earlierOutput(name)];
  const child = spawn(process.execPath, args, { cwd: folder, stdio: 'ignore' });
  const watcher = watch(path(name), (_, file) => {
    if (!statSync(path(`${name}/${file}`), { throwIfNoEntry: false })?.size) return;
    watcher.close();
    child.kill(signal);
  });
  const [status, fatalSignal] = await once(child, 'exit');
  watcher.close();
  return status ?? fatalSignal;
}

onPosix('Ctrl-C in the middle of an export leaves the earlier file, and no partial one', async () => {
  expect(await signalWhileWriting('interrupted', 'SIGINT')).toBe(130);
  expect(readdirSync(path('interrupted'))).toEqual(['out.obj']);
  expect(readFileSync(path('interrupted/out.obj'), 'utf8')).toBe('earlier');
});

onPosix('a kill in the middle of an export leaves the earlier file whole', async () => {
  expect(await signalWhileWriting('killed', 'SIGKILL')).toBe('SIGKILL');
  expect(readFileSync(path('killed/out.obj'), 'utf8')).toBe('earlier');
});

onPosix('a disk that takes no more bytes leaves the earlier file, and no partial one', () => {
  const command = [process.execPath, CLI, 'unwrap', 'small.obj', '-o', earlierOutput('full')];
  const run = spawnSync('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...command], { cwd: folder, encoding: 'utf8' });
  expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: .*Cannot write full\/out\.obj.*\n$/) });
  expect(readdirSync(path('full'))).toEqual(['out.obj']);
  expect(readFileSync(path('full/out.obj'), 'utf8')).toBe('earlier');
});

test('bad input leaves the earlier file', () => {
  writeFileSync(path('page.obj'), '<!DOCTYPE html><html></html>');
  expect(holoform(`unwrap page.obj -o ${earlierOutput('refused')}`)).toMatchObject({ status: 1, stdout: '' });
  expect(readFileSync(path('refused/out.obj'), 'utf8')).toBe('earlier');
});
