import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { unwrap } from '../../workers/index.js';
import { objText, pretzel, sphere } from '../support/shapes.js';
import { pixelsOf } from './driver.js';
import { changedPixels, checkerEdges, countPixels, openApp, uvLines } from './setup.js';

const { app, page, folder } = await openApp();
const mesh = objText(pretzel(2));
const source = join(folder, 'pretzel.obj');
writeFileSync(source, mesh);

const isDrawnSeam = ([red, green, blue]) => red > 245 && Math.abs(green - 176) < 10 && blue < 20;

/** Seen from the front, the pretzel's top bar runs along this height of the left pane. */
const TOP_BAR = 0.395;

async function openPretzel() {
  await app.open('pretzel.obj', mesh);
  await page.keyboard.press('1');
  await app.settle();
}

async function commandExport(options) {
  const output = join(folder, 'command.obj');
  await unwrap(source, { ...options, output });
  return readFileSync(output, 'utf8');
}

test('a model opens with a checker in both views, and its export is the command’s', async () => {
  await openPretzel();
  expect(checkerEdges(await app.pixels('left'))).toBeGreaterThan(1000);
  expect(checkerEdges(await app.pixels('right'))).toBeGreaterThan(1000);
  await app.choose('Plain clay');
  expect(checkerEdges(await app.pixels('left'))).toBeLessThan(50);
  await app.choose('Area distortion');
  expect(await page.locator('.legend .histogram span').count()).toBe(32);
  await app.choose('Checker');

  await page.mouse.move(...(await app.spot('left', 0.5, TOP_BAR)));
  await app.pane('right').locator('.pin.hover').waitFor();

  expect(await app.exportObj()).toMatchObject({ name: 'pretzel-uv.obj', text: await commandExport({}) });
  const picture = await app.download(() => app.menu('File', 'Export Layout as PNG…'));
  expect(decode(picture.bytes).width).toBe(2048);
  const screenshot = await app.download(() => app.menu('File', 'Save Screenshot…'));
  expect(checkerEdges(pixelsOf(screenshot.bytes))).toBeGreaterThan(2000);
});

test('a seam is drawn, undone, redone, saved, reopened and erased', async () => {
  await openPretzel();
  const plain = await app.exportObj();
  await app.button('Draw Seams').click();
  await app.click('left', 0.3, TOP_BAR);
  await app.click('left', 0.7, TOP_BAR);
  await page.keyboard.press('Enter');
  expect(countPixels(await app.pixels('left'), isDrawnSeam)).toBeGreaterThan(150);
  const cut = await app.exportObj();
  expect(cut.text).not.toBe(plain.text);

  await page.keyboard.press('Control+z');
  expect((await app.exportObj()).text).toBe(plain.text);
  expect(countPixels(await app.pixels('left'), isDrawnSeam)).toBe(0);
  await page.keyboard.press('Control+Shift+z');
  const project = await app.download(() => page.keyboard.press('Control+s'));
  await app.menu('File', 'Close Model');
  await app.open('saved.holoform', project.bytes);
  expect((await app.exportObj()).text).toBe(cut.text);

  await page.keyboard.press('1');
  await page.keyboard.press('e');
  await app.settle();
  const shown = await app.pixels('left');
  const onSeam = shown.colours.flatMap((colour, n) => (isDrawnSeam(colour) ? [n] : []))[80];
  await app.click('left', (onSeam % shown.width) / shown.width, Math.floor(onSeam / shown.width) / shown.height);
  expect((await app.exportObj()).text).toBe(plain.text);
});

test('the layout changes, forms mix under the pointer, a zero is dragged, and undo goes back', async () => {
  await openPretzel();
  await app.choose('Global');
  const [even, before] = [await app.exportObj(), await app.pixels('left')];
  expect(even.text).toBe(await commandExport({ layout: 'global' }));

  const dial = await page.getByRole('slider', { name: 'Form 1' }).boundingBox();
  await app.drag([dial.x + 30, dial.y + 30], [dial.x + 42, dial.y + 22], async () => {
    expect(changedPixels(await app.pixels('left'), before)).toBeGreaterThan(5000);
  });
  const report = JSON.parse((await app.download(() => app.menu('File', 'Export Report…'))).text);
  const { coefficients } = report.unwrap.pieces[0];
  const mixed = await app.exportObj();
  expect(uvLines(mixed.text)).not.toEqual(uvLines(even.text));
  expect(mixed.text).toBe(await commandExport({ layout: 'global', coefficients }));
  await app.button('Undo').click();
  await app.settle();
  expect(changedPixels(await app.pixels('left'), before)).toBe(0);

  await app.button('Drag Zeros').click();
  const plane = await app.pixels('right');
  const zero = plane.colours.findIndex(([red, green, blue]) => red === 214 && green === 36 && blue === 159);
  const [x, y] = await app.spot(
    'right',
    (zero % plane.width) / plane.width,
    (Math.floor(zero / plane.width) + 4) / plane.height,
  );
  await app.drag([x, y], await app.spot('right', 0.45, 0.5));
  await page.getByText('1 zero pinned').waitFor();
  await app.button('Undo').click();
  expect((await app.exportObj()).text).toBe(even.text);

  await app.button('Punctures').click();
  await app.click('left', 0.3, TOP_BAR);
  await page.getByText('1 puncture by hand').waitFor();
  await app.click('left', 0.3, TOP_BAR);
  expect((await app.exportObj()).text).toBe(even.text);
});

test('islands that are dragged and scaled are warned of, and repacking mends it', async () => {
  await openPretzel();
  await page.keyboard.press('a');
  const handle = await page.locator('.handle.top.right').boundingBox();
  await app.drag([handle.x + 5, handle.y + 5], [handle.x + 25, handle.y - 20]);
  await page.getByText('outside the square').waitFor();
  await app.button('Repack').click();
  await app.settle();
  expect(await page.locator('.callout').count()).toBe(0);

  await app.click('left', 0.05, 0.95);
  await app.click('left', 0.5, TOP_BAR);
  await page.getByText('1 selected').waitFor();
  await page.mouse.move(...(await app.spot('right', 0.5, 0.5)));
  await page.keyboard.press('g');
  await page.mouse.move(...(await app.spot('right', 0.58, 0.54)), { steps: 2 });
  await app.click('right', 0.58, 0.54);
  await page.getByText('islands overlap').waitFor();
  expect(await app.fact('Overlap')).not.toBe('0%');
});

test('a closed surface of genus 0 shows on its sphere, in the light theme too', async () => {
  await app.open('ball.obj', objText(sphere(3)));
  await app.choose('Global');
  await app.menu('View', 'Light Theme');
  await page.getByRole('heading', { name: 'Sphere' }).waitFor();
  await app.settle();
  const shown = await app.pixels('right');
  expect(Math.min(...shown.colours[shown.width + 5])).toBeGreaterThan(220);
  expect(checkerEdges(shown)).toBeGreaterThan(1000);
  await app.menu('View', 'System Theme');
});
