import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { ResourceLimits, Worker } from 'node:worker_threads';
import ThreadPool from 'worker-threads-pool';
import { HoloformError } from '../../core/errors.js';
import { builtFile } from '../built-file.js';
import type { RunOptions } from '../run-options.js';
import { collectWhenQuiet } from './collect.js';
import { FORK_OPEN, sharedFlag, type ForkOffer, type FromWorker, type JobHandle, type Outcome } from './messages.js';
import type { Operations } from './serve-jobs.js';
import { share } from './share.js';

export interface JobOptions extends RunOptions {
  /** New points of a convergence plot. */
  onSamples?: (series: string, values: number[]) => void;
}

/** Runs an operation by its name, so that the host never loads the engine's code. */
export type Runner<Table extends Operations> = <Name extends keyof Table & string>(
  name: Name,
  input: Parameters<Table[Name]>[0],
  options?: JobOptions,
) => Promise<Awaited<ReturnType<Table[Name]>>>;

export interface PoolOptions {
  threads?: number;
  workerFile?: string;
  resourceLimits?: ResourceLimits;
}

interface Job {
  handle: JobHandle;
  operation: string;
  input: unknown;
  options: JobOptions;
  temporaryFiles: string[];
  /** The first outcome stands. It is delivered once no thread works for the job any more. */
  outcome?: Outcome;
  deadline?: NodeJS.Timeout;
  deliver(outcome: Outcome): void;
}

interface Thread {
  worker: Worker;
  job?: Job;
  ownsJob: boolean;
  killed: boolean;
}

const MOST_THREADS = 8;
/** How long a stopped job's threads get to notice the flag before they are killed. */
const GRACE_MS = 300;
const CANCELLED: Outcome = { error: { code: 'cancelled', message: 'Cancelled.' } };

function defaultThreads(): number {
  const asked = Math.floor(Number(process.env.HOLOFORM_THREADS));
  return asked >= 1 ? asked : Math.min(MOST_THREADS, availableParallelism());
}

function deathOf(cause: unknown): Outcome {
  if (cause instanceof Error && 'code' in cause && cause.code === 'ERR_WORKER_OUT_OF_MEMORY') {
    return { error: { code: 'limit', message: 'A worker thread ran out of memory. Use a mesh with fewer faces.' } };
  }
  const reason = cause instanceof Error ? ` (${cause.message})` : '';
  return {
    error: {
      code: 'internal',
      message: `A worker thread died${reason}. Nothing was lost. If it happens again, reinstall Holoform.`,
    },
  };
}

/** Long-lived worker threads, started on demand. An idle pool does not keep the process alive. */
export class Pool {
  readonly threads: number;
  private readonly options: PoolOptions;
  private readonly source: ThreadPool;
  private readonly live = new Set<Thread>();
  private readonly jobs = new Map<number, Job>();
  private readonly waiting: Job[] = [];
  private readonly offers = new Set<ForkOffer>();
  private readonly collectLater = collectWhenQuiet();
  private starting = 0;
  private lastId = 0;

  constructor(options: PoolOptions = {}) {
    this.options = options;
    this.threads = options.threads ?? defaultThreads();
    this.source = new ThreadPool({ max: this.threads + 1 });
  }

  runner<Table extends Operations>(): Runner<Table> {
    return (name, input, options = {}) => this.run(name, input, options) as Promise<never>;
  }

  /** Cancels all jobs and ends all threads. The pool starts new ones if it is used again. */
  async close(): Promise<void> {
    for (const job of this.jobs.values()) this.end(job, CANCELLED);
    await Promise.all([...this.live].map((thread) => this.kill(thread)));
  }

