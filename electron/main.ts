import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { app, dialog } from 'electron';
import { defaultPool } from '../workers/jobs/pool/pool.js';
import { defaultDataFolder } from '../workers/studio/data-folder.js';
import { APP_ORIGIN, declareAppScheme, serveAppScheme } from './app-scheme.js';
import { askBeforeClosing } from './closing.js';
import { connectSession } from './connect.js';
import { READY_LINE } from './ready-line.js';
import { createWindow } from './window.js';

const dataFolder = defaultDataFolder();

/** An unpackaged Electron has the script before the arguments. */
function fileArgument(): string | undefined {
  const file = process.argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .at(process.defaultApp ? 1 : 0);
  return file && resolve(file);
}

/** macOS may ask for a file before there is a window, so until then the request is only noted. */
let requested = fileArgument();
let bringUp = (file: string | undefined): void => void (requested = file ?? requested);

async function start(): Promise<void> {
  serveAppScheme();
  const window = createWindow(dataFolder);
  const session = connectSession(window, dataFolder);
  askBeforeClosing(window, session);
  if (requested) void session.open(requested);
  bringUp = (file): void => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    if (file) void session.open(file);
  };
  await window.loadURL(`${APP_ORIGIN}/index.html`);
  console.log(READY_LINE);
}

app.setName('Holoform');
// `setPath` refuses a folder that does not exist.
const browserData = join(dataFolder, 'electron');
mkdirSync(browserData, { recursive: true });
app.setPath('userData', browserData);

// The file travels as data, since Chromium reorders the second instance's command line.
if (app.requestSingleInstanceLock({ file: requested })) {
  app.enableSandbox();
  declareAppScheme();
  app.on('open-file', (event, path) => {
    event.preventDefault();
    bringUp(path);
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    const file = typeof data === 'object' && data !== null && 'file' in data ? data.file : undefined;
    bringUp(typeof file === 'string' ? file : undefined);
  });
  app.on(
    'window-all-closed',
    () =>
      void defaultPool()
        .close()
        .finally(() => app.quit()),
  );
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      console.error(String(error));
      if (app.isPackaged) dialog.showErrorBox('Holoform could not start', String(error));
      app.exit(1);
    });
} else app.quit();
