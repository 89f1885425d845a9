import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { READY_LINE } from '../electron/ready-line.js';
import { builtFile } from '../workers/jobs/built-file.js';

const DOWNLOAD_DEADLINE_MS = 180_000;

/** Either the window ran and ended with this status, or this is why there is no window. */
export type DesktopRun = { status: number } | { unavailable: string };

interface Exit {
  status: number | null;
  output: string;
}

function runToEnd(command: string, args: string[], limits: { signal?: AbortSignal; timeout?: number }): Promise<Exit> {
  // Editors built on Electron leave this set in their terminals, and it turns Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  return new Promise((done) => {
    const child = spawn(command, args, { ...limits, env, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    const keepStart = (data: Buffer): void => {
      if (output.length < 1 << 20) output += data.toString();
    };
    child.stdout.on('data', keepStart);
    child.stderr.on('data', keepStart);
    child.on('error', (error) => done({ status: null, output: error.message }));
    child.on('close', (status) => done({ status, output }));
  });
}

/** Importing the package would start a download that blocks, so only its folder is looked up. */
function electronFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

export function binaryIn(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  const binary = existsSync(pointer) && join(folder, 'dist', readFileSync(pointer, 'utf8').trim());
  return binary && existsSync(binary) ? binary : undefined;
}

async function downloadBinary(folder: string, signal?: AbortSignal): Promise<string | undefined> {
  const notice = setTimeout(() => console.error('Fetching Electron for the first run…'), 3000);
  await runToEnd(process.execPath, [join(folder, 'install.js')], { signal, timeout: DOWNLOAD_DEADLINE_MS });
  clearTimeout(notice);
  return binaryIn(folder);
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Opens the Electron window and waits until it closes. */
export async function runDesktop(
  file: string | undefined,
  { signal, folder = electronFolder() }: { signal?: AbortSignal; folder?: string },
): Promise<DesktopRun> {
  if (!hasDisplay()) return { unavailable: 'There is no display for the Electron window' };
  if (!folder) return { unavailable: 'Electron is not installed' };
  const binary = binaryIn(folder) ?? (await downloadBinary(folder, signal));
  if (signal?.aborted) return { status: 0 };
  if (!binary) return { unavailable: 'Electron could not be downloaded' };

  const { status, output } = await runToEnd(binary, [builtFile('shell.cjs'), ...(file ? [resolve(file)] : [])], {
    signal,
  });
  if (status === 0 || signal?.aborted) return { status: 0 };
  if (output.includes(READY_LINE)) return { status: 1 };
  if (/sandbox/i.test(output)) return { unavailable: 'Electron could not start its sandbox on this system' };
  return { unavailable: `Electron could not start (${output.trim().split('\n')[0] || `status ${status}`})` };
}

/** Best effort: the address is printed as well. */
export function openInBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
