import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Context, Task } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { FORK_OPEN, FORK_TAKEN, sharedFlag, type ForkOutcome, type FromWorker, type JobHandle } from './messages.js';
import { share } from './share.js';

/** The context of an operation, which alone may write files. */
export interface JobContext extends Context {
  /** Has the host remove this file if the job ends badly, even where its thread is killed. */
  removeOnFailure(path: string): void;
}

const SAME_STAGE_MS = 80;
const NEW_STAGE_MS = 2;
const STOP_POLL_MS = 50;

/** One thread's part in one job. */
export class JobThread {
  private readonly host: MessagePort;
  private readonly job: JobHandle;
  private readonly threads: number;
  /** Only the thread that owns the job names its stage, lest the name flicker. */
  private readonly ownsJob: boolean;
  /** For each fork that this thread offered and may yet run itself: the function that tries to. */
  private readonly offered = new Set<() => void>();
  private readonly samples = new Map<string, number[]>();
  private stage = '';
  private reportedAt = -Infinity;
  private flushedAt = -Infinity;

  constructor(host: MessagePort, job: JobHandle, role: { threads: number; ownsJob: boolean }) {
    this.host = host;
    this.job = job;
    this.threads = role.threads;
    this.ownsJob = role.ownsJob;
  }

  context(warn: (message: string) => void): JobContext {
    return {
      threads: this.threads,
      warn,
      progress: (stage, fraction) => this.progress(stage, fraction),
      sample: (series, value) => this.sample(series, value),
      fork: (task, input) => this.fork(task, input, warn),
      removeOnFailure: (path) => this.post({ type: 'temporary-file', path }),
    };
  }

  flushSamples(): void {
    for (const [series, values] of this.samples) this.post({ type: 'samples', series, values });
    this.samples.clear();
    this.flushedAt = performance.now();
  }

  private post(message: FromWorker): void {
    this.host.postMessage(message, message.type === 'offer' ? [message.offer.port] : []);
  }

  private throwIfStopped(): void {
    if (Atomics.load(this.job.stop, 0)) throw new HoloformError('cancelled', 'Cancelled.');
  }

  private progress(stage: string, fraction: number | undefined): void {
    this.throwIfStopped();
    if (!this.ownsJob) return;
    const now = performance.now();
    if (now - this.reportedAt < (stage === this.stage ? SAME_STAGE_MS : NEW_STAGE_MS)) return;
    this.stage = stage;
    this.reportedAt = now;
    this.post({ type: 'progress', stage, fraction });
  }

  private sample(series: string, value: number): void {
    const values = this.samples.get(series);
    if (values) values.push(value);
    else this.samples.set(series, [value]);
    if (performance.now() - this.flushedAt > SAME_STAGE_MS) this.flushSamples();
  }

  /** A fork's warnings come out at its join, so their order does not depend on which thread ran it. */
  private fork<Input, Output>(task: Task<Input, Output>, input: Input, warn: (message: string) => void): () => Output {
    const state = sharedFlag();
    const port = this.threads > 1 ? this.offer(task.name, input, state) : undefined;
    const warnings: string[] = [];
    let result: (() => Output) | undefined;

    const tryHere = (): void => {
      this.offered.delete(tryHere);
      if (Atomics.compareExchange(state, 0, FORK_OPEN, FORK_TAKEN) !== FORK_OPEN) return;
      port?.close();
      try {
        const value = task.run(
          input,
          this.context((message) => warnings.push(message)),
        );
        result = () => value;
      } catch (error) {
        result = () => {
          throw error;
        };
      }
    };
    this.offered.add(tryHere);

    return (): Output => {
      tryHere();
      result ??= this.awaitResult<Output>(state, port, warnings);
      for (const message of warnings.splice(0)) warn(message);
      return result();
    };
  }

  private offer(task: string, input: unknown, state: Int32Array): MessagePort {
    const { port1, port2 } = new MessageChannel();
    port1.postMessage(share(input));
    this.post({ type: 'offer', offer: { job: this.job, task, state, port: port2 } });
    return port1;
  }

  /** While another thread runs the fork, this one works through its other open forks, and only then sleeps. */
  private awaitResult<Output>(state: Int32Array, port: MessagePort | undefined, warnings: string[]): () => Output {
    while (Atomics.load(state, 0) === FORK_TAKEN) {
      this.throwIfStopped();
      const [tryOther] = this.offered;
      if (tryOther) tryOther();
      else Atomics.wait(state, 0, FORK_TAKEN, STOP_POLL_MS);
    }
    const reply: ForkOutcome = port && receiveMessageOnPort(port)?.message;
    port?.close();
    warnings.push(...reply.warnings);
    return (): Output => {
      if ('error' in reply.outcome) throw new HoloformError(reply.outcome.error.code, reply.outcome.error.message);
      return reply.outcome.value as Output;
    };
  }
}
