import { Menu, type MenuItemConstructorOptions } from 'electron';
import { actionOf, MENUS, type ActionId, type ActionState } from '../workers/protocol/actions.js';

export interface MenuState {
  actions: ActionState[];
  recentFiles: string[];
}

export interface MenuHandlers {
  runAction(id: ActionId): void;
  open(path: string): void;
  clearRecentFiles(): void;
}

type Item = MenuItemConstructorOptions;

const SEPARATOR: Item = { type: 'separator' };
const onMac = process.platform === 'darwin';

function actionItem(id: ActionId, state: MenuState, handlers: MenuHandlers): Item {
  const { label, shortcut } = actionOf(id);
  const { enabled = false, checked } = state.actions.find((action) => action.id === id) ?? {};
  return {
    id,
    label,
    enabled,
    ...(checked === undefined ? {} : { type: 'checkbox', checked }),
    // The page handles the keys. macOS registers every accelerator, and a bare letter would be lost to text fields.
    accelerator: onMac && !shortcut?.startsWith('CmdOrCtrl') ? undefined : shortcut,
    registerAccelerator: false,
    click: () => handlers.runAction(id),
  };
}

function recentItem({ recentFiles }: MenuState, handlers: MenuHandlers): Item {
  // A single & would mark the next letter as a mnemonic.
  const files = recentFiles.map((path): Item => ({
    label: path.replaceAll('&', '&&'),
    click: () => handlers.open(path),
  }));
  return {
    label: 'Open Recent',
    enabled: files.length > 0,
    submenu: [...files, SEPARATOR, { label: 'Clear the List', click: () => handlers.clearRecentFiles() }],
  };
}

const PLATFORM_ITEMS: Record<string, Item[]> = {
  File: [{ role: onMac ? 'close' : 'quit' }],
  Edit: [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, ...(onMac ? [{ role: 'selectAll' } as const] : [])],
  View: [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
  Help: onMac ? [] : [{ role: 'about' }],
};

export function showMenu(state: MenuState, handlers: MenuHandlers): void {
  const menus = MENUS.map(({ label, groups }): Item => {
    const items = groups.map((group) => group.map((id) => actionItem(id, state, handlers)));
    if (label === 'File') items[0].splice(1, 0, recentItem(state, handlers));
    if (PLATFORM_ITEMS[label]?.length) items.push(PLATFORM_ITEMS[label]);
    return { label, submenu: items.flatMap((group) => [SEPARATOR, ...group]).slice(1) };
  });
  if (onMac) {
    menus.unshift({ role: 'appMenu' });
    menus.splice(-1, 0, { role: 'windowMenu' });
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(menus));
}
