import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as z from 'zod/mini';
import { makePrivateFolder, readJson, writeJson } from './json-file.js';

const FORMAT = 1;

const noteSchema = z.object({
  format: z.literal(FORMAT),
  name: z.string(),
  keptAt: z.iso.datetime(),
  projectPath: z.optional(z.string()),
});

export type Recoverable = z.infer<typeof noteSchema> & { id: string; path: string };

export interface UnsavedWork {
  name: string;
  projectPath?: string;
  /** Writes it as a project. */
  writeTo(path: string): Promise<unknown>;
}

/** Keeps one session's unsaved work on disk, as a project with a note beside it, and lists what other runs left. */
export class Recovery {
  private readonly folder: string;
  private readonly id = randomUUID();
  private readonly onError: (error: unknown) => void;
  private timer: NodeJS.Timeout | undefined;
  private next: (() => Promise<void>) | undefined;
  private done: Promise<void> = Promise.resolve();

  constructor(dataFolder: string, onError: (error: unknown) => void) {
    this.folder = join(dataFolder, 'recovery');
    this.onError = onError;
  }

  /** Newest first. */
  list(): Recoverable[] {
    const ids = this.names()
      .filter((name) => name.endsWith('.json'))
      .map((name) => basename(name, '.json'));
    const found = ids.flatMap((id) => {
      const note = noteSchema.safeParse(readJson(this.pathOf(id, 'json'))).data;
      const path = this.pathOf(id, 'holoform');
      return note && id !== this.id && existsSync(path) ? [{ ...note, id, path }] : [];
    });
    return found.sort((a, b) => b.keptAt.localeCompare(a.keptAt));
  }

  remove(id: string): void {
    for (const extension of ['json', 'holoform'])
      if (existsSync(this.pathOf(id, extension))) rmSync(this.pathOf(id, extension));
  }

  /** Keeps the work after a while, with any later changes. With nothing to keep, removes what was kept. */
  keep(work: UnsavedWork | undefined, delayMs: number): void {
    this.next = async () => {
      if (!work) return this.remove(this.id);
      const { name, projectPath } = work;
      makePrivateFolder(this.folder);
      await work.writeTo(this.pathOf(this.id, 'holoform'));
      writeJson(this.pathOf(this.id, 'json'), { format: FORMAT, name, projectPath, keptAt: new Date().toISOString() });
    };
    if (work) this.timer ??= setTimeout(() => this.flush(), delayMs).unref();
    else void this.flush();
  }

  /** Does now what `keep` was last asked. Resolves to whether that went well. */
  flush(): Promise<boolean> {
    const { next } = this;
    clearTimeout(this.timer);
    this.timer = this.next = undefined;
    const outcome = this.done.then(next).then(
      () => true,
      (error) => (this.onError(error), false),
    );
    this.done = outcome.then(() => undefined);
    return outcome;
  }

  private names(): string[] {
    try {
      return readdirSync(this.folder);
    } catch {
      return [];
    }
  }

  private pathOf(id: string, extension: string): string {
    return join(this.folder, `${id}.${extension}`);
  }
}
