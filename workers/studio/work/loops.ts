import type { Homology } from '../../topology/homology.js';
import type { LoopView } from '../../protocol/views.js';

/** Loop k stands for row k of the canonical basis where that row is just this loop, and has that row's name then. */
export function nameLoop({ canonicalBasis }: Homology, k: number): Pick<LoopView, 'pair' | 'label'> {
  const genus = canonicalBasis.length / 2;
  const row = canonicalBasis.findIndex((times) => times.every((time, j) => Math.abs(time) === Number(j === k)));
  if (row < 0) return { pair: k % genus, label: `ℓ${k + 1}` };
  return { pair: row % genus, label: `${row < genus ? 'a' : 'b'}${(row % genus) + 1}` };
}
