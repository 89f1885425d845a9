import type { MeshReport } from '../../workers/jobs/public-types.js';
import { describeRepair } from '../../workers/mesh/repair/repair-log.js';

/** A readable report lists this many of a long list; `--json` has them all. */
export const MOST_LISTED = 12;

/** Not by `toLocaleString`, whose first call takes longer than a small unwrap's whole report. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}

export function percent(share: number): string {
  return share > 0 && share < 0.0005 ? 'under 0.1%' : `${(100 * share).toFixed(1)}%`;
}

export function topologyInWords({ genus, boundaries }: { genus: number; boundaries: number }): string {
  return `genus ${genus}, ${boundaries === 0 ? 'closed' : counted(boundaries, 'boundary', 'boundaries')}`;
}

export function repairLines({ repairs }: Pick<MeshReport, 'repairs'>): string[] {
  return repairs.map((repair) => `  Repaired: ${describeRepair(repair)}`);
}

export function listed<Item>(items: Item[], linesOf: (item: Item, index: number) => string[]): string[] {
  const rest = items.length - MOST_LISTED;
  return [
    ...items.slice(0, MOST_LISTED).flatMap(linesOf),
    ...(rest > 0 ? [`  … and ${rest} more; --json lists all`] : []),
  ];
}

/** Aligned columns. */
export function table(rows: string[][], indent = '  '): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd());
}
