import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { commandIn } from './support/command.js';
import { disguise, objText, pretzel, sphere, torus } from './support/shapes.js';

const { folder, path, holoform } = commandIn({
  'model.obj': pretzel(2),
  'scan.obj': disguise(pretzel(2)),
  'head.obj': sphere(),
});
mkdirSync(path('scans'));
writeFileSync(path('scans/pretzel.obj'), objText(pretzel(2)));
writeFileSync(path('scans/torus.obj'), objText(torus()));
mkdirSync(path('node_modules'));
symlinkSync(resolve('.'), path('node_modules/holoform'), 'junction');

const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];
const textOf = (page) => readFileSync(page, 'utf8');
const blocks = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => [page, code]),
  );

/** Those that open the app run until they are stopped, and are tested in e2e/. */
const commands = blocks('sh').flatMap(([page, code]) =>
  [
    ...code.matchAll(
      /^(?:holoform|npm start --) ((?:unwrap|sphere|analyze|curve|compare|match|index|search) [^#\n]*)/gm,
    ),
  ].map(([, args]) => [page, args.trim()]),
);

test.each(commands)('%s: holoform %s', (_, args) => {
  expect(holoform(args)).toMatchObject({ status: 0 });
});

test.each(blocks('js'))('%s: example %# runs', (_, code) => {
  writeFileSync(path('example.mjs'), code);
  expect(spawnSync(process.execPath, ['example.mjs'], { cwd: folder, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchors = (file) =>
    [...textOf(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...textOf(page).matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)].filter(([, link, anchor]) => {
    const file = join(dirname(page), link);
    return !existsSync(file) || (anchor && !anchors(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the reference has every flag of every command', () => {
  const names = [...holoform('--help').stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(([, name]) => name);
  const flags = new Set(names.flatMap((name) => holoform(`${name} --help`).stdout.match(/--[a-z-]+/g)));
  expect(flags.size).toBeGreaterThan(25);
  expect([...flags].filter((flag) => flag !== '--output' && !textOf('docs/command.md').includes(flag))).toEqual([]);
});
