import { dialog, type BrowserWindow } from 'electron';
import type { Session } from '../workers/studio/session.js';

const [SAVE, DISCARD, STAY] = [0, 1, 2];

async function mayClose(window: BrowserWindow, session: Session): Promise<boolean> {
  if (!session.hasUnsavedWork()) return true;
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'Save your changes before closing?',
    detail: 'Seams, settings and moved islands that are not saved in a project will be lost.',
    buttons: ['Save', "Don't Save", 'Cancel'],
    defaultId: SAVE,
    cancelId: STAY,
    noLink: true,
  });
  return response === SAVE ? session.save() : response === DISCARD;
}

/** `close` cannot wait for an answer, so it is always refused, and the window is destroyed once the session has ended. */
export function askBeforeClosing(window: BrowserWindow, session: Session): void {
  let asking = false;
  window.on('close', async (event) => {
    event.preventDefault();
    if (asking) return;
    asking = true;
    if (await mayClose(window, session)) await session.dispose({ discard: true }).finally(() => window.destroy());
    else asking = false;
  });
}
