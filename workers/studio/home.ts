import { randomUUID } from 'node:crypto';
import { basename, dirname, resolve } from 'node:path';
import { toErrorData } from '../core/errors.js';
import type { Theme } from '../protocol/events.js';
import { extensionOf, OPENABLE_EXTENSIONS, PROJECT_EXTENSION } from '../protocol/files.js';
import type { RequestInput, Source } from '../protocol/requests.js';
import { SAMPLES } from '../protocol/samples.js';
import type { Document, Naming, Surroundings } from './document.js';
import type { Shell } from './shell.js';
import { makePrivateFolder } from './stores/json-file.js';
import { Preferences } from './stores/preferences.js';
import { Recovery } from './stores/recovery.js';
import type { Origin } from './work/loading.js';

/** Unsaved work is kept this long after a change, and a little longer for each megabyte that must be packed. */
const [KEEP_MS, KEEP_MS_PER_MEGABYTE] = [1000, 200];
/** A larger upload is not copied for the list of recent files. */
const MOST_COPIED_BYTES = 32 << 20;

/** Something that the user picked to open. */
export interface Picked extends Naming {
  origin: Origin;
  /** The entry of unsaved work that it is. */
  recovered?: string;
}

export function pickedPath(given: string): Picked {
  const path = resolve(given);
  const name = basename(path);
  return { origin: { path }, name, path, projectPath: extensionOf(name) === PROJECT_EXTENSION ? path : undefined };
}

/** What outlasts a run: the theme, the recent files and unsaved work. The app works on where none of it can be written. */
export class Home {
  private readonly around: Surroundings & { shell?: Shell };
  private readonly preferences: Preferences;
  private readonly recovery: Recovery;
  private hasWarned = false;
  private copying: Promise<unknown> = Promise.resolve();

  constructor(dataFolder: string, around: Surroundings & { shell?: Shell }) {
    this.around = around;
    this.preferences = new Preferences(dataFolder);
    this.recovery = new Recovery(dataFolder, (error) => this.warn(error));
  }

  publish(): void {
    const { page, shell } = this.around;
    const { theme, recent } = this.preferences;
    const when = (time: string): string =>
      new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
    page.publish('home', {
      theme,
      recent: recent.map(({ id, name, path }) => ({
        id,
        name,
        detail: path ? dirname(path) : 'A copy of your upload',
      })),
      recoverable: this.recovery.list().map(({ id, name, keptAt }) => ({ id, name, detail: when(keptAt) })),
    });
    shell?.showTheme(theme);
    shell?.showRecentFiles(recent.flatMap(({ path }) => path ?? []));
  }

  setTheme(theme: Theme): void {
    this.store(() => this.preferences.setTheme(theme));
  }

  remember(path: string): void {
    this.store(() => this.preferences.remember({ name: basename(path), path }));
  }

  clearRecent(): void {
    this.store(() => this.preferences.forget());
  }

  forget({ kind, id }: RequestInput<'forget'>): void {
    if (kind === 'recent') this.store(() => this.preferences.forget(id));
    else if (this.recovery.list().some((entry) => entry.id === id)) this.store(() => this.recovery.remove(id));
  }

  /** Undefined where the user backs out, or the entry is gone. */
  async resolve(source: Source): Promise<Picked | undefined> {
    switch (source.kind) {
      case 'sample':
        return { origin: { sample: source.id }, name: SAMPLES[source.id].name };
      case 'dialog': {
        const filters = [{ name: 'Models and projects', extensions: OPENABLE_EXTENSIONS }];
        const path = await this.around.shell?.chooseFile({ title: 'Open a Model', filters });
        return path === undefined ? undefined : pickedPath(path);
      }
      case 'upload': {
        const { files } = source;
        const main = files.find(({ name }) => OPENABLE_EXTENSIONS.includes(extensionOf(name))) ?? files.at(0);
        const name = basename(main?.name ?? '');
        return main && { origin: { name, bytes: main.bytes, resources: files.filter((file) => file !== main) }, name };
      }
      case 'recent': {
        const file = this.preferences.recent.find(({ id }) => id === source.id);
        if (file?.path) return pickedPath(file.path);
        return file && { origin: { path: this.preferences.copyPath(file.id) }, name: file.name };
      }
      case 'recovery': {
        const entry = this.recovery.list().find(({ id }) => id === source.id);
        return (
          entry && {
            origin: { path: entry.path },
            name: entry.name,
            projectPath: entry.projectPath,
            recovered: entry.id,
          }
        );
      }
    }
  }

  /** A browser tells no path, so an upload gets on the list of recent files as a copy in the data folder. */
  rememberCopy(document: Document): void {
    const [id, { name }] = [randomUUID(), document.naming];
    if (document.subject.file.bytes.length > MOST_COPIED_BYTES) return;
    const write = this.writerOf(document);
    this.copying = this.copying
      .then(async () => {
        makePrivateFolder(dirname(this.preferences.copyPath(id)));
        await write(this.preferences.copyPath(id));
        this.store(() => this.preferences.remember({ id, name }));
      })
      .catch((error) => this.warn(error));
  }

  keepUnsaved(document: Document | undefined): void {
    const work = document?.unsaved ? { ...document.naming, writeTo: this.writerOf(document) } : undefined;
    this.recovery.keep(work, KEEP_MS + (KEEP_MS_PER_MEGABYTE * (document?.subject.file.bytes.length ?? 0)) / 2 ** 20);
  }

  /** Recovered work is let go in its old place only once it is safe in this run's. */
  async adopt(id: string): Promise<void> {
    if (await this.recovery.flush()) this.forget({ kind: 'recovery', id });
  }

  async flush(): Promise<void> {
    await Promise.all([this.recovery.flush(), this.copying]);
  }

  private writerOf({ subject, project }: Document): (path: string) => Promise<unknown> {
    return (path) =>
      this.around.lanes.run('write', { model: subject, content: project, to: { path, download: false } });
  }

  private store(change: () => void): void {
    try {
      change();
    } catch (error) {
      this.warn(error);
    }
    this.publish();
  }

  private warn(error: unknown): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const { message } = toErrorData(error);
    this.around.page.notify({ tone: 'warning', title: 'Settings and unsaved work cannot be kept', message });
  }
}
