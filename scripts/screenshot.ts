// Makes the pictures of the README and the guide, and the samples' thumbnails, by working the built app.
// `npm run screenshot -- studio thumbnails` makes only the named ones.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BrowserContextOptions } from 'playwright';
import { sampleObj } from '../assets/samples/sample-obj.js';
import { launchBrowser } from '../test/e2e/browser.js';
import { Driver } from '../test/e2e/driver.js';
import { SAMPLE_IDS, SAMPLES } from '../workers/protocol/samples.js';

const IMAGES = 'docs/images';
const THUMBNAIL = { x: 0, y: 0, width: 360, height: 360 };
/** The surface alone, on nothing, at the window's top left. */
const THUMBNAIL_STYLE = `
  body, .scene { background: none !important }
  .app * { visibility: hidden }
  .scene { visibility: visible !important }
  .views { position: fixed; inset: 0; width: 721px; height: 360px }`;

interface Picture extends BrowserContextOptions {
  take(app: Driver): Promise<unknown>;
}

const GUIDE = { viewport: { width: 1280, height: 720 } };

const forGuide = (app: Driver, name: string): Promise<unknown> =>
  app.page.screenshot({ path: join(IMAGES, `${name}.webp`), quality: 85 });

async function pointAt(app: Driver, x: number, y: number): Promise<void> {
  await app.page.mouse.move(...(await app.spot('left', x, y)));
  await app.settle();
}

const PICTURES: Record<string, Picture> = {
  studio: {
    viewport: { width: 1440, height: 720 },
    colorScheme: 'dark',
    async take(app) {
      await app.openSample('Elephant');
      await pointAt(app, 0.3, 0.52);
      await app.page.screenshot({ path: join(IMAGES, 'studio.png') });
    },
  },
  seams: {
    ...GUIDE,
    colorScheme: 'light',
    async take(app) {
      await app.openSample('Amphora');
      await app.choose('Area distortion');
      await app.button('Draw Seams').click();
      await app.click('left', 0.5, 0.36);
      await app.click('left', 0.47, 0.55);
      await pointAt(app, 0.5, 0.7);
      await forGuide(app, 'seams');
    },
  },
  mixing: {
    ...GUIDE,
    colorScheme: 'dark',
    async take(app) {
      await app.openSample('Pretzel');
      await app.choose('Global');
      await pointAt(app, 0.5, 0.1);
      await forGuide(app, 'mixing');
    },
  },
  match: {
    ...GUIDE,
    colorScheme: 'light',
    async take(app) {
      await app.openSample('Elephant');
      await app.choose('Match');
      await app.button(/^Calf /).click();
      await app.settle();
      await app.button('Add').click();
      await app.click('left', 0.892, 0.333);
      await app.click('right', 0.88, 0.64);
      await app.button('Remove pair 1').waitFor();
      await pointAt(app, 0.62, 0.44);
      await forGuide(app, 'match');
    },
  },
  thumbnails: {
    bypassCSP: true,
    async take(app) {
      await app.openSample('Scallop');
      await app.button('Overlays').click();
      for (const name of ['Seams', 'Boundaries', 'Zeros']) await app.page.getByRole('switch', { name }).click();
      await app.page.keyboard.press('Escape');
      await app.page.getByRole('slider', { name: 'Size' }).fill('0.25');
      for (const id of SAMPLE_IDS) {
        await app.open(`${SAMPLES[id].name}.obj`, sampleObj(id));
        if (SAMPLES[id].genus > 0) await app.choose('Global');
        const style = await app.page.addStyleTag({ content: THUMBNAIL_STYLE });
        await app.settle();
        await app.page.screenshot({
          path: `assets/thumbnails/${id}.webp`,
          clip: THUMBNAIL,
          omitBackground: true,
          quality: 88,
        });
        await style.evaluate((element) => element.parentNode?.removeChild(element));
        await app.close();
      }
    },
  },
};

const asked = process.argv.slice(2);
const browser = await launchBrowser();
mkdirSync(IMAGES, { recursive: true });
for (const name of asked.length > 0 ? asked : Object.keys(PICTURES)) {
  const { take, ...options } = PICTURES[name];
  const dataFolder = mkdtempSync(join(tmpdir(), 'holoform-'));
  const app = await Driver.start(browser, dataFolder, options);
  await take(app);
  await app.stop();
  rmSync(dataFolder, { recursive: true });
}
await browser.close();
