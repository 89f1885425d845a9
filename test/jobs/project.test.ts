import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { serialContext } from '../../workers/core/context.js';
import { HoloformError } from '../../workers/core/errors.js';
import { parseProject } from '../../workers/jobs/project/read-project.js';
import { projectBytes } from '../../workers/jobs/project/write-project.js';

// Saved by the first release. Never make it anew: every later release must open these very bytes.
const fixture = new Uint8Array(readFileSync('test/fixtures/project-v1.holoform'));
const entries = unzipSync(fixture);
const manifest = JSON.parse(strFromU8(entries['project.json']));

const parse = (bytes) => parseProject(bytes, serialContext());
const withEntries = (changes) => zipSync({ ...entries, ...changes });
const withManifest = (changes) => withEntries({ 'project.json': strToU8(JSON.stringify({ ...manifest, ...changes })) });

function declaringSize(size) {
  const bytes = Buffer.from(fixture);
  bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
  return bytes;
}

test('a project of format 1 opens with its mesh, its edits and its very UVs', async () => {
  const project = await parse(fixture);
  expect(manifest.format).toBe(1);
  expect(project.file).toMatchObject({
    name: 'ring.obj',
    resources: [{ name: 'ring.mtl' }],
    materials: [{ name: 'clay' }],
  });
  expect(project.file.corners.length).toBe(576);
  expect(project.recipe.settings).toMatchObject({ layout: 'atlas', flatness: 0.25 });
  expect(project.recipe.settings.seams.length).toBeGreaterThan(0);
  expect(project.recipe.arrangement).toMatchObject([
    { kind: 'repack' },
    { kind: 'move', similarity: [0.5, 0, 0.25, 0.25] },
  ]);
  expect(project.layout.cornerUvs).toEqual(new Float64Array(entries['uvs.f64'].slice().buffer));
  expect(await parse(projectBytes(project, 'again.holoform'))).toEqual(project);
});

test.each([
  ['that is empty', new Uint8Array(0), /damaged/],
  ['that is cut short', fixture.subarray(0, fixture.length - 40), /damaged/],
  ['that is another zip', zipSync({ 'notes.txt': strToU8('hello') }), /not a Holoform project/],
  ['from a newer version', withManifest({ format: 2, recipe: 'new' }), /format 2, from a newer Holoform.*Update/],
  ['with broken JSON', withEntries({ 'project.json': strToU8('{"format":') }), /not valid JSON/],
  [
    'with a wrong setting',
    withManifest({ recipe: { ...manifest.recipe, settings: { ...manifest.recipe.settings, flatness: 9 } } }),
    /recipe.settings.flatness/,
  ],
  ['without a resource', withManifest({ mesh: { ...manifest.mesh, resources: ['a', 'b'] } }), /no entry resources\/1/],
  ['with the UVs of another mesh', withEntries({ 'uvs.f64': new Uint8Array(16) }), /do not fit/],
  ['with NaN for UVs', withEntries({ 'uvs.f64': entries['uvs.f64'].map(() => 255) }), /not numbers/],
  ['that claims to unpack to 4 GB', declaringSize(4e9), /claims to unpack/],
  ['that unpacks to more than it claims', declaringSize(8), /fails its check/],
])('a project %s is refused, with the cause', async (_, bytes, message) => {
  await expect(parse(bytes)).rejects.toMatchObject({ name: 'HoloformError', message: expect.stringMatching(message) });
});

test('no damaged byte gives anything but the same project or a clear refusal', async () => {
  const whole = await parse(fixture);
  const damage = fc.asyncProperty(fc.nat(fixture.length - 1), fc.nat(255), async (at, byte) => {
    const outcome = await parse(fixture.with(at, byte)).catch((error) => error);
    if (!(outcome instanceof HoloformError)) expect(outcome).toEqual(whole);
  });
  await fc.assert(damage, { seed: 1, numRuns: 300 });
});
