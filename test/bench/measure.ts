import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** A process to time. It ends its standard error with a line of `{"stages": {name: seconds}, "peakBytes": n}`. */
export interface Program {
  label: string;
  command: string[];
  env?: Record<string, string | undefined>;
  /** Counts its stages alone, without starting up and reading its input. */
  stagesOnly?: boolean;
}

export interface Timing {
  seconds: number;
  peakBytes: number;
  stages: Record<string, number>;
}

/** A timing, or why there is none. */
export type Result = Timing | { failure: string };

export interface Effort {
  runs: number;
  timeoutSeconds: number;
}

export const succeeded = (result: Result | undefined): result is Timing => result !== undefined && 'seconds' in result;

const STOPWATCH = fileURLToPath(new URL('drivers/stopwatch.js', import.meta.url));

interface StopwatchReport {
  elapsed: number;
  failure?: string;
  /** The exit status, or a signal. */
  ending: number | string;
  /** The last of the standard error. */
  lines: string[];
}

function runOnce({ command, env, stagesOnly }: Program, timeoutSeconds: number): Result {
  const report = execFileSync(process.execPath, [STOPWATCH, String(timeoutSeconds), ...command], {
    env: { ...process.env, HOLOFORM_TIMINGS: '1', ...env },
    encoding: 'utf8',
  });
  const { elapsed, failure, ending, lines }: StopwatchReport = JSON.parse(report);
  if (failure) return { failure };
  const figures = lines.at(-1)?.startsWith('{"stages"')
    ? JSON.parse(lines.pop() ?? '')
    : { stages: {}, peakBytes: NaN };
  if (ending !== 0)
    return {
      failure: `failed (${ending}): ${lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1)}`,
    };
  const inStages = Object.values<number>(figures.stages).reduce((sum, seconds) => sum + seconds, 0);
  return { ...figures, seconds: stagesOnly ? inStages : elapsed };
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function medianTiming(timings: Timing[]): Timing {
  const names = [...new Set(timings.flatMap(({ stages }) => Object.keys(stages)))];
  return {
    seconds: median(timings.map(({ seconds }) => seconds)),
    peakBytes: median(timings.map(({ peakBytes }) => peakBytes)),
    stages: Object.fromEntries(names.map((name) => [name, median(timings.map(({ stages }) => stages[name] ?? 0))])),
  };
}

/** Medians. The programs take turns, so that a slow spell of the machine falls on all. One failure fails a program. */
export function measure(programs: Program[], { runs, timeoutSeconds }: Effort): Result[] {
  const results = programs.map((): Result[] => []);
  for (let run = 1; run <= runs; run++) {
    programs.forEach((program, p) => {
      if (!results[p].every(succeeded)) return;
      console.error(`  ${program.label}, run ${run} of ${runs}`);
      results[p].push(runOnce(program, timeoutSeconds));
    });
  }
  return results.map((list) => (list.every(succeeded) ? medianTiming(list) : list[list.length - 1]));
}
