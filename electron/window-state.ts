import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { screen, type BrowserWindow, type Rectangle } from 'electron';
import * as z from 'zod/mini';
import { writeFileAtomically } from '../workers/io/atomic-file.js';

const FILE_NAME = 'window.json';

const storedState = z.object({
  format: z.literal(1),
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }),
  maximized: z.boolean(),
});

export interface WindowState {
  bounds: Partial<Rectangle>;
  maximized: boolean;
}

/** A missing or damaged file costs only the window's size, so it is passed over. */
export function loadWindowState(dataFolder: string): WindowState {
  try {
    const { bounds, maximized } = storedState.parse(JSON.parse(readFileSync(join(dataFolder, FILE_NAME), 'utf8')));
    // The display that the window was on may be gone.
    const area = screen.getDisplayMatching(bounds).workArea;
    const width = Math.min(bounds.width, area.width);
    const height = Math.min(bounds.height, area.height);
    const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
    const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
    return { bounds: { x, y, width, height }, maximized };
  } catch {
    return { bounds: { width: 1440, height: 900 }, maximized: false };
  }
}

export function saveWindowState(dataFolder: string, window: BrowserWindow): void {
  const state = { format: 1, bounds: window.getNormalBounds(), maximized: window.isMaximized() };
  try {
    mkdirSync(dataFolder, { recursive: true });
    writeFileAtomically(join(dataFolder, FILE_NAME), [new TextEncoder().encode(JSON.stringify(state))]);
  } catch (error) {
    console.error(`The window's size could not be stored: ${String(error)}`);
  }
}
