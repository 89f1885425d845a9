import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { progressLine } from '../../cli/terminal.js';
import { commandIn } from '../support/command.js';
import { disguise, mapPoints, objText, pretzel, sphere, torus } from '../support/shapes.js';

const egg = mapPoints(sphere(3), (x, y, z) => [
  x * (1 + 0.3 * z) + 0.3 * y * y,
  1.3 * y + 0.3 * x * z + 0.2 * y * y,
  1.6 * z,
]);
const eggCopy = disguise(egg);
const { folder, path, holoform } = commandIn({
  'torus.obj': torus(48, 24),
  'copy.obj': disguise(torus(48, 24)),
  'thin.obj': torus(48, 24, 4),
  'pretzel.obj': pretzel(2, 3),
  'egg.obj': egg,
  'egg-copy.obj': eggCopy,
});
const linesOf = (name, key) =>
  readFileSync(path(name), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith(`${key} `));
const pointsOf = (name) => linesOf(name, 'v').map((line) => line.split(' ').slice(1).map(Number));

test('analyze prints one object for each input, and goes on past a bad one', () => {
  writeFileSync(path('broken.obj'), 'v 0 0 0\nf 1 2 3\n');
  const { status, stderr, reports } = holoform('analyze torus.obj broken.obj egg.obj --json');
  const [first, broken, last] = reports();
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: broken\.obj: Line 2: [^\n]*\n$/);
  expect(first).toMatchObject({
    format: 1,
    file: 'torus.obj',
    repairs: [],
    pieces: [{ vertices: 1152, genus: 1, boundaries: 0 }],
  });
  expect(first.pieces[0].periodMatrix.im[0][0]).toBeCloseTo(Math.sqrt(3), 1);
  expect(first.pieces[0].loops).toHaveLength(2);
  expect(broken).toMatchObject({ file: 'broken.obj', error: { code: 'bad-input' } });
  expect(last.pieces).toEqual([{ vertices: 386, faces: 768, genus: 0, boundaries: 0 }]);
});

test('analyze refines to a tolerance, prints CSV, and exports the forms', () => {
  expect(holoform('analyze torus.obj --tolerance 1e-3 --json').reports()[0].pieces[0].errorBound).toBeLessThanOrEqual(
    1e-3,
  );
  expect(holoform('analyze torus.obj thin.obj --csv --export forms').stdout).toMatch(
    /^file,piece,.*\ntorus\.obj,0,.*\nthin\.obj,0,.*\n$/,
  );
  expect(readdirSync(path('forms/thin.obj'))).toContain('harmonic-forms.npy');
});

test.each(['atlas', 'global', 'tile'])('unwrap --layout %s gives the same bytes on any number of threads', (layout) => {
  const runs = ['1', '2', '5'].map((threads) => {
    const { reports } = holoform(`unwrap pretzel.obj -o out.obj --layout ${layout} --json`, {
      HOLOFORM_THREADS: threads,
    });
    return { report: reports()[0], text: readFileSync(path('out.obj'), 'utf8') };
  });
  expect(runs[1]).toEqual(runs[0]);
  expect(runs[2]).toEqual(runs[0]);
  expect(runs[0].report).toMatchObject({
    format: 1,
    layout,
    quality: { flipped: 0, unmapped: 0 },
    pieces: [{ genus: 2 }],
  });
  expect(linesOf('out.obj', 'v')).toEqual(linesOf('pretzel.obj', 'v'));
  if (layout !== 'atlas') expect(runs[0].report.pieces[0].zeros.reduce((sum, { order }) => sum + order, 0)).toBe(2);
});

test('unwrap writes its pictures and checker, and reports in words', () => {
  const { stdout, status } = holoform(
    'unwrap egg.obj -o painted.obj --checker --picture a.svg --picture a.png --texture-size 256',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/Angle distortion +1\.0\d\d/);
  expect(readdirSync(folder)).toEqual(
    expect.arrayContaining(['a.svg', 'a.png', 'painted.checker.mtl', 'painted.checker.png']),
  );
});

