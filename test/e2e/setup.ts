import { afterAll, afterEach, expect } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { launchBrowser } from './browser.js';
import { Driver } from './driver.js';

/** One window for a file's tests. A script error, or a request to the network, fails the test that causes it. */
export async function openApp() {
  const folder = scratchFolder();
  const browser = await launchBrowser();
  const app = await Driver.start(browser, folder, {
    colorScheme: 'dark',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  afterEach(async ({ task }) => {
    // What a failed test left in hand must not fail the next one too.
    if (task.result?.state === 'fail') await app.page.mouse.up().then(() => app.page.reload());
    await app.dismissNotices();
    await app.close();
    expect(app.faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await app.stop();
    await browser.close();
  });
  return { app, page: app.page, folder };
}

const brightness = ([red, green, blue]) => (red + green + blue) / 3;
const isSeam = ([red, green, blue]) => red > green + 30 && Math.abs(green - blue) < 15;
const saturation = (colour) => Math.max(...colour) - Math.min(...colour);

export const countPixels = ({ colours }, test) => colours.filter(test).length;

/** How often a row passes between the checker's pale and its tinted squares. Plain clay has none. */
export function checkerEdges({ colours }) {
  let [edges, last] = [0, undefined];
  for (const colour of colours) {
    if (isSeam(colour)) continue;
    const square =
      saturation(colour) > 70 ? 'tinted' : brightness(colour) > 150 && saturation(colour) < 35 ? 'pale' : undefined;
    if (square && last && square !== last) edges++;
    last = brightness(colour) < 60 ? undefined : (square ?? last);
  }
  return edges;
}

export const changedPixels = (a, b) =>
  a.colours.filter((colour, n) => colour.some((value, k) => Math.abs(value - b.colours[n][k]) > 24)).length;

export const uvLines = (text) => text.split('\n').filter((line) => line.startsWith('vt '));
