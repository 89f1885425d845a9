import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { HoloformError } from '../core/errors.js';
import { EXPORTS, extensionOf, PROJECT_EXTENSION, type ExportKind } from '../protocol/files.js';
import type { Document, Surroundings } from './document.js';
import type { Work } from './lanes.js';
import type { MadeMap } from './map-cache.js';
import type { Pairing } from './pairing.js';
import type { Shell } from './shell.js';
import type { Studies } from './studies.js';
import type { Content, Destination } from './work/writing.js';

interface Parts {
  document: Document;
  studies: Studies;
  pairing: Pairing;
}

/** All that leaves the app: through a dialog to a file on the desktop, and as a download in a browser. */
export class Outputs {
  private readonly parts: Parts;
  private readonly around: Surroundings & { shell?: Shell };
  private lastFolder: string | undefined;

  constructor(parts: Parts, around: Surroundings & { shell?: Shell }) {
    this.parts = parts;
    this.around = around;
  }

  /** Undefined where the user backs out, or it fails. */
  async save(askWhere: boolean): Promise<Destination | undefined> {
    const { document } = this.parts;
    const known = askWhere ? undefined : document.naming.projectPath;
    const to = known ? { path: known, download: false } : await this.choose('Project', `.${PROJECT_EXTENSION}`);
    if (!to) return undefined;
    await document.finishedMap();
    const { project } = document;
    if (!(await this.write(to, 'Saved', async () => project))) return undefined;
    const { path } = to;
    document.naming = { name: basename(path), ...(!to.download && { path, projectPath: path }) };
    document.markSaved(project.recipe);
    return to;
  }

  async export(kind: ExportKind): Promise<void> {
    const to = await this.choose(EXPORTS[kind].title, EXPORTS[kind].ending);
    if (to) await this.write(to, 'Exported', (work) => this.contentOf(kind, work));
  }

  async saveScreenshot(bytes: Uint8Array): Promise<void> {
    const to = await this.choose('Screenshot', '-screenshot.png');
    if (to) await this.write(to, 'Saved', async () => ({ kind: 'bytes', bytes }));
  }

  private async choose(title: string, ending: string): Promise<Destination | undefined> {
    const { name, path } = this.parts.document.naming;
    const suggestion = basename(name, extname(name)) + ending;
    const { shell } = this.around;
    if (!shell) return { path: suggestion, download: true };
    const extension = extensionOf(ending);
    const defaultPath = join(this.lastFolder ?? dirname(path ?? ''), suggestion);
    const chosen = await shell.chooseSavePath({
      title,
      defaultPath,
      filters: [{ name: title, extensions: [extension] }],
    });
    if (chosen === undefined) return undefined;
    this.lastFolder = dirname(chosen);
    if (extensionOf(chosen) === extension) return { path: chosen, download: false };
    // Linux's dialog adds no extension, and so has not asked about replacing the name that has one.
    const completed = `${chosen}.${extension}`;
    return existsSync(completed) ? this.choose(title, ending) : { path: completed, download: false };
  }

  private async write(to: Destination, verb: string, prepare: (work: Work) => Promise<Content>): Promise<boolean> {
    const { lanes, page } = this.around;
    const name = basename(to.path);
    const written = await lanes.queue(
      'write',
      async (work) => {
        const content = await prepare(work);
        return {
          downloads: await work.run('write', { model: this.parts.document.subject, content, to }),
          warnings: work.warnings,
        };
      },
      { failure: `Could not write ${name}` },
    );
    if (!written) return false;
    for (const file of written.downloads) page.send({ type: 'download', ...file });
    const message = written.warnings.join(' ');
    page.notify({ tone: message ? 'warning' : 'done', title: `${verb} ${name}`, message });
    return true;
  }

  private async map(): Promise<MadeMap> {
    const map = await this.parts.document.finishedMap();
    if (!map)
      throw new HoloformError(
        'unsupported',
        'There is no map for the present settings. Choose Try Again, or undo the last change.',
      );
    return map;
  }

  /** A mesh that takes the map's UVs takes its warnings too. */
  private async uvs(warnings: string[]): Promise<Float64Array> {
    const { draft, view } = await this.map();
    warnings.push(...view.warnings);
    return draft.layout.cornerUvs;
  }

  private async contentOf(kind: ExportKind, { run, warnings }: Work): Promise<Content> {
    const { document, studies, pairing } = this.parts;
    const { method = 'direct', tolerance } = studies.analysis ?? {};
    switch (kind) {
      case 'obj':
      case 'glb':
      case 'repaired':
        return { kind: 'mesh', change: { cornerUvs: await this.uvs(warnings) }, repaired: kind === 'repaired' };
      case 'png':
      case 'svg':
        return {
          kind: 'picture',
          cornerUvs: (await this.map()).draft.layout.cornerUvs,
          size: document.recipe.settings.textureSize,
        };
      case 'report': {
        const map = await document.finishedMap();
        const { report } =
          studies.analysis ?? (await document.withStructure((input) => run('analyzeSubject', { ...input, method })));
        return {
          kind: 'report',
          analysis: report,
          map: map && { kind: map.view.layout, layout: map.draft.layout, quality: map.view.quality },
        };
      }
      case 'forms':
        return { kind: 'forms', settings: { method, tolerance } };
      case 'sphere': {
        const positions =
          studies.spherePositions ??
          (await run('mapToSphere', { subject: document.subject, method: 'direct' })).positions;
        return { kind: 'mesh', change: { positions } };
      }
      case 'match':
        if (!pairing.match) throw new HoloformError('unsupported', 'There is no match yet. Pick a second model first.');
        return {
          kind: 'mesh',
          change: { positions: pairing.match.forward.positions, cornerUvs: await this.uvs(warnings) },
        };
    }
  }
}
