/** What a long computation may ask of whoever runs it. The algorithms know no more of threads than this. */
export interface Context {
  /** Names the current stage, with the share of it that is done. Cheap. Throws once the work is cancelled. */
  progress(stage: string, fraction?: number): void;
  /** Tells the user of a result that falls short of what was asked. */
  warn(message: string): void;
  /** Adds a point to a convergence plot, such as the energy after a step. */
  sample(series: string, value: number): void;
  /**
   * Offers a task to an idle thread, and returns the function that waits for its result. If no thread has taken the
   * task by then, that function runs it on the spot, so the result never depends on the number of threads.
   *
   * Input and result are plain data: objects, arrays, typed arrays, shared WebAssembly memories; no class instances.
   * The task must not write to its input unless that lies in shared memory on purpose.
   */
  fork<Input, Output>(task: Task<Input, Output>, input: Input): () => Output;
  /** How many threads may run forks. For sizing work only: a result must not depend on it. */
  readonly threads: number;
}

/** A function that any thread can run, found there by its name. */
export interface Task<Input, Output> {
  readonly name: string;
  run(input: Input, context: Context): Output;
}

const tasksByName = new Map<string, Task<unknown, unknown>>();

/** Call at the top level of a module, so that every thread that loads the module knows the task. */
export function defineTask<Input, Output>(
  name: string,
  run: (input: Input, context: Context) => Output,
): Task<Input, Output> {
  if (tasksByName.has(name)) throw new Error(`two tasks are named ${name}`);
  const task = { name, run };
  tasksByName.set(name, task);
  return task;
}

export function taskNamed(name: string): Task<unknown, unknown> {
  const task = tasksByName.get(name);
  if (!task) throw new Error(`no task is named ${name}`);
  return task;
}

/** Runs everything on the calling thread, and appends warnings to the given list. */
export function serialContext(warnings: string[] = []): Context {
  const context: Context = {
    progress: () => undefined,
    warn: (message) => void warnings.push(message),
    sample: () => undefined,
    fork: (task, input) => () => task.run(input, context),
    threads: 1,
  };
  return context;
}

/** Runs a task on every input, in parallel where threads are idle. A fork costs about 0.2 ms: batch tiny inputs. */
export function forkEach<Input, Output>(context: Context, task: Task<Input, Output>, inputs: Input[]): Output[] {
  if (inputs.length === 1) return [task.run(inputs[0], context)];
  return inputs.map((input) => context.fork(task, input)).map((join) => join());
}

/** For work so small that offering its forks to other threads would cost more than they do. */
export function withoutThreads(context: Context): Context {
  const local: Context = { ...context, fork: (task, input) => () => task.run(input, local), threads: 1 };
  return local;
}

/** Groups items, in order, into batches that each reach about the given size. */
export function inBatches<Item>(items: Item[], sizeOf: (item: Item) => number, batchSize: number): Item[][] {
  const batches: Item[][] = [];
  let size = Infinity;
  for (const item of items) {
    if (size >= batchSize) {
      batches.push([]);
      size = 0;
    }
    batches[batches.length - 1].push(item);
    size += sizeOf(item);
  }
  return batches;
}
