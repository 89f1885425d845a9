// The app in Chromium: how long the page's script stalls while a large mesh opens, and how fast a mix follows a drag.
import { basename, join } from 'node:path';
import { launchBrowser } from '../e2e/browser.js';
import { boxOf, Driver } from '../e2e/driver.js';
import { torus } from '../support/shapes.js';
import { titleOf, writeMesh, type Mesh } from './meshes.js';
import { markdownTable } from './tables.js';

const MIXED_TRIANGLES = 100_000;
const DRAG_STEPS = 9;
const REMIX_TARGET_MS = 50;
/** Chromium reports no frame that is shorter. */
const LONG_FRAME_MS = 50;

/** Scripts alone are timed: the browser here draws without a graphics card, which takes seconds at this size. */
const PROBES = `{
  window.probes = { longestScript: 0, movedAt: 0, drawnAt: 0 };
  new PerformanceObserver((frames) => {
    for (const { scripts } of frames.getEntries())
      for (const { duration } of scripts) probes.longestScript = Math.max(probes.longestScript, duration);
  }).observe({ type: 'long-animation-frame' });
  addEventListener('pointermove', () => (probes.movedAt = performance.now()), true);
  const { drawArrays } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.drawArrays = function (...args) {
    drawArrays.apply(this, args);
    probes.drawnAt = performance.now();
  };
}`;

const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

async function opening(app: Driver, path: string): Promise<string[][]> {
  const start = performance.now();
  await app.pick(path);
  await app.page.locator('.status-bar').getByText(basename(path)).waitFor();
  const shown = performance.now() - start;
  await app.page.getByRole('region', { name: 'Quality' }).waitFor();
  const mapped = performance.now() - start;
  await app.settle();
  const stall = await app.page.evaluate<number>('probes.longestScript');
  return [
    ['Until the mesh shows', seconds(shown)],
    ['Until its atlas shows', seconds(mapped)],
    ['Longest stall of the page’s script', `${stall < LONG_FRAME_MS ? `under ${LONG_FRAME_MS}` : stall.toFixed(0)} ms`],
  ];
}

async function remixing(app: Driver, path: string): Promise<string[][]> {
  await opening(app, path);
  await app.choose('Global');
  const { x, y, width } = await boxOf(app.page.getByRole('slider', { name: 'Form 1', exact: true }));
  const moveTo = async (angle: number): Promise<void> => {
    await app.page.mouse.move(x + width * (0.5 + 0.3 * Math.cos(angle)), y + width * (0.5 + 0.3 * Math.sin(angle)));
    await app.settle();
  };
  await moveTo(0);
  await app.page.mouse.down();
  await app.settle();
  const times: number[] = [];
  for (let step = 1; step <= DRAG_STEPS; step++) {
    await moveTo(step / 2);
    times.push(await app.page.evaluate<number>('probes.drawnAt - probes.movedAt'));
  }
  if (times.some((time) => time <= 0)) throw new Error('The texture did not follow the drag.');
  const median = times.sort((a, b) => a - b)[DRAG_STEPS >> 1];
  const verdict = `${REMIX_TARGET_MS} ms${median > REMIX_TARGET_MS ? ', missed' : ''}`;
  return [
    [
      `Remix, from the pointer’s move to the last draw call, median of ${DRAG_STEPS}`,
      `${median.toFixed(0)} ms`,
      verdict,
    ],
  ];
}

/** Subdividing would miss the sizes by up to a factor of two, and a torus comes in any size. */
function ring(triangles: number): Mesh {
  const around = Math.round(Math.sqrt(triangles / 4));
  return { name: 'a torus', ...torus(Math.ceil(triangles / 2 / around), around) };
}

/** Prints two tables. */
export async function benchStudio(folder: string, triangles: number, timeoutSeconds: number): Promise<void> {
  const browser = await launchBrowser();
  const path = join(folder, 'studio.obj');
  try {
    for (const [mesh, measure] of [
      [ring(Math.max(triangles, MIXED_TRIANGLES)), opening],
      [ring(MIXED_TRIANGLES), remixing],
    ] as const) {
      writeMesh(path, mesh);
      const app = await Driver.start(browser, join(folder, 'data'));
      try {
        app.page.setDefaultTimeout(1000 * timeoutSeconds);
        await app.page.evaluate(PROBES);
        const table = markdownTable(['Work', 'Time', 'Target'], await measure(app, path));
        console.log(`### The app on ${titleOf(mesh)}\n\n${table}\n`);
      } finally {
        await app.stop();
      }
    }
  } finally {
    await browser.close();
  }
}