test('sphere puts every vertex on the unit sphere, and refuses a torus', () => {
  const [report] = holoform('sphere egg.obj -o ball.obj --json').reports();
  expect(report).toMatchObject({ converged: true, quality: { flipped: 0, degree: 1 } });
  for (const point of pointsOf('ball.obj')) expect(Math.hypot(...point)).toBeCloseTo(1, 14);
  expect(holoform('sphere torus.obj -o ball.obj')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/torus\.obj.*genus 1/),
  });
});

test('curve tells a loop round the tube from one that bounds', () => {
  const [round] = holoform('curve torus.obj --vertices 0,8,16 --json').reports();
  expect([round.bounds, round.class.map(Math.abs)]).toEqual([false, [1, 0]]);
  expect(holoform('curve torus.obj --vertices 0,24,25 --json').reports()[0]).toMatchObject({
    class: [0, 0],
    bounds: true,
    faces: [0],
  });
});

test('compare, index and search know a disguised copy', () => {
  expect(holoform('compare torus.obj copy.obj --json').reports()[0]).toMatchObject({
    verdict: 'same',
    mirrored: false,
  });
  expect(holoform('compare torus.obj thin.obj --json').reports()[0].verdict).toBe('different');
  mkdirSync(path('shelf'));
  for (const major of [2, 3, 4]) writeFileSync(path(`shelf/${major}.obj`), objText(torus(48, 24, major)));
  expect(holoform('index shelf -o library.json').status).toBe(0);
  const [{ matches }] = holoform('search copy.obj --in library.json --json').reports();
  expect(matches.map(({ file }) => file)).toEqual(['2.obj', '3.obj', '4.obj']);
});

test('match moves each vertex to its place on the copy', () => {
  expect(holoform('match egg.obj egg-copy.obj -o matched.obj').status).toBe(0);
  const size = Math.hypot(...eggCopy.move(1, 0, 0).map((x, k) => x - eggCopy.move(0, 0, 0)[k]));
  pointsOf('matched.obj').forEach((point, v) => {
    const truth = eggCopy.move(...egg.positions.subarray(3 * v, 3 * v + 3));
    expect(Math.hypot(...point.map((x, k) => x - truth[k]))).toBeLessThan(0.02 * size);
  });
});

test.each([
  ['unwrap torus.obj', /--output/],
  ['unwrap torus.obj -o x.obj --layout flat', /atlas, global, tile/],
  ['unwrap torus.obj -o x.obj --repeats 3', /tile layout/],
  ['unwrap torus.obj -o x.obj --flatness 7', /flatness/i],
  ['unwrap torus.obj -o torus.obj', /--overwrite-input/],
  ['unwrap torus.obj -o x.fbx', /\.obj or \.glb/],
  ['analyze torus.obj --tolerance 0', /positive/],
  ['analyze torus.obj --tolerance soon', /number/],
  ['analyze torus.obj --bogus', /unknown option/],
  ['curve torus.obj --vertices 1,2,99999', /99999/],
  ['serve --port 70000', /65535/],
  ['unwarp', /no command or file/],
])('"%s" is a wrong call', (args, message) => {
  expect(holoform(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test.each(['', 'serve', 'unwrap', 'sphere', 'analyze', 'curve', 'compare', 'match', 'index', 'search'])(
  'the help of "%s" shows examples',
  (command) => {
    expect(holoform(`${command} --help`.trim())).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Examples:\n {2}holoform /),
    });
  },
);

test("a file's name cannot drive the terminal", () => {
  expect(holoform(['analyze', 'a\x1b[2Jb.obj']).stderr).toContain('a\\x1b[2Jb.obj');
});

test('the progress bar fits the terminal', () => {
  expect(progressLine({ stage: 'Packing', fraction: 0.5 }, 80)).toBe(`${'█'.repeat(10)}${'░'.repeat(10)}  50% Packing`);
  expect(progressLine({ stage: 'Packing', fraction: 2 }, 12)).toBe('█'.repeat(11));
});
