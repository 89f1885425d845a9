// Works the app in a browser as a user would. The tests, the benchmark and the screenshots all go through this.
import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import type { Browser, BrowserContextOptions, FileChooser, Locator, Page } from 'playwright';
import { serve } from '../../cli/serve/serve.js';

type Side = 'left' | 'right';
type Spot = [x: number, y: number];
type Box = NonNullable<Awaited<ReturnType<Locator['boundingBox']>>>;
export type Colour = [red: number, green: number, blue: number];

export interface Pixels {
  width: number;
  height: number;
  /** Row by row. */
  colours: Colour[];
}

export interface Download {
  name: string;
  bytes: Buffer;
  text: string;
}

export function pixelsOf(png: Uint8Array): Pixels {
  const { width, height, data, channels } = decode(png);
  const colourAt = (at: number): Colour => [data[at], data[at + 1], data[at + 2]];
  return { width, height, colours: Array.from({ length: width * height }, (_, n) => colourAt(channels * n)) };
}

export async function boxOf(element: Locator): Promise<Box> {
  const box = await element.boundingBox();
  if (!box) throw new Error(`${element} is not on view`);
  return box;
}

export class Driver {
  /** Script errors, policy violations and requests that leave the app's own address. */
  faults: string[] = [];

  constructor(
    public page: Page,
    public stop: () => Promise<void>,
  ) {}

  static async start(browser: Browser, dataFolder: string, options: BrowserContextOptions = {}): Promise<Driver> {
    const server = await serve({ port: 0, dataFolder });
    const context = await browser.newContext({
      viewport: { width: 1100, height: 700 },
      reducedMotion: 'reduce',
      ...options,
    });
    context.setDefaultTimeout(90_000);
    const page = await context.newPage();
    const driver = new Driver(page, async () => void (await Promise.all([context.close(), server.close()])));
    page.on('pageerror', (error) => driver.faults.push(error.stack ?? error.message));
    page.on('console', (message) => message.type() === 'error' && driver.faults.push(message.text()));
    page.on(
      'request',
      (request) =>
        request.url().replace('blob:', '').startsWith(new URL(server.url).origin) || driver.faults.push(request.url()),
    );
    page.on('dialog', (dialog) => dialog.accept());
    // Playwright catches file dialogs only some time after it gets its first listener, so one stays for good.
    page.on('filechooser', () => undefined);
    await page.goto(server.url);
    await page.getByText('Drop a model here').waitFor();
    return driver;
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** Until the host has answered all, and its answers are drawn. A change of layout takes a frame to be noticed. */
  async settle(): Promise<void> {
    await this.page.evaluate(`(async () => {
      for (let quiet = 0; quiet < 2; ) {
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, quiet > 0 ? 0 : 15)));
        quiet = document.querySelector('.status-bar').ariaBusy === 'true' ? 0 : quiet + 1;
      }
    })()`);
  }

  async choose(name: string): Promise<void> {
    await this.page.getByRole('radio', { name, exact: true }).click();
    await this.settle();
  }

  async menu(title: string, item: string): Promise<void> {
    await this.button(title).click();
    await this.page.getByRole('menu', { name: title }).getByText(item, { exact: true }).click();
  }

  /** Answers the file dialog that `action` opens. */
  async pick(
    files: Parameters<FileChooser['setFiles']>[0],
    action = () => this.page.keyboard.press('Control+o'),
  ): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), action()]);
    await chooser.setFiles(files);
  }

  async open(name: string, content: string | Uint8Array): Promise<void> {
    await this.pick({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
    await this.page.locator('.status-bar').getByText(name, { exact: true }).waitFor();
    await this.settle();
  }

  async drop(name: string, text: string): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ([fileName, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], fileName));
        return transfer;
      },
      [name, text],
    );
    await this.page.dispatchEvent('.app', 'drop', { dataTransfer });
  }

  async openSample(name: string): Promise<void> {
    await this.button(new RegExp(`^${name} `)).click();
    await this.page.locator('.status-bar').getByText(name, { exact: true }).waitFor();
    await this.settle();
  }

  /** Drops any unsaved work. */
  async close(): Promise<void> {
    await this.menu('File', 'Close Model');
    await this.page.getByText('Drop a model here').or(this.button('Don’t Save')).click();
    await this.page.getByText('Drop a model here').waitFor();
  }

  async download(action: () => Promise<unknown>): Promise<Download> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    const bytes = readFileSync(await download.path());
    await this.dismissNotices();
    return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
  }

  exportObj(): Promise<Download> {
    return this.download(() => this.button('Export OBJ').click());
  }

  async dismissNotices(): Promise<void> {
    await this.settle();
    await this.button('Dismiss').evaluateAll((buttons: HTMLElement[]) => buttons.forEach((button) => button.click()));
  }

  pane(side: Side): Locator {
    return this.page.locator('.pane').nth(side === 'left' ? 0 : 1);
  }

  /** In the page's pixels, from shares of a pane's width and height. */
  async spot(side: Side, x: number, y: number): Promise<Spot> {
    const box = await boxOf(this.pane(side));
    return [box.x + x * box.width, box.y + y * box.height];
  }

  async click(side: Side, x: number, y: number): Promise<void> {
    await this.page.mouse.click(...(await this.spot(side, x, y)));
    await this.settle();
  }

  /** `meanwhile` runs before the button is let go. */
  async drag(from: Spot, to: Spot, meanwhile = async (): Promise<void> => {}): Promise<void> {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 3 });
    await this.settle();
    await meanwhile();
    await this.page.mouse.up();
    await this.settle();
  }

  /** The figure beside a label in the inspector. */
  fact(label: string): Promise<string> {
    return this.page.locator('.facts > div', { hasText: label }).locator('dd').first().innerText();
  }

  /** A pane's pixels, without the page's own labels and marks. */
  async pixels(side: Side): Promise<Pixels> {
    const fade = (opacity: string): Promise<void> =>
      this.page
        .locator('.views > :not(canvas)')
        .evaluateAll((all, value) => all.forEach(({ style }) => (style.opacity = value)), opacity);
    await fade('0');
    const png = await this.page.screenshot({ clip: await boxOf(this.pane(side)) });
    await fade('');
    return pixelsOf(png);
  }
}
