import { dialog, ipcMain, type BrowserWindow, type IpcMainEvent } from 'electron';
import { Session } from '../workers/studio/session.js';
import { APP_ORIGIN } from './app-scheme.js';
import { DROP_CHANNEL, FRAME_CHANNEL } from './channels.js';
import { nativeShell } from './native-shell.js';

/** Starts a session and joins it to the window's page, and to nothing else. */
export function connectSession(window: BrowserWindow, dataFolder: string): Session {
  const page = window.webContents;
  const session: Session = new Session({
    dataFolder,
    send: (frame) => {
      if (!page.isDestroyed()) page.send(FRAME_CHANNEL, frame);
    },
    shell: nativeShell(window, {
      runAction: (id) => session.runAction(id),
      open: (path) => void session.open(path),
      clearRecentFiles: () => session.clearRecentFiles(),
    }),
  });

  const fromPage = ({ sender, senderFrame }: IpcMainEvent): boolean =>
    sender === page && senderFrame?.parent === null && senderFrame.origin === APP_ORIGIN;
  ipcMain.on(FRAME_CHANNEL, (event, frame: unknown) => {
    if (fromPage(event)) session.receive(frame);
  });
  ipcMain.on(DROP_CHANNEL, (event, path: unknown, asPartner: unknown) => {
    if (fromPage(event) && typeof path === 'string') void (asPartner ? session.openPartner(path) : session.open(path));
  });

  // The work lives in the session, so a page that crashed only has to be drawn again.
  page.on('render-process-gone', async (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    const { response } = await dialog.showMessageBox(window, {
      type: 'error',
      message: `The window stopped (${reason}).`,
      detail: 'Your work is still open.',
      buttons: ['Reload the Window', 'Close'],
      cancelId: 1,
    });
    if (response === 0) page.reload();
    else window.close();
  });
  return session;
}
