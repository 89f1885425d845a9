import { expect, test } from 'vitest';
import { objText, pretzel, torus } from '../support/shapes.js';
import { checkerEdges, countPixels, openApp } from './setup.js';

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
  await app.drop(name, ring);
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

test('a faulty mesh is said to be repaired, and a click shows where', async () => {
  const isRepair = ([red, green, blue]) => red === 255 && green === 122 && blue === 26;
  await app.open('fin.obj', `${ring}v 4 0 0\nf 1 2 -1\n`);
  expect(countPixels(await app.pixels('left'), isRepair)).toBe(0);
  await app.button('Repaired').click();
  await app.settle();
  expect(await page.getByRole('region', { name: 'Repairs' }).innerText()).toContain('more than two faces');
  expect(countPixels(await app.pixels('left'), isRepair)).toBeGreaterThan(40);
  await page.getByRole('switch', { name: 'Show the places' }).click();
  await page.keyboard.press('Escape');
});

function stlText({ positions, triangles }, crack = 0) {
  const corners = Array.from(
    triangles,
    (v, h) =>
      `vertex ${positions
        .slice(3 * v, 3 * v + 3)
        .map((x) => (h === 0 ? x + crack : x))
        .join(' ')}`,
  );
  const facet = (f) =>
    `facet normal 0 0 0\nouter loop\n${corners.slice(3 * f, 3 * f + 3).join('\n')}\nendloop\nendfacet\n`;
  return `solid\n${Array.from({ length: corners.length / 3 }, (_, f) => facet(f)).join('')}endsolid\n`;
}

test('a sound STL is only said to be welded, and is exported so; a cracked one is repaired', async () => {
  await app.open('sound.stl', stlText(torus(24, 12)));
  expect(await app.button('Repaired').count()).toBe(0);
  await app.button('Welded').click();
  await page.getByText('Nothing is wrong').waitFor();
  expect(await page.getByRole('radio', { name: 'Unwrap' }).isChecked()).toBe(true);
  const { name, text } = await app.download(() => app.button('Export Welded OBJ…').click());
  expect([name, text.match(/^v /gm).length, /^vt /m.test(text)]).toEqual(['sound-repaired.obj', 288, true]);
  await page.keyboard.press('Escape');

  await app.open('rounded.stl', stlText(torus(24, 12), 1e-15));
  await app.button('Welded').waitFor();
  await app.open('cracked.stl', stlText(torus(24, 12), 1e-5));
  await app.button('Repaired').waitFor();
});

test('long work is cancelled, and the model stays', async () => {
  const isClay = (colour) => Math.min(...colour) > 70;
  await app.open('pretzel.obj', objText(pretzel(2)));
  await app.choose('Report');
  await page.getByRole('combobox', { name: 'Accuracy' }).selectOption('Refine to 1e-5');
  await page.locator('.status-bar').getByText('Analyzing').waitFor();
  await app.button('Cancel').click();
  await app.settle();
  expect(await app.fact('Solved on')).toBe('1,600 triangles');
  expect(await page.getByRole('combobox', { name: 'Accuracy' }).inputValue()).toBe('The mesh as it is');
  await page.getByText('The analysis was cancelled').waitFor();
  await app.dismissNotices();
  await app.choose('Unwrap');

  await app.open('ring.obj', objText(torus(48, 24)));
  await app.choose('Plain clay');
  const small = countPixels(await app.pixels('left'), isClay);

  // So large that it reaches the page, and then the graphics card, in several parts.
  await app.pick({ name: 'large.obj', mimeType: 'text/plain', buffer: Buffer.from(objText(torus(360, 180))) });
  await page.locator('.status-bar').getByText('Unwrapping').waitFor();
  await page.keyboard.press('Escape');
  await page.getByText('There is no map yet').waitFor();
  await app.button('Try Again').waitFor();
  await app.settle();
  expect(countPixels(await app.pixels('left'), isClay) / small).toBeCloseTo(1, 1);
  await app.choose('Checker');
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
