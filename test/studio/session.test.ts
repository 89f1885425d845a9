import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test } from 'vitest';
import { remix } from '../../renderer/workspaces/unwrap/remix.js';
import { unwrap } from '../../workers/index.js';
import { builtFile } from '../../workers/jobs/built-file.js';
import { Pool } from '../../workers/jobs/pool/pool.js';
import { scratchFolder } from '../support/scratch.js';
import { disguise, flatRing, hill, mapPoints, objText, pretzel, torus } from '../support/shapes.js';
import { fakeShell, startClient, writeObj } from './client.js';

const folder = scratchFolder();
const pretzelPath = writeObj(folder, 'pretzel.obj', pretzel(2));
const torusPath = writeObj(folder, 'torus.obj', torus(24, 12));

async function opened(path, options = {}) {
  const client = startClient(folder, options);
  await client.session.open(path);
  return client;
}

test.each([
  ['obj', { layout: 'atlas', flatness: 0.2, padding: 8 }],
  ['obj', { layout: 'global', punctures: [3] }],
  ['glb', { layout: 'tile', repeats: 5 }],
])('the %s export for %o has the same bytes as the command’s', async (kind, settings) => {
  const [ours, theirs] = ['app', 'command'].map((name) => join(folder, `${name}.${kind}`));
  const client = await opened(pretzelPath, { shell: fakeShell(ours) });
  await client.change(settings);
  await client.ask('export', { kind });
  await unwrap(pretzelPath, { ...settings, output: theirs });
  expect(readFileSync(ours).equals(readFileSync(theirs))).toBe(true);
});

test('an export never replaces the model’s own file', async () => {
  const before = readFileSync(torusPath);
  const client = await opened(torusPath, { shell: fakeShell(torusPath) });
  await client.ask('export', { kind: 'obj' });
  expect(client.errors()).toMatchObject([{ message: expect.stringContaining('own file') }]);
  expect(readFileSync(torusPath).equals(before)).toBe(true);
});

test('of several quick changes only the last is shown, and an export waits for it', async () => {
  const client = await opened(pretzelPath);
  await Promise.all([
    client.change({ flatness: 1 }),
    client.change({ layout: 'tile' }),
    client.change({ layout: 'global' }),
    client.ask('export', { kind: 'report' }),
  ]);
  expect(client.mapsShown).toEqual(['atlas', 'global']);
  expect(JSON.parse(Buffer.from(client.downloads[0].bytes).toString())).toMatchObject({
    analyze: { pieces: [{ genus: 2 }] },
    unwrap: { layout: 'global', quality: { islands: 1 } },
  });
});

test('a setting that fails is explained, the earlier map stays, and undo mends it', async () => {
  const client = await opened(torusPath);
  const { uvs } = client.topics.map;
  await client.change({ layout: 'global', zeros: [5] });
  expect(client.topics.document.stopped).toMatch(/none of its zeros/);
  await client.ask('export', { kind: 'obj' });
  expect(client.downloads).toEqual([]);
  await client.ask('undo');
  expect(client.topics.document).toMatchObject({ unsaved: false, redo: 'Change' });
  expect(client.topics.document).not.toHaveProperty('stopped');
  expect(client.topics.map.uvs).toEqual(uvs);
});

test('a worker that dies fails its one map, and trying again works', async () => {
  const [workerFile, fuse] = [join(folder, 'mortal.cjs'), join(folder, 'fuse')];
  const dies = `if (operation === 'makeMap' && !fs.existsSync(${JSON.stringify(fuse)})) { fs.writeFileSync(${JSON.stringify(fuse)}, ''); process.exit(1); }`;
  writeFileSync(
    workerFile,
    `const fs = require('fs'); require('worker_threads').parentPort.on('message', ({ operation }) => { ${dies} });
     require(${JSON.stringify(builtFile('worker.cjs'))});`,
  );
  const pool = new Pool({ threads: 1, workerFile });
  onTestFinished(() => pool.close());
  const client = await opened(torusPath, { pool });
  expect(client.topics.document.stopped).toMatch(/worker thread died/);
  await client.ask('retry');
  expect(client.topics.map.quality.flipped).toBe(0);
});

test('a drawn seam is cut, erasing takes it back, and erasing the atlas’s own seam moves that', async () => {
  const client = await opened(pretzelPath);
  const first = client.topics.map;
  const path = await client.ask('path', { from: 0, to: 900 });
  await client.ask('drawSeam', { from: 0, to: 900 });
  expect(new Set(client.topics.marks.drawn)).toEqual(new Set(path));
  const cut = new Set(client.topics.map.seams);
  expect(path.filter((edge) => cut.has(edge)).length).toBe(path.length);

  await client.ask('eraseSeam', { edge: path[2] });
  expect(client.topics.document.settings).toMatchObject({ seams: [], protect: [] });
  expect(client.topics.map.uvs).toEqual(first.uvs);

  await client.ask('eraseSeam', { edge: first.seams[0] });
  expect(client.topics.marks.protected).toContain(first.seams[0]);
  expect(client.topics.map.seams).not.toContain(first.seams[0]);
});

test('an island that is moved out is warned of, survives a look at another layout, and repacks', async () => {
  const client = await opened(pretzelPath);
  await client.change({ flatness: 1 });
  const { uvs, islands } = client.topics.map;
  await client.ask('moveIslands', { triangles: [0], similarity: [0, 2, 3, 0] });
  const moved = client.topics.map;
  islands.forEach((island, t) =>
    expect(moved.uvs[6 * t]).toBeCloseTo(island === islands[0] ? 3 - 2 * uvs[6 * t + 1] : uvs[6 * t], 5),
  );
  expect(moved.warnings.join()).toMatch(/outside the square/);
  await client.change({ layout: 'global' });
  await client.change({ layout: 'atlas' });
  expect(client.topics.map.uvs).toEqual(moved.uvs);
  await client.ask('repack');
  expect(client.topics.map).toMatchObject({ warnings: [], quality: { overlap: 0, inUnitSquare: true } });
});

