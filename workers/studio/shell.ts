import type { ActionState } from '../protocol/actions.js';

export interface FileDialog {
  title: string;
  /** Extensions have no dot. */
  filters: { name: string; extensions: string[] }[];
  defaultPath?: string;
}

export interface DocumentStatus {
  name: string;
  /** Absent for a sample, or for recovered work. */
  path?: string;
  unsaved: boolean;
}

/**
 * What the session needs from the desktop shell. In a browser there is none: files then arrive by upload and leave by
 * download. A dialog resolves to undefined where the user backs out.
 */
export interface Shell {
  chooseFile(dialog: FileDialog): Promise<string | undefined>;
  chooseFolder(title: string): Promise<string | undefined>;
  /** The dialog itself asks before a file is replaced. */
  chooseSavePath(dialog: FileDialog): Promise<string | undefined>;
  /** For the title bar. Undefined on the opening screen. */
  showDocument(document: DocumentStatus | undefined): void;
  /** Newest first. */
  showRecentFiles(paths: string[]): void;
  showActions(states: ActionState[]): void;
  showTheme(theme: 'system' | 'light' | 'dark'): void;
}