  private run(operation: string, input: unknown, options: JobOptions): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const cancel = (): void => this.end(job, CANCELLED);
      const job: Job = {
        handle: { id: ++this.lastId, stop: sharedFlag() },
        operation,
        input: share(input),
        options,
        temporaryFiles: [],
        deliver: (outcome) => {
          options.signal?.removeEventListener('abort', cancel);
          if ('error' in outcome) reject(new HoloformError(outcome.error.code, outcome.error.message));
          else resolve(outcome.value);
        },
      };
      this.jobs.set(job.handle.id, job);
      if (options.signal?.aborted) return cancel();
      options.signal?.addEventListener('abort', cancel);
      this.waiting.push(job);
      this.dispatch();
    });
  }

  private count(matches: (thread: Thread) => boolean): number {
    return [...this.live].filter(matches).length;
  }

  /** Jobs go before forks, and may use one spare thread, so that a quick job need not wait for a long job's forks. */
  private dispatch(): void {
    while (this.waiting.length > 0 && this.count((thread) => thread.ownsJob) < this.threads) {
      const thread = this.idleThread(this.threads + 1, this.waiting.length);
      const job = thread && this.waiting.shift();
      if (!thread || !job) break;
      this.assign(thread, job, true);
      try {
        thread.worker.postMessage({ type: 'job', job: job.handle, operation: job.operation, input: job.input });
      } catch {
        this.release(thread);
        this.end(job, { error: { code: 'bad-option', message: 'The arguments must be plain data.' } });
      }
    }
    for (const offer of this.offers) {
      const job = this.jobs.get(offer.job.id);
      if (job && !job.outcome && Atomics.load(offer.state, 0) === FORK_OPEN) {
        if (this.count((thread) => thread.job !== undefined) >= this.threads) break;
        const thread = this.idleThread(this.threads, 1);
        if (!thread) break;
        this.assign(thread, job, false);
        thread.worker.postMessage({ type: 'fork', offer }, [offer.port]);
      } else offer.port.close();
      this.offers.delete(offer);
    }
  }

  /** Where none is idle, starts one if there is room. That one asks for work when it arrives. */
  private idleThread(room: number, wanted: number): Thread | undefined {
    for (const thread of this.live) if (!thread.job && !thread.killed) return thread;
    if (this.starting < wanted && this.live.size + this.starting < room) this.startThread();
    return undefined;
  }

  private startThread(): void {
    const { workerFile = builtFile('worker.cjs'), resourceLimits } = this.options;
    this.starting++;
    this.source.acquire(
      workerFile,
      { execArgv: [], workerData: { threads: this.threads }, resourceLimits },
      (error, worker) => {
        this.starting--;
        if (error) return this.waiting.slice().forEach((job) => this.end(job, deathOf(error)));
        const thread: Thread = { worker, ownsJob: false, killed: false };
        let cause: unknown;
        worker.on('message', (message: FromWorker) => this.receive(thread, message));
        worker.on('error', (thrown) => (cause = thrown));
        worker.on('exit', () => this.bury(thread, cause));
        worker.unref();
        this.live.add(thread);
        this.dispatch();
      },
    );
  }

  private assign(thread: Thread, job: Job, ownsJob: boolean): void {
    thread.job = job;
    thread.ownsJob = ownsJob;
    thread.worker.ref();
  }

  private release(thread: Thread): void {
    thread.job = undefined;
    thread.ownsJob = false;
    if (!thread.killed) thread.worker.unref();
  }

  private kill(thread: Thread): Promise<number> {
    thread.killed = true;
    return thread.worker.terminate();
  }

  private bury(thread: Thread, cause: unknown): void {
    const { job } = thread;
    this.live.delete(thread);
    if (job) this.end(job, deathOf(cause));
    this.dispatch();
  }

  private receive(thread: Thread, message: FromWorker): void {
    const { job } = thread;
    if (!job) return;
    const listeners = job.outcome ? {} : job.options;
    switch (message.type) {
      case 'progress':
        return listeners.onProgress?.({ stage: message.stage, fraction: message.fraction });
      case 'warning':
        return listeners.onWarning?.(message.message);
      case 'samples':
        // A fork's last points may arrive after the job's outcome, which is delivered only once the fork is done.
        return job.options.onSamples?.(message.series, message.values);
      case 'temporary-file':
        return void job.temporaryFiles.push(message.path);
      case 'offer':
        this.offers.add(message.offer);
        break;
      case 'job-done':
        this.release(thread);
        this.end(job, message.outcome);
        break;
      case 'fork-done':
        this.release(thread);
        if (job.outcome) this.end(job, job.outcome);
    }
    this.dispatch();
  }

  private end(job: Job, outcome: Outcome): void {
    job.outcome ??= outcome;
    Atomics.store(job.handle.stop, 0, 1);
    const workers = (): Thread[] => [...this.live].filter((thread) => thread.job === job);
    if (workers().length > 0) {
      job.deadline ??= setTimeout(() => workers().forEach((thread) => void this.kill(thread)), GRACE_MS);
      return;
    }
    if (!this.jobs.delete(job.handle.id)) return;
    clearTimeout(job.deadline);
    if (this.waiting.includes(job)) this.waiting.splice(this.waiting.indexOf(job), 1);
    if ('error' in job.outcome) for (const path of job.temporaryFiles) rmSync(path, { force: true });
    job.deliver(job.outcome);
    this.collectLater();
  }
}

let shared: Pool | undefined;

/** The process's one pool, which the command, the library and the app share. */
export function defaultPool(): Pool {
  return (shared ??= new Pool());
}
