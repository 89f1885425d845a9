import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { writeObj } from '../studio/client.js';
import { disguise, mapPoints, objText, pretzel, torus } from '../support/shapes.js';
import { changedPixels, checkerEdges, countPixels, openApp } from './setup.js';

const { app, page, folder } = await openApp();
const ring = torus(32, 16);

const isRegion = ([red, green, blue]) => red > green + 25 && green > blue + 25 && blue > 60;

test('the report holds the period matrix to a tolerance, and a curve gets its class or its region', async () => {
  await app.open('ring.obj', objText(ring));
  await app.choose('Report');
  expect(await page.getByRole('table', { name: 'Pieces' }).locator('td').first().innerText()).toBe('0');
  await page.getByRole('combobox', { name: 'Accuracy' }).selectOption('Refine to 1e-3');
  await app.settle();
  expect(Number((await app.fact('Proved error')).replace('−', '-'))).toBeLessThanOrEqual(1e-3);
  await app.button('Copy Period matrix').click();
  const [, imaginary] = /^\[\[.+\+([\d.]+)j\]\]$/.exec(await page.evaluate('navigator.clipboard.readText()'));
  expect(Number(imaginary)).toBeCloseTo(Math.sqrt(3), 1);
  const forms = unzipSync((await app.download(() => app.button('Export Forms…').click())).bytes);
  expect(Object.keys(forms).filter((name) => name.endsWith('.npy')).length).toBeGreaterThan(3);

  await page.keyboard.press('1');
  await page.keyboard.press('c');
  for (const [x, y] of [
    [0.5, 0.27],
    [0.25, 0.5],
    [0.5, 0.73],
    [0.75, 0.5],
  ])
    await app.click('left', x, y);
  expect(await page.getByLabel('Homology class').innerText()).toMatch(/^−?[ab]1$/);
  const unfilled = countPixels(await app.pixels('left'), isRegion);

  await app.button('Clear Curve').click();
  for (const [x, y] of [
    [0.36, 0.32],
    [0.64, 0.32],
    [0.7, 0.17],
    [0.3, 0.17],
  ])
    await app.click('left', x, y);
  expect(await page.locator('.verdict').innerText()).toMatch(/^0\s+The curve bounds a region: the \d\d faces/);
  expect(countPixels(await app.pixels('left'), isRegion)).toBeGreaterThan(unfilled + 1500);
});

test('each stage is on view, and the paper’s energy is plotted', async () => {
  await app.open('pretzel.obj', objText(pretzel(2)));
  await app.choose('Stages');
  await page.getByRole('slider', { name: 'Detail' }).fill('0');
  await page.getByText(/^Simplified\s*\d\d vertices$/).waitFor();

  await app.button('2 Harmonic forms').click();
  await app.settle();
  const first = await app.pixels('left');
  await page.getByRole('combobox', { name: 'Climbs along' }).selectOption('b2');
  await app.settle();
  expect(changedPixels(await app.pixels('left'), first)).toBeGreaterThan(3000);

  await app.button('3 Convergence').click();
  await app.button('Run the Paper’s Method').click();
  await page.getByText(/^Converged in/).waitFor();
  const curves = await page
    .getByRole('img', { name: 'Energy of forms' })
    .locator('polyline')
    .evaluateAll((lines) => lines.map(({ points }) => [...points].map(({ y }) => y)));
  expect(curves.map((heights) => heights.at(-1) > heights[0])).toEqual([true, true, true, true]);
  await app.button('Refine to an Error of 1e−4').click();
  await page.getByRole('img', { name: 'Proved error' }).waitFor();
  await page.keyboard.press('Escape');

  await app.button('4 From surface to domain').click();
  await app.settle();
  const halfway = await app.pixels('left');
  await page.getByRole('slider', { name: 'Morph' }).fill('1');
  await app.settle();
  expect(changedPixels(await app.pixels('left'), halfway)).toBeGreaterThan(5000);
});

