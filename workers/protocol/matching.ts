import type { PieceSummary } from './views.js';

type Topology = Pick<PieceSummary, 'genus' | 'boundaries'>;

/** Two closed surfaces of one genus, or two disks. */
export function canMatch(a: Topology, b: Topology): boolean {
  const isDisk = a.boundaries === 1 && a.genus === 0;
  return a.genus === b.genus && a.boundaries === b.boundaries && (a.boundaries === 0 || isDisk);
}
