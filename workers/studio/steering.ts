import { HoloformError } from '../core/errors.js';
import type { BasisMaps } from '../maps/global/basis-maps.js';
import type { VertexPair } from '../maps/layout.js';
import type { RequestInput } from '../protocol/requests.js';
import type { MixView } from '../protocol/views.js';
import type { Document } from './document.js';
import type { Lanes, Work } from './lanes.js';
import type { runThrough } from './work/seam-paths.js';

function without(pairs: VertexPair[], unwanted: VertexPair[]): VertexPair[] {
  const keys = new Set(unwanted.map(String));
  return pairs.filter((pair) => !keys.has(String(pair)));
}

/** Turns the window's clicks and drags, which name corners and triangles, into changes of the recipe. */
export class Steering {
  private readonly document: Document;
  private readonly lanes: Lanes;
  /** The basis depends on the punctures alone. */
  private mixing: { punctures: string; basis?: BasisMaps } | undefined;

  constructor(document: Document, lanes: Lanes) {
    this.document = document;
    this.lanes = lanes;
  }

  async path(ends: RequestInput<'path'>): Promise<Int32Array | undefined> {
    const { display } = this.document.subject;
    return (await this.lanes.replace('path', ({ run }) => run('pathBetween', { display, ...ends })))?.edges;
  }

  async seamRun({ edge }: RequestInput<'seamRun'>): Promise<Int32Array | undefined> {
    return (await this.lanes.replace('path', (work) => this.runThrough(edge, work)))?.edges;
  }

  async drawSeam(ends: RequestInput<'drawSeam'>): Promise<void> {
    const { document } = this;
    const path = await this.lanes.queue('edit', async ({ run }) => {
      const found = await run('pathBetween', { display: document.subject.display, ...ends });
      if (!found)
        throw new HoloformError(
          'unsupported',
          'No edges join those two points. Keep a seam on one piece of the model.',
        );
      return found;
    });
    if (!path) return;
    const { settings } = document.recipe;
    const seams = [...settings.seams, ...without(path.pairs, settings.seams)];
    await document.change('Draw Seam', { ...settings, seams, protect: without(settings.protect, path.pairs) });
  }

  /** A mark of the user's is taken back. A seam of the atlas's own is protected, so that it goes elsewhere. */
  async eraseSeam({ edge }: RequestInput<'eraseSeam'>): Promise<void> {
    const found = await this.lanes.queue('edit', (work) => this.runThrough(edge, work));
    if (!found) return;
    const { settings } = this.document.recipe;
    const protect = [...without(settings.protect, found.pairs), ...(found.kind === 'seams' ? found.pairs : [])];
    await this.document.change('Erase Seam', { ...settings, seams: without(settings.seams, found.pairs), protect });
  }

  moveIslands({ triangles, similarity }: RequestInput<'moveIslands'>): Promise<void> {
    const { sourceFaces } = this.document.subject.display;
    const faces = triangles.filter((t) => t < sourceFaces.length).map((t) => sourceFaces[t]);
    return this.document.editIslands('Move Islands', { kind: 'move', faces, similarity });
  }

  mix({ form }: RequestInput<'mix'>): Promise<MixView | undefined> {
    const { document } = this;
    const { settings } = document.recipe;
    const coefficients = settings.coefficients ?? document.map?.view.coefficients ?? [];
    const punctures = String(settings.punctures);
    return this.lanes.replace('mix', async ({ run }) => {
      if (this.mixing?.punctures !== punctures) {
        const { basis } = await document.withStructure((input) => run('mixingBasis', { ...input, settings }));
        this.mixing = { punctures, basis };
      }
      const { basis } = this.mixing;
      return basis && run('splitMix', { display: document.subject.display, basis, coefficients, form });
    });
  }

  private runThrough(edge: number, { run }: Work): Promise<ReturnType<typeof runThrough>> {
    const { subject, marks, map } = this.document;
    return run('runThrough', {
      display: subject.display,
      edge,
      kinds: { ...marks, seams: map?.view.seams ?? new Int32Array(0) },
    });
  }
}