test('two models are compared and matched, with linked hovering, landmarks and the texture carried over', async () => {
  await app.open('a.obj', objText(ring));
  await app.choose('Match');
  const buffer = Buffer.from(objText(mapPoints(ring, (x, y, z) => [2 * x + 5, 2 * y, 2 * z])));
  await app.pick({ name: 'b.obj', mimeType: 'text/plain', buffer }, () => app.button('Choose a Model…').click());
  await page.getByText('Conformally the same', { exact: true }).waitFor();
  await page.keyboard.press('1');
  await app.settle();
  expect(checkerEdges(await app.pixels('right'))).toBeGreaterThan(1000);

  // The ring turns onto itself, so only a landmark says which way round: here by a quarter turn.
  await page.keyboard.press('l');
  await app.click('left', 0.5, 0.32);
  await app.click('right', 0.226, 0.5);
  await page.mouse.move(...(await app.spot('left', 0.5, 0.68)));
  const pin = await app.pane('right').locator('.pin.hover').boundingBox();
  const [x, y] = await app.spot('right', 0.774, 0.5);
  expect(Math.hypot(pin.x + pin.width / 2 - x, pin.y + pin.height / 2 - y)).toBeLessThan(25);

  const { text } = await app.download(() => app.button('Export Match…').click());
  const points = text
    .split('\n')
    .filter((line) => line.startsWith('v '))
    .map((line) => line.split(' ').slice(1).map(Number));
  expect(points.length).toBe(512);
  for (const [x, y, z] of points) expect(Math.abs(Math.hypot(Math.hypot(x - 5, y) - 4, z) - 2)).toBeLessThan(0.1);
});

test('undo takes back landmarks on the Match page, and names the edit on a page that does not show it', async () => {
  await app.open('a.obj', objText(ring));
  await app.choose('Tile');
  await app.choose('Match');
  await app.drop('b.obj', objText(ring));
  await app.button('Export Match…').waitFor();
  await page.keyboard.press('1');
  await app.settle();
  const exportMatch = async () => (await app.download(() => app.button('Export Match…').click())).text;
  const press = (keys) => page.keyboard.press(keys).then(() => app.settle());
  const unmarked = await exportMatch();
  await press('l');
  await app.click('left', 0.5, 0.32);
  await app.click('right', 0.226, 0.5);
  const marked = await exportMatch();
  expect(marked).not.toBe(unmarked);

  await press('Control+z');
  expect([await app.button('Remove pair 1').count(), await app.button('Undo').isDisabled()]).toEqual([0, true]);
  await press('Control+z');
  expect(await exportMatch()).toBe(unmarked);
  await press('Control+Shift+z');
  expect(await exportMatch()).toBe(marked);
  await app.button('Remove pair 1').click();
  await press('Control+z');
  await app.button('Remove pair 1').waitFor();

  await app.choose('Library');
  await page.keyboard.press('Control+z');
  await page.getByText(/^Undone: \w+/).waitFor();
  await page.getByText('Edited').waitFor({ state: 'detached' });
});

test('a model that is dropped on the Match page becomes the second', async () => {
  await app.open('first.obj', objText(ring));
  await app.choose('Match');
  await app.drop('thin.obj', objText(torus(32, 16, 4, 1)));
  await page.getByText('Conformally different', { exact: true }).waitFor();
  expect(await page.title()).toMatch(/^first\.obj/);
});

test('a folder is ranked against the model, and mapped with its clusters', async () => {
  const library = join(folder, 'rings');
  mkdirSync(library);
  writeObj(library, 'thin.obj', torus(32, 16, 4, 1));
  writeObj(library, 'same.obj', ring);
  writeObj(library, 'turned.obj', disguise(ring));
  writeObj(library, 'pretzel.obj', pretzel(2, 1));
  await app.open('ring.obj', objText(ring));
  await app.choose('Library');
  await app.pick(library, () => app.button('Choose a Folder…').click());
  await page.getByText('4 models in 3 clusters').waitFor();
  await app.settle();
  await page.getByText('Distance at least').waitFor();
  const ranked = await page.getByRole('list', { name: 'Ranking' }).locator('span').allInnerTexts();
  expect([ranked.slice(0, 2).sort(), ranked[2]]).toEqual([['same.obj', 'turned.obj'], 'thin.obj']);
  expect(await page.locator('.heat-cells rect').count()).toBe(3);
});
