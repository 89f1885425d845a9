import { toErrorData, type ErrorData } from '../core/errors.js';
import type { JobOptions, Pool, Runner } from '../jobs/pool/pool.js';
import type { Activity, Lane, Notice, Plot } from '../protocol/events.js';
import type { studioOperations } from './operations.js';
import type { Page } from './page.js';

/** For each lane: what the status bar calls it, and the title of its failure. The first that is busy is shown. */
const LANES: Record<Lane, [title: string, failure: string]> = {
  open: ['Opening', 'Could not open the model'],
  map: ['Unwrapping', 'Could not unwrap'],
  write: ['Writing', 'Could not write the file'],
  partner: ['Opening', 'Could not open the second model'],
  match: ['Matching', 'Could not match the models'],
  compare: ['Comparing', 'Could not compare the models'],
  library: ['Indexing', 'Could not index the folder'],
  ranking: ['Ranking', 'Could not rank the library'],
  sphere: ['Mapping to the sphere', 'Could not map to the sphere'],
  analysis: ['Analyzing', 'Could not analyze the model'],
  curve: ['Tracing the curve', 'Could not trace the curve'],
  stage: ['Preparing the stage', 'Could not show this stage'],
  mix: ['Preparing the forms', 'Could not mix the forms'],
  carry: ['Carrying the texture over', 'Could not carry the texture over'],
  edit: ['Editing', 'Could not edit the seams'],
  marks: ['Marking the seams', 'Could not mark the seams'],
  path: ['', 'Could not find a path'],
};

const MOST_POINTS = 600;
const MOST_PLOTS = 24;

/** What a piece of work is given. */
export interface Work {
  /** Runs an operation in a worker, with this work's progress and cancelling. */
  run: Runner<typeof studioOperations>;
  options: JobOptions;
  warnings: string[];
}

export interface Handling {
  /** Replaces the lane's title for a failure. */
  failure?: string;
  /** Shown if the user cancels. */
  cancelled?: Notice;
  /** Takes the place of the notice. It also hears of a cancel, but not of being overtaken by newer work. */
  onFailure?(error: ErrorData): void;
}

/** Runs the session's work, so that a stale result never wins: in each lane only the newest work can finish. */
export class Lanes {
  /** For work in the background, which has no lane. */
  readonly run: Work['run'];
  private readonly page: Page;
  private readonly running = new Map<Lane, { controller: AbortController; activity: Activity }>();
  private readonly queues = new Map<Lane, Promise<unknown>>();
  private plots: (Plot & { seen: number })[] = [];

  constructor(pool: Pool, page: Page) {
    this.run = pool.runner();
    this.page = page;
  }

  /** Cancels what runs in the lane. Resolves to undefined where the work fails, is cancelled or is overtaken. */
  async replace<Result>(
    lane: Lane,
    work: (tools: Work) => Promise<Result>,
    handling: Handling = {},
  ): Promise<Result | undefined> {
    this.drop(lane);
    const [title, failure] = LANES[lane];
    const own = { controller: new AbortController(), activity: { lane, title } };
    const { signal } = own.controller;
    const isNewest = (): boolean => this.running.get(lane) === own;
    const warnings: string[] = [];
    const options: JobOptions = {
      signal,
      onWarning: (message) => warnings.includes(message) || warnings.push(message),
      onSamples: (name, values) => isNewest() && this.plot(lane, name, values),
      onProgress: (progress) => {
        Object.assign(own.activity, progress);
        this.publishActivities();
      },
    };
    this.running.set(lane, own);
    this.publishActivities();
    try {
      const result = await work({ run: (name, input) => this.run(name, input, options), options, warnings });
      signal.throwIfAborted();
      return result;
    } catch (thrown) {
      const error: ErrorData = signal.aborted
        ? { code: 'cancelled', message: 'You cancelled the work.' }
        : toErrorData(thrown);
      if (isNewest() && handling.onFailure) handling.onFailure(error);
      else if (!signal.aborted)
        this.page.notify({ tone: 'error', title: handling.failure ?? failure, message: error.message });
      else if (isNewest() && handling.cancelled) this.page.notify(handling.cancelled);
      return undefined;
    } finally {
      if (isNewest()) this.running.delete(lane);
      // Later than the caller's own publishing, so that the window is never idle without its result.
      setImmediate(() => this.publishActivities());
    }
  }

  /** For work that must not be lost: it waits for its turn in the lane. */
  queue<Result>(lane: Lane, work: (tools: Work) => Promise<Result>, handling?: Handling): Promise<Result | undefined> {
    const result = Promise.resolve(this.queues.get(lane)).then(() => this.replace(lane, work, handling));
    this.queues.set(
      lane,
      result.then(() => undefined),
    );
    return result;
  }

  /** Stops work whose result nobody wants any more. */
  drop(...lanes: Lane[]): void {
    for (const lane of lanes) {
      this.running.get(lane)?.controller.abort();
      this.running.delete(lane);
    }
    this.publishActivities();
    if (!this.plots.some(({ lane }) => lanes.includes(lane))) return;
    this.plots = this.plots.filter(({ lane }) => !lanes.includes(lane));
    this.page.publish('plots', this.plots);
  }

  /** At the user's wish. */
  cancelAll(): void {
    for (const { controller } of this.running.values()) controller.abort();
  }

  private publishActivities(): void {
    const order = Object.keys(LANES);
    const activities = [...this.running.values()].map(({ activity }) => activity).filter(({ title }) => title);
    activities.sort((a, b) => order.indexOf(a.lane) - order.indexOf(b.lane));
    this.page.publish('activities', activities.length > 0 ? activities : undefined);
  }

  /** A plot that grows too long keeps every other point. */
  private plot(lane: Lane, name: string, values: number[]): void {
    if (lane !== 'analysis' && lane !== 'sphere') return;
    const known = this.plots.find((plot) => plot.lane === lane && plot.name === name);
    if (!known && this.plots.length >= MOST_PLOTS) return;
    const plot = known ?? { lane, name, stride: 1, values: [], seen: 0 };
    for (const value of values) {
      if (plot.seen++ % plot.stride === 0) plot.values.push(value);
      if (plot.values.length <= MOST_POINTS) continue;
      plot.values = plot.values.filter((_, i) => i % 2 === 0);
      plot.stride *= 2;
    }
    this.plots = known ? [...this.plots] : [...this.plots, plot];
    this.page.publish('plots', this.plots);
  }
}
