import { existsSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import Ajv from 'ajv';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { READY_LINE } from '../../electron/ready-line.js';
import { encodeFrames, FrameDecoder } from '../../workers/protocol/frames.js';
import { commandIn } from '../support/command.js';
import { torus } from '../support/shapes.js';
import { builderConfig, packedApp } from './packed-app.js';
import { acrossIpc, startShell } from './stand-in.js';

const { folder, path, holoform } = commandIn({ 'ring.obj': torus(), 'R&D.obj': torus(24, 12) });
const soon = (check) => vi.waitFor(check, { timeout: 60_000 });
let appFolder;
let runs = 0;

beforeAll(async () => void (appFolder = await packedApp(folder)));

async function launch({ platform = 'linux', args = [], dataFolder = path(`data-${runs++}`), beforeReady } = {}) {
  const shell = startShell(join(appFolder, builderConfig.extraMetadata.main), { platform, args, dataFolder });
  beforeReady?.(shell);
  await soon(() => expect(shell.output).toEqual([READY_LINE]));
  const [window] = shell.windows;
  onTestFinished(() => window.destroyed || window.destroy());

  const bridge = window.page.holoform;
  const decoder = new FrameDecoder();
  const heard = [];
  let id = 0;
  bridge.onMessage((frame) => heard.push(decoder.push(frame) ?? {}));
  const request = async (name, input = {}) => {
    const sent = ++id;
    encodeFrames({ id: sent, name, input }).forEach(bridge.send);
    await soon(() => expect(heard.some((message) => message.type === 'reply' && message.id === sent)).toBe(true));
  };
  const topic = (name) => soon(() => heard.findLast((message) => message.topic === name && message.value).value);
  await request('hello');
  return { shell, window, bridge, heard, request, topic, dataFolder };
}

test("the builder's config fits its schema, and hardens the fuses", () => {
  const schema = createRequire(import.meta.url)('app-builder-lib/scheme.json');
  const validate = new Ajv({ strict: false, allErrors: true }).compile(schema);
  expect([validate(builderConfig), validate.errors]).toEqual([true, null]);
  expect(validate({ ...builderConfig, electronFuses: { runAsNoed: false } })).toBe(false);
  expect(builderConfig.electronFuses).toMatchObject({ runAsNode: false, onlyLoadAppFromAsar: true });
  expect(existsSync(builderConfig.icon)).toBe(true);
});

test('the stand-in refuses what Electron refuses', () => {
  expect(() => acrossIpc([{ frame: new Uint8Array(new SharedArrayBuffer(8)) }])).toThrow(/SharedArrayBuffer/);
  expect(() => acrossIpc([() => 1])).toThrow(/cloned/);
  expect(() => acrossIpc([new Uint8Array(33 << 20)])).toThrow(/too large/);
});

test('the asar holds every file that the page names, and every package that the bundles require', async () => {
  const { shell, window } = await launch();
  const page = await shell.fetch({ url: window.url });
  expect(page.headers.get('Content-Security-Policy')).toMatch(/default-src 'none'/);
  const links = [...(await page.text()).matchAll(/(?:src|href)="([^"#]+)"/g)].map(
    ([, link]) => new URL(link, window.url).href,
  );
  expect(links.length).toBeGreaterThan(1);
  for (const url of links) expect([url, (await shell.fetch({ url })).status]).toEqual([url, 200]);

  for (const bundle of ['shell.cjs', 'worker.cjs', 'gltf.cjs']) {
    const names = [...readFileSync(join(appFolder, 'dist', bundle), 'utf8').matchAll(/\brequire\(\s*"([^"]+)"/g)].map(
      ([, name]) => name,
    );
    const missing = names.filter(
      (name) =>
        !isBuiltin(name) &&
        name !== 'electron' &&
        !existsSync(join(appFolder, name.startsWith('./') ? 'dist' : 'node_modules', name)),
    );
    expect(missing).toEqual([]);
  }
});

test('the page is shut in', async () => {
  const { shell, window, bridge } = await launch();
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(Object.keys(bridge).sort()).toEqual(['onMessage', 'openDropped', 'send']);
  expect(shell.openWindow({ url: 'http://127.0.0.1/' })).toEqual({ action: 'deny' });
  expect(shell.emitCancellable(window.webContents, 'will-navigate')).toBe(true);
  expect(await new Promise((answer) => shell.requestPermission({}, 'media', answer))).toBe(false);
  expect(await new Promise((answer) => shell.beforeRequest({ url: 'http://127.0.0.1/' }, answer))).toEqual({
    cancel: true,
  });
  for (const url of ['holoform://app/..%2Fworker.cjs', 'holoform://app/../worker.cjs', 'holoform://other/index.html']) {
    expect((await shell.fetch({ url })).status).toBe(404);
  }
});

test('only the top frame of the own page is heard', async () => {
  const { shell, window, heard, request } = await launch();
  const [frame] = encodeFrames({ id: 99, name: 'hello', input: {} });
  const own = { origin: 'holoform://app', parent: null };
  for (const senderFrame of [null, { ...own, origin: 'null' }, { ...own, parent: own }]) {
    shell.ipcMain.emit('holoform:frame', { sender: window.webContents, senderFrame }, frame);
  }
  shell.ipcMain.emit('holoform:frame', { sender: {}, senderFrame: own }, frame);
  await request('hello');
  expect(heard.filter(({ id }) => id === 99)).toEqual([]);
});

test.each(['linux', 'win32', 'darwin'])(
  "on %s a file from the system opens, and its export is the command's",
  async (platform) => {
    const { shell, window, request, topic } = await launch(
      platform === 'darwin'
        ? { platform, beforeReady: ({ app, emitCancellable }) => emitCancellable(app, 'open-file', path('ring.obj')) }
        : { platform, args: ['--some-switch', path('ring.obj')] },
    );
    await topic('map');
    expect([window.shown, window.title]).toEqual([true, 'ring.obj — Holoform']);
    shell.answers.push({ canceled: false, filePath: path(`${platform}.obj`) });
    await request('export', { kind: 'obj' });
    holoform('unwrap ring.obj -o command.obj');
    expect(readFileSync(path(`${platform}.obj`), 'utf8')).toBe(readFileSync(path('command.obj'), 'utf8'));
  },
);

test('a drop and a second instance open their files, and the menu lists them', async () => {
  const { shell, window, bridge, heard } = await launch();
  bridge.openDropped({ pathOnDisk: path('R&D.obj') });
  await soon(() => expect(window.title).toMatch(/^R&D\.obj/));
  shell.app.emit('second-instance', {}, [], folder, { file: path('ring.obj') });
  await soon(() => expect(window.title).toMatch(/^ring\.obj/));
  const fileMenu = shell.menu[0].submenu;
  expect(fileMenu[1].submenu.slice(0, 2).map(({ label }) => label)).toEqual([path('ring.obj'), path('R&&D.obj')]);
  fileMenu[0].click();
  await soon(() => expect(heard).toContainEqual({ type: 'action', action: 'open' }));
});

test('closing asks about unsaved work, and the next window has the same size, on a screen', async () => {
  const { shell, window, request, topic, dataFolder } = await launch({ args: [path('ring.obj')] });
  await request('change', { label: 'Layout', settings: { ...(await topic('document')).settings, layout: 'tile' } });
  shell.answers.push({ response: 2 });
  window.close();
  await request('hello');
  expect([shell.questions.length, window.destroyed]).toEqual([1, false]);

  shell.answers.push({ response: 0 }, { canceled: false, filePath: path('work.holoform') });
  window.close();
  await soon(() => expect(shell.quit).toBe(true));
  expect(holoform('unwrap work.holoform -o work.obj --json').reports()[0].layout).toBe('tile');
  expect((await launch({ dataFolder })).window.options).toMatchObject({
    x: 1920 - 1234,
    y: 40,
    width: 1234,
    height: 789,
  });
});

test('a page that crashed is offered a reload', async () => {
  const { shell, window } = await launch();
  shell.answers.push({ response: 0 });
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  await soon(() => expect(shell.reloaded).toBe(true));
});
