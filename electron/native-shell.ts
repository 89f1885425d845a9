import { dialog, nativeTheme, type BrowserWindow } from 'electron';
import type { Shell } from '../workers/studio/shell.js';
import { showMenu, type MenuHandlers, type MenuState } from './menu.js';

/** The session's dialogs, title and menu, by the operating system's own means. */
export function nativeShell(window: BrowserWindow, handlers: MenuHandlers): Shell {
  let menu: MenuState = { actions: [], recentFiles: [] };
  showMenu(menu, handlers);

  function updateMenu(change: Partial<MenuState>): void {
    const updated = { ...menu, ...change };
    // Rebuilding closes a menu that is open, so it is done only on a change.
    if (JSON.stringify(updated) !== JSON.stringify(menu)) showMenu(updated, handlers);
    menu = updated;
  }

  return {
    chooseFile: async (options) =>
      (await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] })).filePaths[0],
    chooseFolder: async (title) =>
      (await dialog.showOpenDialog(window, { title, properties: ['openDirectory'] })).filePaths[0],
    chooseSavePath: async (options) => {
      const answer = await dialog.showSaveDialog(window, {
        ...options,
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return answer.canceled ? undefined : answer.filePath;
    },
    showDocument: (document) => {
      if (window.isDestroyed()) return;
      window.setTitle(document ? `${document.name}${document.unsaved ? ' •' : ''} — Holoform` : 'Holoform');
      if (process.platform !== 'darwin') return;
      window.setRepresentedFilename(document?.path ?? '');
      window.setDocumentEdited(document?.unsaved ?? false);
    },
    showRecentFiles: (recentFiles) => updateMenu({ recentFiles }),
    showActions: (actions) => updateMenu({ actions }),
    showTheme: (theme) => void (nativeTheme.themeSource = theme),
  };
}
