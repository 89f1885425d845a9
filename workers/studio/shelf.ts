import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { NamedSignature } from '../analysis/library/ranking.js';
import type { Resource } from '../io/mesh-file.js';
import { indexFolder } from '../jobs/library.js';
import type { LibrarySource } from '../protocol/requests.js';
import { SAMPLE_IDS } from '../protocol/samples.js';
import type { LibraryView } from '../protocol/views.js';
import type { Surroundings } from './document.js';
import type { Work } from './lanes.js';
import type { Shell } from './shell.js';
import { makePrivateFolder } from './stores/json-file.js';
import type { Subject } from './work/loading.js';

interface Indexed {
  entries: NamedSignature[];
  view: LibraryView;
}

/** An upload's name comes from the page, so no part of it may lead out of the folder. */
function partsOf(name: string): string[] {
  return name.split('/').map((part) => part.replace(/^\.*$|[\\:\0]/g, '_'));
}

async function index(name: string, folder: string, libraryPath: string, { run, options }: Work): Promise<Indexed> {
  await indexFolder(folder, libraryPath, options);
  const { entries, failures, map } = await run('mapLibrary', libraryPath);
  return { entries, view: { name, map, failures } };
}

/** A browser names each file from the chosen folder down, and that folder's name becomes the library's. */
async function indexFiles(files: Resource[], work: Work): Promise<Indexed> {
  const scratch = await mkdtemp(join(tmpdir(), 'holoform-'));
  const folder = join(scratch, 'models');
  try {
    await mkdir(folder);
    for (const { name, bytes } of files) {
      const path = join(folder, ...partsOf(name).slice(name.includes('/') ? 1 : 0));
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, bytes);
    }
    return await index(files.at(0)?.name.split('/')[0] ?? '', folder, join(scratch, 'library.json'), work);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** The library of models that the open one is ranked against. It stays while models come and go. */
export class Shelf {
  private readonly dataFolder: string;
  private readonly around: Surroundings & { shell?: Shell };
  private indexed: Indexed | undefined;

  constructor(dataFolder: string, around: Surroundings & { shell?: Shell }) {
    this.dataFolder = dataFolder;
    this.around = around;
  }

  async open(source: LibrarySource): Promise<void> {
    const { lanes, shell } = this.around;
    const folder = source.kind === 'dialog' ? await shell?.chooseFolder('Choose a Folder of Models') : undefined;
    if (source.kind === 'dialog' && folder === undefined) return;
    const indexed = await lanes.replace('library', async (work) => {
      if (folder !== undefined) return index(basename(folder), folder, this.cacheFor(folder), work);
      if (source.kind === 'upload') return indexFiles(source.files, work);
      const samples = await Promise.all(SAMPLE_IDS.map((sample) => work.run('sampleFile', { sample })));
      return indexFiles(
        samples.map(({ name, bytes }) => ({ name: `Samples/${name}`, bytes })),
        work,
      );
    });
    this.indexed = indexed ?? this.indexed;
  }

  /** Shows the library, and then its ranking against the model, if one is open. */
  async rank(subject: Subject | undefined): Promise<void> {
    const { lanes, page } = this.around;
    if (!this.indexed) return;
    const { entries, view } = this.indexed;
    page.publish('library', view);
    const ranking = subject && (await lanes.replace('ranking', ({ run }) => run('rankSubject', { subject, entries })));
    if (ranking) page.publish('library', { ...view, ranking });
  }

  /** The user's folder is never written to. Its index is kept here, so that next time only changed files are read. */
  private cacheFor(folder: string): string {
    const libraries = join(this.dataFolder, 'libraries');
    makePrivateFolder(libraries);
    return join(libraries, `${createHash('sha256').update(folder).digest('hex').slice(0, 32)}.json`);
  }
}
