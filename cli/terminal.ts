import { toErrorData, type ErrorCode } from '../workers/core/errors.js';
import type { Progress, RunOptions } from '../workers/jobs/run-options.js';

const BAR_CELLS = 20;
/** A quick command shows no bar at all. */
const QUIET_START_MS = 200;
const REDRAW_MS = 60;
/** Any other failure exits with 1. */
const EXIT_STATUS: Partial<Record<ErrorCode, number>> = { 'bad-option': 2, cancelled: 130 };

/** Names come from users' files, and must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function progressLine({ stage, fraction }: Progress, columns: number): string {
  if (fraction === undefined) return `${stage}…`.slice(0, columns - 1);
  const share = Math.max(0, Math.min(1, fraction));
  const bar = '█'.repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, '░');
  return `${bar} ${String(Math.round(100 * share)).padStart(3)}% ${stage}`.slice(0, columns - 1);
}

/** Results go to standard output; progress, warnings and errors to standard error. */
export class Terminal {
  private readonly interrupt = new AbortController();
  readonly interrupted = this.interrupt.signal;
  private readonly stageSeconds: Record<string, number> = {};
  private stage = 'Starting';
  private stageStart = 0;
  private nextDraw = performance.now() + QUIET_START_MS;
  private barShown = false;

  /** Ctrl-C cancels the work, which removes partial files. A second one ends the process as usual. */
  cancelOnSignals(): void {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => this.interrupt.abort());
  }

  /** For one call on the engine, whose warnings concern the given file. */
  control(label: string): RunOptions {
    return {
      signal: this.interrupted,
      onProgress: (progress) => this.showProgress(progress),
      onWarning: (message) => this.note(`warning: ${label}: ${message}`),
    };
  }

  print(text: string): void {
    this.clearBar();
    process.stdout.write(`${text}\n`);
  }

  report(asJson: boolean | undefined, report: object, inWords: () => string[]): void {
    this.print(asJson ? JSON.stringify(report) : printable(inWords().join('\n')));
  }

  note(text: string): void {
    this.clearBar();
    process.stderr.write(`${printable(text)}\n`);
  }

  fail(error: unknown): void {
    const { code, message } = toErrorData(error);
    this.note(code === 'cancelled' ? message : `error: ${message}`);
    process.exitCode = EXIT_STATUS[code] ?? 1;
  }

  /** With HOLOFORM_TIMINGS set, ends with the line that the benchmark reads. */
  finish(): void {
    this.clearBar();
    if (!process.env.HOLOFORM_TIMINGS) return;
    this.enterStage('');
    this.note(JSON.stringify({ stages: this.stageSeconds, peakBytes: 1024 * process.resourceUsage().maxRSS }));
  }

  private enterStage(stage: string): void {
    const now = performance.now();
    this.stageSeconds[this.stage] = (this.stageSeconds[this.stage] ?? 0) + (now - this.stageStart) / 1000;
    this.stage = stage;
    this.stageStart = now;
  }

  private showProgress(progress: Progress): void {
    this.enterStage(progress.stage);
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    this.barShown = true;
    process.stderr.write(`\r${printable(progressLine(progress, process.stderr.columns || 80))}\x1b[K`);
  }

  private clearBar(): void {
    if (this.barShown) process.stderr.write('\r\x1b[K');
    this.barShown = false;
  }
}
