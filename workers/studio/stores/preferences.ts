import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Theme } from '../../protocol/events.js';
import { readJson, writeJson } from './json-file.js';

const FORMAT = 1;
const MOST_RECENT = 9;

const recentSchema = z.object({
  id: z.uuid(),
  name: z.string(),
  /** Absent for an upload, whose copy the data folder keeps under the id. */
  path: z.optional(z.string()),
});
const schema = z.object({
  format: z.literal(FORMAT),
  theme: z.enum(['system', 'light', 'dark']),
  recent: z.array(recentSchema),
});
const newerSchema = z.object({ format: z.number().check(z.gt(FORMAT)) });

export type RecentFile = z.infer<typeof recentSchema>;
type Stored = z.infer<typeof schema>;

/** The theme and the recent files. A damaged file counts as none. One from a newer version is left as it is. */
export class Preferences {
  private readonly folder: string;
  private stored: Stored = { format: FORMAT, theme: 'system', recent: [] };
  private isNewer = false;

  constructor(dataFolder: string) {
    this.folder = dataFolder;
    this.reload();
  }

  get theme(): Theme {
    return this.stored.theme;
  }

  /** Newest first. */
  get recent(): RecentFile[] {
    return this.stored.recent;
  }

  copyPath(id: string): string {
    return join(this.folder, 'uploads', `${id}.holoform`);
  }

  setTheme(theme: Theme): void {
    this.update(() => ({ theme }));
  }

  remember({ name, path, id = randomUUID() }: Omit<RecentFile, 'id'> & { id?: string }): void {
    const isOther = (file: RecentFile): boolean => file.name !== name || file.path !== path;
    this.update(({ recent }) => ({ recent: [{ id, name, path }, ...recent.filter(isOther)].slice(0, MOST_RECENT) }));
  }

  /** One file, or all. */
  forget(id?: string): void {
    this.update(({ recent }) => ({ recent: recent.filter((file) => id !== undefined && file.id !== id) }));
  }

  private reload(): void {
    const json = readJson(join(this.folder, 'settings.json'));
    this.stored = schema.safeParse(json).data ?? this.stored;
    this.isNewer = newerSchema.safeParse(json).success;
  }

  /** Starts from the file, which another Holoform may have written meanwhile. */
  private update(change: (stored: Stored) => Partial<Stored>): void {
    this.reload();
    const before = this.stored.recent;
    this.stored = { ...this.stored, ...change(this.stored) };
    if (!this.isNewer) writeJson(join(this.folder, 'settings.json'), this.stored);
    for (const { id } of before)
      if (!this.recent.some((file) => file.id === id)) rmSync(this.copyPath(id), { force: true });
  }
}
