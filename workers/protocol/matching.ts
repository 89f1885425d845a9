import type { PieceSummary } from './views.js';

type Topology = Pick<PieceSummary, 'genus' | 'boundaries'>;

/** The engine's own condition on the two largest pieces. */
export function canMatch(a: Topology, b: Topology): boolean {
  return a.genus === b.genus && a.boundaries === b.boundaries;
}
