import { succeeded, type Result, type Timing } from './measure.js';

export interface Row {
  label: string;
  result: Result;
  /** The most that the ratio to the yardstick should be. */
  target?: number;
}

const figure = (value: number, digits: number, unit = ''): string =>
  Number.isFinite(value) ? value.toFixed(digits) + unit : '';

export function markdownTable(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${header.map((_, i) => (cells[i] ?? '').replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

function verdict(value: number, target: number | undefined): string {
  if (target === undefined) return '';
  return Number.isFinite(value) && value > target ? `${target}, missed` : `${target}`;
}

/** Stages under this share of their process are summed up. */
const LEAST_STAGE_SHARE = 0.02;

function stageRows({ stages, seconds }: Timing, yardstick: number): string[][] {
  const isLong = ([name, time]: [string, number]): boolean => name !== '' && time >= LEAST_STAGE_SHARE * seconds;
  const listed = Object.entries(stages).filter(isLong);
  const rest = listed.reduce((left, [, time]) => left - time, seconds);
  if (listed.length > 0 && isLong(['rest', rest])) listed.push(['All else', rest]);
  return listed.map(([name, time]) => [`· ${name}`, figure(time, 2, ' s'), figure(time / yardstick, 2)]);
}

export interface TableOptions {
  triangles: number;
  /** The row that the others are measured in. */
  yardstick?: Row;
  stages: boolean;
}

export function timingTable(rows: Row[], { triangles, yardstick, stages }: TableOptions): string {
  const unit = succeeded(yardstick?.result) ? yardstick.result.seconds : NaN;
  const cells = rows.flatMap(({ label, result, target }) => {
    if (!succeeded(result)) return [[label, result.failure]];
    const { seconds, peakBytes } = result;
    const times = [figure(seconds, 2, ' s'), figure(seconds / unit, 2), verdict(seconds / unit, target)];
    const memory = [figure(peakBytes / 1e6, 0, ' MB'), figure(peakBytes / 1e3 / triangles, 2, ' KB')];
    return [[label, ...times, ...memory], ...(stages ? stageRows(result, unit) : [])];
  });
  const ratio = yardstick ? `Ratio to ${yardstick.label}` : 'Ratio';
  return markdownTable(['Work', 'Time', ratio, 'Target', 'Peak memory', 'For each triangle'], cells);
}

/** How time and memory grow with ten times the input, by the power law through two sizes `factor` apart. */
export function growthTable(small: Row[], large: Row[], factor: number): string {
  const cells = small.map(({ label, result: before }, i) => {
    const after = large[i].result;
    if (!succeeded(before)) return [label, before.failure];
    if (!succeeded(after)) return [label, after.failure];
    const tenfold = (key: 'seconds' | 'peakBytes'): number => (after[key] / before[key]) ** (1 / Math.log10(factor));
    const [time, memory] = [tenfold('seconds'), tenfold('peakBytes')];
    const both = `${figure(before.seconds, 2, ' s')}, ${figure(after.seconds, 2, ' s')}`;
    return [label, both, figure(time, 1), verdict(time, 15), figure(memory, 1), verdict(memory, 11)];
  });
  return markdownTable(
    ['Work', 'Times', 'Time, for 10 times the input', 'Target', 'Memory, likewise', 'Target'],
    cells,
  );
}
