import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { taskNamed } from '../../core/context.js';
import { toErrorData } from '../../core/errors.js';
import { closeReserve } from '../../core/reserve.js';
import { collectWhenQuiet } from './collect.js';
import {
  FORK_DONE,
  FORK_OPEN,
  FORK_TAKEN,
  type ForkOffer,
  type ForkOutcome,
  type FromWorker,
  type Outcome,
  type ToWorker,
} from './messages.js';
import { share } from './share.js';
import { JobThread, type JobContext } from './thread-context.js';

/** What a host may ask of a worker, by name. Inputs and results are plain data. */
export type Operations = Record<string, (input: never, context: JobContext) => unknown>;

async function attempt(work: () => unknown): Promise<Outcome> {
  try {
    return { value: share(await work()) };
  } catch (error) {
    if (process.env.HOLOFORM_DEBUG) console.error(error);
    return { error: toErrorData(error) };
  }
}

async function runFork(host: MessagePort, { job, task, state, port }: ForkOffer, threads: number): Promise<void> {
  if (Atomics.compareExchange(state, 0, FORK_OPEN, FORK_TAKEN) === FORK_OPEN) {
    const thread = new JobThread(host, job, { threads, ownsJob: false });
    const warnings: string[] = [];
    const context = thread.context((message) => warnings.push(message));
    const outcome = await attempt(() => taskNamed(task).run(receiveMessageOnPort(port)?.message, context));
    thread.flushSamples();
    port.postMessage({ outcome, warnings } satisfies ForkOutcome);
    Atomics.store(state, 0, FORK_DONE);
    Atomics.notify(state, 0);
  }
  port.close();
}

/** The main loop of a worker thread. The host sends it one thing to do at a time. */
export function serveJobs(operations: Operations): void {
  const host = parentPort;
  if (!host) throw new Error('this file runs in a worker thread');
  const { threads }: { threads: number } = workerData;
  const post = (message: FromWorker): void => host.postMessage(message);
  const collectLater = collectWhenQuiet();

  host.on('message', async (message: ToWorker) => {
    if (message.type === 'fork') {
      await runFork(host, message.offer, threads);
      post({ type: 'fork-done' });
    } else {
      const thread = new JobThread(host, message.job, { threads, ownsJob: true });
      const context = thread.context((warning) => post({ type: 'warning', message: warning }));
      const outcome = await attempt(() => operations[message.operation](message.input as never, context));
      closeReserve();
      thread.flushSamples();
      post({ type: 'job-done', outcome });
    }
    collectLater();
  });
}
