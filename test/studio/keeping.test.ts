import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { unwrap } from '../../workers/index.js';
import { scratchFolder } from '../support/scratch.js';
import { objText, pretzel, torus } from '../support/shapes.js';
import { fakeShell, startClient, writeObj } from './client.js';

const folder = scratchFolder();
const model = writeObj(folder, 'pretzel.obj', pretzel(2, 1));
const other = writeObj(folder, 'torus.obj', torus(12, 8));

async function edited(options = {}) {
  const client = startClient(folder, options);
  await client.session.open(model);
  await client.ask('drawSeam', { from: 0, to: 200 });
  await client.ask('moveIslands', { triangles: [0], similarity: [0.5, 0, 0.1, 0.1] });
  return client;
}

test('a project reopens as it was saved, and the command exports the same from it', async () => {
  const [project, ours, theirs] = ['work.holoform', 'ours.obj', 'theirs.obj'].map((name) => join(folder, name));
  const shell = fakeShell(project.replace('.holoform', ''), ours);
  const first = await edited({ shell });
  expect(shell.showDocument).toHaveBeenLastCalledWith({ name: 'pretzel.obj', path: model, unsaved: true });
  expect(await first.session.save()).toBe(true);
  expect(shell.showDocument).toHaveBeenLastCalledWith({ name: 'work.holoform', path: project, unsaved: false });
  expect(shell.showRecentFiles).toHaveBeenLastCalledWith([project, model]);
  await first.ask('export', { kind: 'obj' });

  const second = startClient(folder);
  await second.session.open(project);
  expect(second.topics.map.uvs).toEqual(first.topics.map.uvs);
  expect(second.topics.marks).toEqual(first.topics.marks);
  expect(second.topics.document).toMatchObject({ settings: first.topics.document.settings, arranged: true });
  await unwrap(project, { output: theirs });
  expect(readFileSync(theirs, 'utf8')).toBe(readFileSync(ours, 'utf8'));
});

test('an export from a project still finds the model’s materials', async () => {
  for (const name of ['art', 'projects', 'out']) mkdirSync(join(folder, name));
  writeFileSync(join(folder, 'art', 'skin.mtl'), 'newmtl skin\n');
  writeFileSync(join(folder, 'art', 'ring.obj'), `mtllib skin.mtl\n${objText(torus(12, 8))}`);
  const [project, output] = [join(folder, 'projects', 'ring.holoform'), join(folder, 'out', 'ring.obj')];
  const client = startClient(folder, { shell: fakeShell(project, output) });
  await client.session.open(join(folder, 'art', 'ring.obj'));
  await client.session.save();
  await client.session.open(project);
  await client.ask('export', { kind: 'obj' });
  expect(readFileSync(output, 'utf8')).toContain('mtllib ../art/skin.mtl');
});

test.each([
  ['cancel', [], 'pretzel.obj'],
  ['save', [], 'pretzel.obj'],
  ['save', [join(folder, 'no such folder', 'lost.holoform')], 'pretzel.obj'],
  ['save', [join(folder, 'kept.holoform')], 'torus.obj'],
  ['discard', [], 'torus.obj'],
])('asked about unsaved work, "%s" with the dialog answering %j leaves %s open', async (choice, answers, name) => {
  const client = await edited({ shell: fakeShell(...answers) });
  const opening = client.session.open(other);
  await client.until(({ question }) => question === 'pretzel.obj');
  await client.ask('answer', { choice });
  await opening;
  expect(client.topics).toMatchObject({ question: undefined, document: { name, unsaved: name === 'pretzel.obj' } });
  expect(answers.map(existsSync)).toEqual(answers.map(() => name === 'torus.obj'));
});

test('unsaved work is offered after a crash, comes back whole, and is let go once it is discarded', async () => {
  const crashed = await edited();
  const recovery = join(crashed.dataFolder, 'recovery');
  const keptNote = () => existsSync(recovery) && readdirSync(recovery).some((name) => name.endsWith('.json'));
  await crashed.session.dispose();
  expect(keptNote()).toBe(true);

  const next = startClient(folder, { dataFolder: crashed.dataFolder });
  const [entry] = next.topics.home.recoverable;
  await next.ask('open', { source: { kind: 'recovery', id: entry.id } });
  expect(next.topics.document).toMatchObject({ name: 'pretzel.obj', unsaved: true, arranged: true });
  expect(next.topics.map.uvs).toEqual((await edited()).topics.map.uvs);
  expect([next.topics.home.recoverable, keptNote()]).toEqual([[], true]);
  await next.session.dispose({ discard: true });
  expect(readdirSync(recovery)).toEqual([]);
});

test('unsaved work reaches the disk by itself, with no orderly end', async () => {
  const { dataFolder } = await edited();
  await vi.waitUntil(() => startClient(folder, { dataFolder }).topics.home.recoverable.length === 1, {
    timeout: 60_000,
    interval: 500,
  });
});

test('an upload is on the next run’s list of recent files', async () => {
  const first = startClient(folder);
  await first.ask('open', { source: { kind: 'upload', files: [{ name: 'ring.obj', bytes: readFileSync(other) }] } });
  await first.session.dispose();
  const next = startClient(folder, { dataFolder: first.dataFolder });
  const [{ id }] = next.topics.home.recent;
  await next.ask('open', { source: { kind: 'recent', id } });
  expect(next.topics.model).toMatchObject({ name: 'ring.obj', faceCount: 192 });
  await next.ask('forget', { kind: 'recent', id });
  expect(readdirSync(join(first.dataFolder, 'uploads'))).toEqual([]);
});

test.each([
  ['version 1', '{"format":1,"theme":"dark","recent":[]}', 'dark', '"light"'],
  ['damaged', '{"format":1,"the', 'system', '"light"'],
  ['newer', '{"format":2,"skin":"neon"}', 'system', '"neon"'],
])('settings that are %s', async (_, text, theme, keptAfterChange) => {
  const dataFolder = mkdtempSync(join(folder, 'data-'));
  writeFileSync(join(dataFolder, 'settings.json'), text);
  const client = startClient(folder, { dataFolder });
  expect(client.topics.home.theme).toBe(theme);
  await client.ask('setTheme', { theme: 'light' });
  expect(client.topics.home.theme).toBe('light');
  expect(readFileSync(join(dataFolder, 'settings.json'), 'utf8')).toContain(keptAfterChange);
});

test('a data folder that cannot be written gives one warning, and the app works on', async () => {
  const client = await edited({ dataFolder: join(model, 'below a file') });
  expect(client.topics.document.arranged).toBe(true);
  await client.session.dispose();
  expect(client.notices).toMatchObject([{ tone: 'warning', title: expect.stringContaining('cannot be kept') }]);
});
