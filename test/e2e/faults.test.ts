import { expect, test } from 'vitest';
import { objText, pretzel, torus } from '../support/shapes.js';
import { checkerEdges, openApp } from './setup.js';

const { app, page } = await openApp();
const ring = objText(torus(24, 12));

test('a bad file is explained, and the open work stays', async () => {
  await app.open('ring.obj', ring);
  await app.pick({ name: 'cut.obj', mimeType: 'text/plain', buffer: Buffer.from('v 0 0 0\nv 1 0 0\nf 1 2 9\n') });
  expect(await page.getByRole('alert').innerText()).toMatch(/Could not open cut\.obj\s+Line 3/);
  await app.dismissNotices();
  expect((await app.exportObj()).name).toBe('ring-uv.obj');
});

test('a dropped file whose name holds HTML stays text wherever it shows', async () => {
  const name = '<img src=x onerror="document.title=1">&amp;.obj';
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, ring],
  );
  await page.dispatchEvent('.app', 'drop', { dataTransfer });
  await page.locator('.status-bar').getByText(name).waitFor();
  await app.settle();
  expect(await page.title()).toBe(`${name} – Holoform`);
  await app.choose('Tile');
  await app.menu('File', 'Close Model');
  await page.getByRole('dialog').getByText(name).waitFor();
  expect(await page.locator('img[src=x]').count()).toBe(0);
  await app.button('Cancel').click();
  await page.getByText('Edited').waitFor();
});

test('long work is cancelled, and the model stays', async () => {
  const large = pretzel(3, 2);
  await app.open('large.obj', objText(large));
  await app.choose('Report');
  await page.getByRole('combobox', { name: 'Accuracy' }).selectOption('Refine to 1e-5');
  await page.locator('.status-bar').getByRole('progressbar').waitFor();
  await app.button('Cancel').click();
  await app.settle();
  expect(await app.fact('Solved on')).toBe(`${(large.triangles.length / 3).toLocaleString('en')} triangles`);
  await app.choose('Unwrap');

  await app.pick({ name: 'larger.obj', mimeType: 'text/plain', buffer: Buffer.from(objText(pretzel(3, 4))) });
  await page.locator('.status-bar').getByText('Unwrapping').waitFor();
  await page.keyboard.press('Escape');
  await page.getByText('There is no map yet').waitFor();
  await app.button('Try Again').waitFor();
});

test('a reload and a lost graphics context both leave the work as it was', async () => {
  await app.open('ring.obj', ring);
  await app.choose('Tile');
  await page.reload();
  await page.getByText('Edited').waitFor();
  await app.settle();
  await page
    .locator('canvas.scene')
    .evaluate((canvas) => canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext());
  await page.getByText('Your work is safe').waitFor();
  await app.button('Draw Again').click();
  await app.settle();
  expect(checkerEdges(await app.pixels('left'))).toBeGreaterThan(1000);
});

test('the window draws only on change, and frees each model’s buffers', async () => {
  await page.evaluate(`{
    window.calls = { createBuffer: 0, deleteBuffer: 0, drawArrays: 0 };
    for (const name in calls) {
      const original = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...args) { calls[name]++; return original.apply(this, args); };
    }
  }`);
  const held = [];
  for (let n = 0; n < 3; n++) {
    await app.open(`ring-${n}.obj`, ring);
    held.push(await page.evaluate('calls.createBuffer - calls.deleteBuffer'));
  }
  expect(held).toEqual([held[0], held[0], held[0]]);
  const draws = await page.evaluate('calls.drawArrays');
  await page.mouse.move(...(await app.spot('left', 0.25, 0.5)), { steps: 4 });
  await app.settle();
  expect([draws > 0, await page.evaluate('calls.drawArrays')]).toEqual([true, draws]);
});
