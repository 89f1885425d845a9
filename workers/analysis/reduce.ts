import { changeBasis } from '../forms/change-basis.js';
import type { ConformalStructure } from '../forms/structure.js';
import type { Topology } from '../mesh/surface.js';
import { LATTICE_GENUS_LIMIT } from './least-energies.js';
import { siegelReduce } from './siegel.js';

export type ReducedStructure<Structure = ConformalStructure> = Structure & {
  /** False past LATTICE_GENUS_LIMIT, where the basis is left as it came. */
  reduced: boolean;
};

/** The genus of the surface or of its double: the size of its period matrix. It is 0 for spheres and disks. */
export function periodGenus({ genus, boundaries }: Topology): number {
  return boundaries > 0 ? 2 * genus + boundaries - 1 : genus;
}

/** The same structure in the canonical basis that reduces its period matrix. Loops and error bound stay. */
export function reduceStructure<Structure extends ConformalStructure>(
  structure: Structure,
): ReducedStructure<Structure> {
  const reduced = structure.genus <= LATTICE_GENUS_LIMIT;
  if (!reduced || structure.genus === 0) return { ...structure, reduced };
  return { ...structure, ...changeBasis(structure, siegelReduce(structure.periodMatrix).basisChange), reduced };
}
