// Ordinary mistakes and easily missed facts, none of which may pass in silence.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, unwrap } from '../../workers/index.js';
import { commandIn } from '../support/command.js';
import { grid, hill, objText, sphere, torus } from '../support/shapes.js';

const moebius = grid(24, 2, (s, t) => {
  const [angle, across] = [2 * Math.PI * s, t - 0.5];
  const radius = 2 + across * Math.cos(angle / 2);
  return [radius * Math.cos(angle), radius * Math.sin(angle), across * Math.sin(angle / 2)];
});
const { path, holoform } = commandIn({
  'ring.obj': torus(),
  'ball.obj': sphere(),
  'hill.obj': hill(),
  'band.obj': moebius,
});

test('a verdict on a surface that had to be cut says so, and so does its CSV', () => {
  expect(holoform('compare band.obj hill.obj').stderr).toMatch(/band\.obj as repaired.*one-sided/);
  expect(holoform('analyze band.obj --csv').stdout).toContain('non-orientable-edges:2');
  expect(holoform('compare hill.obj hill.obj').stderr).toBe('');
});

test("an export warns of another mesh's files in its folder", () => {
  for (let again = 0; again < 2; again++) {
    expect(holoform('analyze ring.obj --export forms')).toMatchObject({
      stderr: '',
      stdout: expect.stringContaining('Wrote'),
    });
  }
  expect(holoform('analyze ball.obj --export forms').stderr).toContain('of an earlier export');
});

test("a picture never replaces the mesh's texture unasked", () => {
  writeFileSync(path('wooden.obj'), `mtllib wood.mtl\nusemtl wood\n${objText(hill(2))}`);
  writeFileSync(path('wood.mtl'), 'newmtl wood\nmap_Kd wood.png\n');
  writeFileSync(path('wood.png'), 'grain');
  expect(holoform('unwrap wooden.obj -o out.obj --picture wood.png')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('textures'),
  });
  expect(readFileSync(path('wood.png'), 'utf8')).toBe('grain');
});

test("a flag that sets a project's edits aside says so", () => {
  const args = ['unwrap', resolve('test/fixtures/project-v1.holoform'), '-o', 'out.obj'];
  expect(holoform(args).stderr).not.toContain('anew');
  expect(holoform([...args, '--padding', '8']).stderr).toContain('anew');
});

test.each([
  ['analyse ring.obj', 'no command or file named analyse'],
  ['ring.obj ball.obj', 'one file'],
  ['sphere ball.obj ring.obj -o out.obj', 'too many arguments'],
  ['analyze ring.obj --csv --paper-matrices', 'cannot be used with'],
])('holoform %s is a wrong call', (args, cause) => {
  expect(holoform(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

test('under npm start, paths count from where the user stands', () => {
  mkdirSync(path('below'));
  writeFileSync(path('below/only-here.obj'), objText(hill(2)));
  const env = { INIT_CWD: path('below'), npm_lifecycle_event: 'start', npm_package_name: 'holoform' };
  expect(holoform('analyze only-here.obj', env).status).toBe(0);
});

test.each([
  ['no option tolerence', () => analyze(path('ring.obj'), { tolerence: 1e-3 })],
  ['are an object', () => unwrap(path('ring.obj'), 'out.obj')],
  ['pairs of vertices', () => unwrap(path('ring.obj'), { seams: [[0, 40, 75]] })],
  ['path of one file', () => analyze([path('ring.obj')])],
])('the library refuses a wrong call: %s', async (cause, call) => {
  await expect(call()).rejects.toMatchObject({ code: 'bad-option', message: expect.stringContaining(cause) });
});
