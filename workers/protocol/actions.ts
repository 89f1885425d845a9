/** All that a user can ask for by menu or key. The page's menus and the native ones are both built from this. */
export const ACTIONS = {
  open: { label: 'Open…', shortcut: 'CmdOrCtrl+O' },
  close: { label: 'Close Model' },
  save: { label: 'Save Project', shortcut: 'CmdOrCtrl+S' },
  'save-as': { label: 'Save Project As…', shortcut: 'CmdOrCtrl+Shift+S' },
  'export-obj': { label: 'Export OBJ…', shortcut: 'CmdOrCtrl+E' },
  'export-glb': { label: 'Export GLB…', shortcut: 'CmdOrCtrl+Shift+E' },
  'export-png': { label: 'Export Layout as PNG…' },
  'export-svg': { label: 'Export Layout as SVG…' },
  'export-report': { label: 'Export Report…' },
  screenshot: { label: 'Save Screenshot…' },

  undo: { label: 'Undo', shortcut: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', shortcut: 'CmdOrCtrl+Shift+Z' },
  'select-all': { label: 'Select All Islands', shortcut: 'A' },
  repack: { label: 'Repack Islands', shortcut: 'Shift+P' },
  cancel: { label: 'Cancel Work', shortcut: 'Escape' },

  'tool-look': { label: 'Look Around', shortcut: 'V' },
  'tool-seam': { label: 'Draw Seams', shortcut: 'K' },
  'tool-erase': { label: 'Erase Seams', shortcut: 'E' },
  'tool-islands': { label: 'Arrange Islands', shortcut: 'I' },
  'tool-puncture': { label: 'Punctures', shortcut: 'P' },
  'tool-zero': { label: 'Drag Zeros', shortcut: 'Z' },
  'tool-curve': { label: 'Draw a Curve', shortcut: 'C' },
  'tool-landmark': { label: 'Landmarks', shortcut: 'L' },

  'show-unwrap': { label: 'Unwrap', shortcut: 'Shift+1' },
  'show-stages': { label: 'Stages', shortcut: 'Shift+2' },
  'show-report': { label: 'Report', shortcut: 'Shift+3' },
  'show-match': { label: 'Match', shortcut: 'Shift+4' },
  'show-library': { label: 'Library', shortcut: 'Shift+5' },
  frame: { label: 'Frame All', shortcut: 'F' },
  'view-front': { label: 'From the Front', shortcut: '1' },
  'view-side': { label: 'From the Right', shortcut: '3' },
  'view-top': { label: 'From the Top', shortcut: '7' },
  'z-up': { label: 'Z Is Up' },
  wireframe: { label: 'Wireframe', shortcut: 'W' },
  'next-pattern': { label: 'Next Pattern', shortcut: 'T' },
  'theme-system': { label: 'System Theme' },
  'theme-light': { label: 'Light Theme' },
  'theme-dark': { label: 'Dark Theme' },

  shortcuts: { label: 'Keyboard and Mouse', shortcut: 'F1' },
} satisfies Record<string, Action>;

export interface Action {
  label: string;
  /** In Electron's accelerator syntax. The page handles the key itself, so a native menu only shows it. */
  shortcut?: string;
}

export type ActionId = keyof typeof ACTIONS;

export const isActionId = (name: unknown): name is ActionId => typeof name === 'string' && Object.hasOwn(ACTIONS, name);

export function actionOf(id: ActionId): Action {
  return ACTIONS[id];
}

export interface Menu {
  label: 'File' | 'Edit' | 'Tools' | 'View' | 'Help';
  /** A separator stands between two groups. */
  groups: ActionId[][];
}

export const MENUS: Menu[] = [
  {
    label: 'File',
    groups: [
      ['open', 'close'],
      ['save', 'save-as'],
      ['export-obj', 'export-glb', 'export-png', 'export-svg', 'export-report', 'screenshot'],
    ],
  },
  { label: 'Edit', groups: [['undo', 'redo'], ['select-all', 'repack'], ['cancel']] },
  {
    label: 'Tools',
    groups: [
      ['tool-look'],
      ['tool-seam', 'tool-erase', 'tool-islands'],
      ['tool-puncture', 'tool-zero'],
      ['tool-curve', 'tool-landmark'],
    ],
  },
  {
    label: 'View',
    groups: [
      ['show-unwrap', 'show-stages', 'show-report', 'show-match', 'show-library'],
      ['frame', 'view-front', 'view-side', 'view-top', 'z-up'],
      ['wireframe', 'next-pattern'],
      ['theme-system', 'theme-light', 'theme-dark'],
    ],
  },
  { label: 'Help', groups: [['shortcuts']] },
];

/** An action is a tick box where `checked` is present. */
export interface ActionState {
  id: ActionId;
  enabled: boolean;
  checked?: boolean;
}
