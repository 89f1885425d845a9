import { BrowserWindow, nativeTheme } from 'electron';
import { builtFile } from '../workers/jobs/built-file.js';
import { loadWindowState, saveWindowState } from './window-state.js';

/** The one window, hidden until its page has drawn. */
export function createWindow(dataFolder: string): BrowserWindow {
  const { bounds, maximized } = loadWindowState(dataFolder);
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 1100,
    minHeight: 700,
    title: 'Holoform',
    icon: builtFile('icon.png'),
    show: false,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d21' : '#f4f5f7',
    webPreferences: {
      preload: builtFile('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => {
    if (maximized) window.maximize();
    window.show();
  });
  window.on('close', () => saveWindowState(dataFolder, window));
  window.on('page-title-updated', (event) => event.preventDefault());

  const page = window.webContents;
  page.on('will-navigate', (event) => event.preventDefault());
  page.on('will-attach-webview', (event) => event.preventDefault());
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  return window;
}
