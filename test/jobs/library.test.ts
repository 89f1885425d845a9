import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { index, search } from '../../workers/index.js';
import { scratchFolder } from '../support/scratch.js';
import { disguise, objText, sphere, torus } from '../support/shapes.js';

const scratch = scratchFolder();

function shelf(name) {
  const folder = join(scratch, name);
  const path = (file) => join(folder, file);
  mkdirSync(path('rings'), { recursive: true });
  writeFileSync(path('ball.obj'), objText(sphere(1)));
  writeFileSync(path('rings/fat.OBJ'), objText(torus(16, 8, 2)));
  writeFileSync(path('rings/thin.obj'), objText(torus(16, 8, 4)));
  writeFileSync(path('broken.obj'), 'v 0 0 0\nf 1 2 3\n');
  writeFileSync(path('notes.txt'), 'not a mesh');
  writeFileSync(path('._ball.obj'), 'hidden');
  return { folder, path, library: join(scratch, `${name}.json`) };
}

test('a bad file stops nothing, and the same meshes give the same bytes wherever they lie', async () => {
  const [first, second] = [shelf('first'), shelf('second')];
  const report = await index(first.folder, first.library);
  expect(report).toMatchObject({ files: 3, updated: 3, removed: 0, failures: [{ file: 'broken.obj' }] });
  expect(report.warnings).toEqual([expect.stringMatching(/^Left out broken.obj: Line 2/)]);
  symlinkSync(second.folder, second.path('rings/circle'), 'junction');
  await index(second.folder, second.library);
  expect(readFileSync(second.library, 'utf8')).toBe(readFileSync(first.library, 'utf8'));

  const { positions, triangles } = disguise(torus(24, 12, 4));
  const { matches, others } = await search({ positions, faces: triangles }, first.library);
  expect([...matches, ...others].map(({ file }) => file)).toEqual(['rings/thin.obj', 'rings/fat.OBJ', 'ball.obj']);
});

test('only files whose content changed are analysed again', async () => {
  const { folder, path, library } = shelf('changing');
  await index(folder, library);
  // A mark that only survives where the signature is not computed again.
  writeFileSync(library, readFileSync(library, 'utf8').replaceAll(/"errorBound":[^,]*/g, '"errorBound":7'));
  const marked = () =>
    JSON.parse(readFileSync(library, 'utf8'))
      .entries.filter(({ signature }) => signature.errorBound === 7)
      .map(({ file }) => file);
  expect(await index(folder, library)).toMatchObject({ files: 3, updated: 0, removed: 0 });

  writeFileSync(path('rings/fat.OBJ'), objText(torus(16, 8, 3)));
  renameSync(path('rings/thin.obj'), path('moved.obj'));
  rmSync(path('broken.obj'));
  expect(await index(folder, library)).toMatchObject({ files: 3, updated: 2, removed: 1, failures: [] });
  expect(marked()).toEqual(['ball.obj', 'moved.obj']);
  await index(folder, library, { weld: false });
  expect(marked()).toEqual([]);
});

test('a file that is not a library is never overwritten, and cancelling leaves the library as it was', async () => {
  const { folder, path, library } = shelf('careful');
  await expect(index(folder, path('notes.txt'))).rejects.toThrow(/notes.txt: This is not a whole Holoform library/);
  expect(readFileSync(path('notes.txt'), 'utf8')).toBe('not a mesh');

  await index(folder, library);
  const before = readFileSync(library, 'utf8');
  rmSync(path('ball.obj'));
  const stop = new AbortController();
  await expect(index(folder, library, { signal: stop.signal, onProgress: () => stop.abort() })).rejects.toMatchObject({
    code: 'cancelled',
  });
  expect(readFileSync(library, 'utf8')).toBe(before);
});

test('a missing or empty folder and a missing or absurd library are refused by name', async () => {
  const { path, library } = shelf('refused');
  mkdirSync(path('empty'));
  await expect(index(path('nowhere'), library)).rejects.toThrow(/nowhere: Cannot read the folder: it does not exist/);
  await expect(index(path('empty'), library)).rejects.toThrow(/empty: It holds no mesh files/);
  await expect(search(path('ball.obj'), library)).rejects.toThrow(/refused.json: Cannot read the file/);
  writeFileSync(library, '');
  truncateSync(library, 2 ** 28 + 1);
  await expect(search(path('ball.obj'), library)).rejects.toMatchObject({ code: 'limit' });
});
