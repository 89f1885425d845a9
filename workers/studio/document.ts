import { isDeepStrictEqual } from 'node:util';
import type { ReducedStructure } from '../analysis/reduce.js';
import { DEFAULT_LAYOUT_OPTIONS } from '../maps/layout.js';
import type { DocumentView } from '../protocol/events.js';
import type { IslandEdit, Recipe, Settings } from '../jobs/project/recipe.js';
import type { MarksView } from '../protocol/views.js';
import { History } from './history.js';
import type { Lanes } from './lanes.js';
import { layoutOptions } from '../jobs/project/layout-options.js';
import { MapCache, type MadeMap } from './map-cache.js';
import type { Page } from './page.js';
import type { SubjectInput, WithStructure } from './work/kept-structure.js';
import type { Loaded, Subject } from './work/loading.js';
import type { Content } from './work/writing.js';

const FIRST_RECIPE: Recipe = { settings: { layout: 'atlas', ...DEFAULT_LAYOUT_OPTIONS }, arrangement: [] };

export interface Surroundings {
  page: Page;
  lanes: Lanes;
}

export interface Naming {
  name: string;
  /** The file that was opened, where the user has one. */
  path?: string;
  /** Where Save writes without asking. */
  projectPath?: string;
}

interface Listeners {
  /** The recipe, the name or the state of saving has changed. */
  onChange(): void;
  /** Another map is on view. */
  onMap(): void;
}

/** An open model with its history, and the map that follows the newest recipe. */
export class Document {
  readonly subject: Subject;
  naming: Naming;
  /** The one on view, which is older than the recipe while a new one is being made. */
  map: MadeMap | undefined;
  marks: MarksView = { drawn: new Int32Array(0), protected: new Int32Array(0) };
  private readonly around: Surroundings & Listeners;
  private readonly history: History<Recipe>;
  private readonly maps: MapCache;
  private structure: ReducedStructure | undefined;
  private saved: Recipe | undefined;
  private stopped: string | undefined;
  private closed = false;
  private making: Promise<void> = Promise.resolve();
  private markedFor: Pick<Settings, 'seams' | 'protect'> = { seams: [], protect: [] };

  constructor({ subject, recipe = FIRST_RECIPE, layout }: Loaded, naming: Naming, around: Surroundings & Listeners) {
    this.subject = subject;
    this.naming = naming;
    this.around = around;
    this.history = new History(recipe);
    this.maps = new MapCache(recipe, layout);
    this.saved = recipe;
  }

  get recipe(): Recipe {
    return this.history.state;
  }

  get unsaved(): boolean {
    return !isDeepStrictEqual(this.saved, this.recipe);
  }

  get view(): DocumentView {
    const { settings, arrangement } = this.recipe;
    const { undoLabel: undo, redoLabel: redo } = this.history;
    return {
      name: this.naming.name,
      unsaved: this.unsaved,
      settings,
      arranged: arrangement.length > 0,
      undo,
      redo,
      stopped: this.stopped,
    };
  }

  /** With the UVs, if those of this very recipe are there. */
  get project(): Content & { kind: 'project' } {
    return { kind: 'project', recipe: this.recipe, layout: this.maps.get(this.recipe)?.draft.layout };
  }

  /** Undefined says that no file holds this work. */
  markSaved(recipe: Recipe | undefined): void {
    this.saved = recipe;
    this.around.onChange();
  }

  /** Gives a job the largest piece's structure if that is known, and keeps it if the job computes it. */
  async withStructure<Result extends WithStructure>(job: (input: SubjectInput) => Promise<Result>): Promise<Result> {
    const result = await job({ subject: this.subject, structure: this.structure });
    this.structure ??= result.structure;
    return result;
  }

  /** Hand-placed islands survive any change that leaves the atlas itself as it is. */
  async change(label: string, settings: Settings, gesture?: number): Promise<void> {
    const before = this.recipe;
    if (JSON.stringify(settings) === JSON.stringify(before.settings)) return;
    const [was, is] = [before.settings, settings].map((either) => layoutOptions({ ...either, layout: 'atlas' }));
    this.history.push({
      state: { settings, arrangement: isDeepStrictEqual(was, is) ? before.arrangement : [] },
      label,
      gesture,
    });
    await this.refresh();
  }

  async editIslands(label: string, edit: IslandEdit): Promise<void> {
    const { settings, arrangement } = this.recipe;
    if (settings.layout !== 'atlas') return;
    this.history.push({ state: { settings, arrangement: [...arrangement, edit] }, label });
    await this.refresh();
  }

  async step(by: -1 | 1): Promise<void> {
    this.history.go(by);
    await this.refresh();
  }

  /** Brings the map and the marks up to date with the recipe. */
  refresh(): Promise<void> {
    if (this.closed) return this.making;
    this.stopped = undefined;
    this.making = Promise.all([this.markEdges(), this.makeMap()]).then(() => undefined);
    this.around.onChange();
    return this.making;
  }

  /** Waits for the map of the newest recipe. Undefined where it failed or was cancelled. */
  async finishedMap(): Promise<MadeMap | undefined> {
    for (let awaited; awaited !== this.making;) await (awaited = this.making);
    return this.maps.get(this.recipe);
  }

  /** Stops all work on this model but the writing of files, and takes its results off the page. */
  close(): void {
    const { lanes, page } = this.around;
    this.closed = true;
    lanes.drop('map', 'edit', 'marks', 'path', 'mix', 'sphere', 'analysis', 'stage', 'curve');
    lanes.drop('partner', 'compare', 'match', 'carry', 'ranking');
    page.clear('document', 'map', 'marks', 'sphere', 'analysis', 'partner', 'comparison', 'match', 'carried');
  }

  private async makeMap(): Promise<void> {
    const { recipe } = this;
    const { lanes, page, onMap, onChange } = this.around;
    const onFailure = ({ message }: { message: string }): void => {
      this.stopped = message;
      onChange();
    };
    lanes.drop('map');
    const start = this.maps.startFor(recipe);
    const map =
      this.maps.get(recipe) ??
      (await lanes.replace(
        'map',
        ({ run }) => this.withStructure((input) => run('makeMap', { ...input, recipe, start })),
        { onFailure },
      ));
    if (!map) return;
    this.maps.set(recipe, (this.map = map));
    page.publish('map', map.view);
    onMap();
  }

  private async markEdges(): Promise<void> {
    const { lanes, page } = this.around;
    const { seams, protect } = this.recipe.settings;
    lanes.drop('marks');
    if (isDeepStrictEqual(this.markedFor, { seams, protect })) return;
    const marks = await lanes.replace('marks', ({ run }) =>
      run('markEdges', { display: this.subject.display, seams, protect }),
    );
    if (!marks) return;
    this.markedFor = { seams, protect };
    page.publish('marks', (this.marks = marks));
  }
}
