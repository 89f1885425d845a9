// Runs wherever Electron's binary has been downloaded, as by a first `npm start`. Elsewhere it reports itself skipped.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { _electron } from 'playwright';
import { expect, onTestFinished, test } from 'vitest';
import { binaryIn, hasDisplay } from '../../cli/desktop.js';
import { commandIn } from '../support/command.js';
import { torus } from '../support/shapes.js';

const executablePath = binaryIn(resolve('node_modules/electron'));
const { path, holoform } = commandIn({ 'ring.obj': torus() });

test.skipIf(!executablePath || !hasDisplay())(
  'the real Electron opens a mesh, and exports it from its menu',
  async () => {
    const software = ['--use-gl=angle', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
    const app = await _electron.launch({
      executablePath,
      args: [resolve('dist/shell.cjs'), path('ring.obj'), ...software],
      env: { ...process.env, HOLOFORM_DATA: path('data') },
    });
    onTestFinished(() => app.close());
    const page = await app.firstWindow();
    await page.waitForSelector('canvas');
    expect(await page.evaluate(() => [typeof window.require, typeof window.holoform.send])).toEqual([
      'undefined',
      'function',
    ]);

    const canExport = () => app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('export-obj').enabled);
    await expect.poll(canExport, { timeout: 60_000 }).toBe(true);
    await app.evaluate(({ dialog, Menu }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      Menu.getApplicationMenu().getMenuItemById('export-obj').click();
    }, path('app.obj'));
    await expect.poll(() => existsSync(path('app.obj')), { timeout: 60_000 }).toBe(true);
    holoform('unwrap ring.obj -o command.obj');
    expect(readFileSync(path('app.obj'), 'utf8')).toBe(readFileSync(path('command.obj'), 'utf8'));
  },
);
