// A worker with the real main loop, and operations that misbehave on request.
import { writeFileSync } from 'node:fs';
import { threadId } from 'node:worker_threads';
import { defineTask, forkEach } from '../../workers/core/context.js';
import { HoloformError } from '../../workers/core/errors.js';
import { serveJobs } from '../../workers/jobs/pool/serve-jobs.js';

const sum = defineTask('sum', (values: Float64Array, context) => {
  context.warn(`summing ${values.length}`);
  return values.reduce((total, value) => total + value, 0);
});

const faults = {
  none: () => threadId,
  exit: () => process.exit(3),
  refuse: () => {
    throw new HoloformError('numerical', 'No pivot.');
  },
  hoard: () => {
    for (const hoard = []; ;) hoard.push(new Array(10_000).fill(0.5));
  },
};

const remote = defineTask('remote', ({ started, fault }) => {
  Atomics.store(started, 0, 1);
  Atomics.notify(started, 0);
  return faults[fault]();
});

serveJobs({
  sums: (lists, context) => forkEach(context, sum, lists),
  fault: (fault) => faults[fault](),
  onOtherThread: (fault, context) => {
    const started = new Int32Array(new SharedArrayBuffer(4));
    const join = context.fork(remote, { started, fault });
    Atomics.wait(started, 0, 0);
    return [threadId, join()];
  },
  endless: ({ polite, path }, context) => {
    context.removeOnFailure(path);
    writeFileSync(path, 'half');
    context.progress('Spinning');
    for (;;) if (polite) context.progress('Spinning');
  },
});
