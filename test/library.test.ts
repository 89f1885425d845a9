import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as holoform from '../dist/index.js';
import { sphere, surfaceOf, torus } from './support/shapes.js';

const ring = torus();
const mesh = { positions: ring.positions, faces: ring.triangles };
const metric = { faces: ring.triangles, edgeLengths: surfaceOf(ring).lengths };

test('the exports are the ones that every release keeps', () => {
  expect(Object.keys(holoform).sort()).toEqual(
    'HoloformError analyze compare curve index match search sphere unwrap'.split(' '),
  );
});

test('the declarations change only on purpose', async () => {
  const files = [
    'index',
    'jobs/public-types',
    'jobs/run-options',
    'analysis/report-types',
    'maps/layout',
    'maps/quality/figures',
  ];
  const declarations = files.map((file) =>
    readFileSync(`dist/types/${file}.d.ts`, 'utf8').replace(/^ *\/\*\*[^]*?\*\/\r?\n/gm, ''),
  );
  await expect(declarations.join('')).toMatchFileSnapshot('fixtures/library-api.txt');
});

test('edge lengths alone give the same structure as positions', async () => {
  const [placed, bare] = (await Promise.all([mesh, metric].map((input) => holoform.analyze(input)))).map(
    ({ pieces }) => pieces[0],
  );
  expect(bare.periodMatrix.im[0][0]).toBeCloseTo(placed.periodMatrix.im[0][0], 10);
  expect((await holoform.compare(mesh, metric)).verdict).toBe('same');
  expect((await holoform.curve(metric, [0, 5, 10])).bounds).toBe(false);
  await expect(holoform.unwrap(metric)).rejects.toMatchObject({ code: 'unsupported' });
});

test('unwrap takes polygons as lists, and returns ordinary arrays', async () => {
  const positions = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 1, 0],
    [0, 1, 0],
    [1, 2, 0],
  ];
  const { uvs, quality, warnings } = await holoform.unwrap({
    positions,
    faces: [
      [0, 1, 2, 3],
      [3, 2, 4],
    ],
  });
  expect([uvs.length, uvs.buffer.constructor, warnings]).toEqual([14, ArrayBuffer, []]);
  expect(quality).toMatchObject({ islands: 1, angle: expect.closeTo(1, 3) });
});

test('progress is reported, and aborting rejects', async () => {
  const controller = new AbortController();
  const ball = sphere(6);
  const work = holoform.sphere(
    { positions: ball.positions, faces: ball.triangles },
    { signal: controller.signal, onProgress: () => controller.abort() },
  );
  await expect(work).rejects.toBeInstanceOf(holoform.HoloformError);
  await expect(work).rejects.toMatchObject({ code: 'cancelled' });
});

test.each([
  [{ faces: [[0, 1, 2]], edgeLengths: [[1, 1, 3]] }, /triangle inequality/],
  [
    {
      faces: [
        [0, 1, 2],
        [1, 0, 3],
      ],
      edgeLengths: [
        [1, 1, 1],
        [1.5, 1, 1],
      ],
    },
    /lengths 1 and 1.5/,
  ],
  [
    {
      faces: [
        [0, 1, 2],
        [0, 3, 4],
      ],
      edgeLengths: [1, 1, 1, 1, 1, 1],
    },
    /Two fans/,
  ],
  [
    {
      faces: [
        [0, 1, 2],
        [3, 4, 5],
      ],
      edgeLengths: [1, 1, 1, 1, 1, 1],
    },
    /not connected/,
  ],
  [{ faces: [[0, 1, 1]], edgeLengths: [1, 1, 1] }, /twice/],
  [{ faces: [0, 1, 3], positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] }, /vertex 3/],
  [{ faces: [0, 1, 2], positions: [0, 0, 0, 1, 0, 0, 0, NaN, 0] }, /finite/],
  [{ faces: [0, 1, 2] }, /positions/],
])('bad arrays are refused with the cause (%#)', async (input, message) => {
  await expect(holoform.analyze(input)).rejects.toMatchObject({
    code: 'bad-input',
    message: expect.stringMatching(message),
  });
});
