import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkLibrarySize, parseLibrary, serializeLibrary } from '../../workers/analysis/library/library-file.js';
import { distanceMap, rankLibrary } from '../../workers/analysis/library/ranking.js';
import { signatureOf } from '../../workers/analysis/library/signature.js';
import { seededRandom } from '../../workers/core/random.js';
import { disguise, mapPoints, pretzel, sphere, torus } from '../support/shapes.js';
import { context, modelOf, tube } from './models.js';

const sign = (shape) => signatureOf(modelOf(shape).mesh, context);
const stretched = (shape, by) => mapPoints(shape, (x, y, z) => [by * x, y, z]);

/** Each shape at two resolutions, the second with a half or a quarter of the faces. */
const SHAPES = {
  ball: [sphere(3), sphere(2)],
  egg: [stretched(sphere(3), 2), stretched(sphere(2), 2)],
  fat: [torus(40, 20, 2, 1), torus(28, 14, 2, 1)],
  thin: [torus(40, 20, 2.4, 1), torus(28, 14, 2.4, 1)],
  eight: [pretzel(2, 2), pretzel(2, 1)],
  longEight: [stretched(pretzel(2, 2), 2), stretched(pretzel(2, 1), 2)],
  longTube: [tube(1), tube(1, 6)],
  shortTube: [tube(1 / 4), tube(1 / 4, 6)],
};
const entries = Object.entries(SHAPES).map(([file, [shape]]) => ({ file, signature: sign(shape) }));

test.each(Object.keys(SHAPES))('%s ranks first for a coarser copy and for a noisy one', (file) => {
  const [fine, coarse] = SHAPES[file];
  const random = seededRandom(1);
  const noisy = mapPoints(fine, (...point) => point.map((value) => value + 0.02 * (random() - 0.5)));
  for (const copy of [coarse, noisy]) {
    const { matches, others } = rankLibrary(sign(disguise(copy)), entries);
    expect([matches[0].file, matches.length, others.length]).toEqual([file, 2, 6]);
  }
});

test('the heat map puts each cluster in one block, and keeps topologies apart', () => {
  const copies = ['thin', 'fat'].map((name) => ({ file: `${name} copy`, signature: sign(SHAPES[name][1]) }));
  const { files, distances, clusters } = distanceMap([...copies, ...entries], {}, context);
  const blocks = Array.from({ length: clusters.at(-1) + 1 }, (_, k) =>
    files
      .filter((_, i) => clusters[i] === k)
      .sort()
      .join(),
  );
  expect(blocks.sort()).toEqual([
    'ball,egg',
    'eight',
    'fat,fat copy',
    'longEight',
    'longTube',
    'shortTube',
    'thin,thin copy',
  ]);
  expect(clusters).toEqual(clusters.toSorted());
  const between = (a, b) => distances[files.indexOf(a) * files.length + files.indexOf(b)];
  expect([between('ball', 'egg'), between('fat', 'ball'), between('fat', 'fat')]).toEqual([0, Infinity, 0]);
  expect(between('longTube', 'shortTube')).toBeCloseTo(Math.log(4), 4);
});

const fixture = readFileSync('test/fixtures/library-v1.json', 'utf8');
const parse = (text) => parseLibrary(new TextEncoder().encode(text));

test('a library of format 1 opens, finds its meshes by the signatures of today, and is written back the same', () => {
  const library = parse(fixture);
  const nearest = (shape) => rankLibrary(sign(shape), library.entries).matches[0];
  const exactly = { distance: expect.closeTo(0, 3), shapeDistance: expect.closeTo(0, 2) };
  expect(nearest(torus(16, 8))).toMatchObject({ file: 'rings/torus.obj', ...exactly });
  expect(nearest(sphere(1))).toMatchObject({ file: 'ball.obj', ...exactly });
  expect(library.failures.map(({ file }) => file)).toEqual(['empty.obj']);
  expect(new TextDecoder().decode(serializeLibrary(library))).toBe(fixture);
});

test('a damaged, foreign, newer or absurd library is refused with the cause', () => {
  expect(() => parse(fixture.slice(0, 300))).toThrow(/not valid JSON/);
  for (const text of ['null', '[]', '{"format":1}']) expect(() => parse(text)).toThrow(/not a Holoform library/);
  expect(() => parse(fixture.replace('"format":1', '"format":2'))).toThrow(/format 2, from a newer Holoform/);
  expect(() => parse(fixture.replace(/"energies":\[0/, '"energies":[-0'))).toThrow(
    /damaged at entries\.1\.signature\.energies\.0/,
  );
  expect(() => parse(fixture.replace('"profile":[', '"profile":[1,'))).toThrow(
    /damaged at entries\.0\.signature\.profile/,
  );
  expect(() => checkLibrarySize(2 ** 30)).toThrow(/1024 MB this is too large/);
});
