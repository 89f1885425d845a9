import type { MessagePort } from 'node:worker_threads';
import type { ErrorData } from '../../core/errors.js';

/** What all threads of one job hold. */
export interface JobHandle {
  id: number;
  /** One shared flag: not 0 once the job is to stop. */
  stop: Int32Array;
}

/** A fork is open until one thread takes it, by compare-and-swap on its shared state. */
export const FORK_OPEN = 0;
export const FORK_TAKEN = 1;
export const FORK_DONE = 2;

/** The input waits in the port and the result goes back through it, so neither passes through the host thread. */
export interface ForkOffer {
  job: JobHandle;
  task: string;
  state: Int32Array;
  port: MessagePort;
}

export type Outcome = { value: unknown } | { error: ErrorData };

export interface ForkOutcome {
  outcome: Outcome;
  warnings: string[];
}

export type ToWorker =
  { type: 'job'; job: JobHandle; operation: string; input: unknown } | { type: 'fork'; offer: ForkOffer };

export type FromWorker =
  | { type: 'progress'; stage: string; fraction: number | undefined }
  | { type: 'warning'; message: string }
  | { type: 'samples'; series: string; values: number[] }
  | { type: 'temporary-file'; path: string }
  | { type: 'offer'; offer: ForkOffer }
  | { type: 'job-done'; outcome: Outcome }
  | { type: 'fork-done' };

export function sharedFlag(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}
