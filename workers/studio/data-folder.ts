import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where settings and recovery files are kept: the same place for the desktop app and for `serve`. */
export function defaultDataFolder(): string {
  const { HOLOFORM_DATA, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (HOLOFORM_DATA) return resolve(HOLOFORM_DATA);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Holoform');
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Holoform');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Holoform');
}