test('the mix that follows a drag is the map that the solve then gives, but for its scale', async () => {
  const client = await opened(pretzelPath);
  await client.change({ layout: 'global' });
  const before = client.topics.map;
  const draft = remix(await client.ask('mix', { form: 1 }), [0.3, -0.6], before.uvs);
  await client.change({ coefficients: before.coefficients.with(1, [0.3, -0.6]) });
  const { uvs, uvArea } = client.topics.map;
  const scale = Math.sqrt(uvArea / before.uvArea);
  const near = draft.filter((value, i) => Math.abs(scale * value - uvs[i]) < 1e-4);
  expect(near.length / uvs.length).toBeGreaterThan(0.95);
});

test('a native dialog picks the library, whose folder is left untouched, and the copy ranks first', async () => {
  const library = join(folder, 'library');
  mkdirSync(library);
  writeObj(library, 'thin.obj', torus(24, 12, 4, 1));
  writeObj(library, 'copy.obj', disguise(torus(24, 12)));
  writeFileSync(join(library, 'broken.obj'), 'f 1 2 3\n');
  const client = await opened(torusPath, { shell: fakeShell(library) });
  await client.ask('openLibrary', { source: { kind: 'dialog' } });
  expect(client.topics.library.ranking.matches.map(({ file }) => file)).toEqual(['copy.obj', 'thin.obj']);
  expect(client.topics.library.failures).toMatchObject([{ file: 'broken.obj' }]);
  expect(readdirSync(library).length).toBe(3);
});

test('opening and closing a hundred models does not grow memory', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const project = join(folder, 'large.holoform');
  const client = await opened(writeObj(folder, 'large.obj', torus(96, 48)), { shell: fakeShell(project) });
  await client.session.save();
  const usageAfter = async (opens) => {
    for (let n = 0; n < opens; n++) {
      await client.session.open(project);
      await client.ask('close');
      if (n % 10 === 9) collect();
    }
    // The workers collect their own garbage once they have been idle for a while.
    await new Promise((resolve) => setTimeout(resolve, 3000));
    collect();
    return process.memoryUsage();
  };
  const [before, after] = [await usageAfter(20), await usageAfter(100)];
  expect(client.mapsShown.length).toBe(121);
  // One model holds about 3 MB, so a leak would add 300.
  expect((after.rss - before.rss) / 1e6).toBeLessThan(100);
  expect((after.heapUsed - before.heapUsed) / 1e6).toBeLessThan(5);
}, 600_000);

test('an exported match has the first model’s faces and the UVs on view, at the second model’s place', async () => {
  const client = await opened(torusPath);
  await client.session.openPartner(
    writeObj(
      folder,
      'moved.obj',
      mapPoints(torus(24, 12), (x, y, z) => [x + 50, y, z]),
    ),
  );
  await client.change({ padding: 16 });
  for (const kind of ['obj', 'match']) await client.ask('export', { kind });
  const [own, matched] = client.downloads.map(({ bytes }) => Buffer.from(bytes).toString());
  expect(matched.match(/^vt /gm).length).toBeGreaterThan(288);
  expect(matched.match(/^(vt|f) .*/gm)).toEqual(own.match(/^(vt|f) .*/gm));
  expect(matched.match(/^v \S+/gm).filter((line) => Number(line.slice(2)) > 40).length).toBe(288);
});

test("the reader's warnings show on opening", async () => {
  const client = startClient(folder);
  const bytes = new TextEncoder().encode(`${objText(torus(12, 6))}\nbogus 1 2 3\n`);
  await client.ask('open', { source: { kind: 'upload', files: [{ name: 'odd.obj', bytes }] } });
  expect(client.notices).toEqual([
    { tone: 'warning', title: 'About odd.obj', message: expect.stringContaining('bogus') },
  ]);
});

test('a model that comes without its MTL says so once, with the way out', async () => {
  const file = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
  const model = file('red.obj', `mtllib red.mtl\nusemtl red\n${objText(torus(12, 6))}`);
  const client = startClient(folder);
  const upload = (...files) => client.ask('open', { source: { kind: 'upload', files } });
  await upload(model, file('red.mtl', 'newmtl red\nKd 1 0 0\n'));
  expect(client.notices).toEqual([]);
  await upload(model);
  await client.ask('save', { askWhere: false });
  await upload(client.downloads[0]);
  expect(client.notices.filter(({ tone }) => tone !== 'done')).toEqual([
    {
      tone: 'warning',
      title: 'red.obj came without its materials',
      message: expect.stringMatching(/red\.mtl.*both files together/),
    },
  ]);
});

const holed = ({ positions, triangles }) => ({ positions, triangles: triangles.slice(6) });

test.each([
  ['two annuli', flatRing(32, 4), flatRing(24, 6, 3), true],
  ['two tori with a hole', holed(torus(24, 12)), holed(torus(20, 10)), true],
  ['an annulus and a disk', flatRing(32, 4), hill(8), false],
])('%s are matched if the engine can', async (_, a, b, matched) => {
  const client = await opened(writeObj(folder, 'first.obj', a));
  await client.session.openPartner(writeObj(folder, 'second.obj', b));
  expect([client.topics.carried !== undefined, client.errors()]).toEqual([matched, []]);
});
