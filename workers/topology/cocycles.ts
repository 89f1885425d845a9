import { bucketByKey } from '../core/buckets.js';
import type { IntegerRows } from '../linalg/integer-rows.js';
import { previous, type Connectivity } from '../mesh/surface.js';

/**
 * Closed 1-forms with whole values, most of them 0: a row for each halfedge and a column for each form. Twins hold
 * opposite values, and the three halfedges of a face sum to 0.
 */
export type Cocycles = IntegerRows;

/**
 * Visits the halfedges that leave a loop on its left. A copy of the loop pushed off to that side crosses just these,
 * so counting them along another loop gives the intersection number, even where the two share edges.
 *
 *           \  |  /
 *    --- in ---> v --- out --->
 */
export function forEachLeftHalfedge({ twins }: Connectivity, loop: Int32Array, visit: (h: number) => void): void {
  for (let i = 0; i < loop.length; i++) {
    const back = twins[loop[i === 0 ? loop.length - 1 : i - 1]];
    for (let h = twins[previous(loop[i])]; h !== back; h = twins[previous(h)]) visit(h);
  }
}

/** On a closed surface, the cocycles whose k-th has the integral `loops[k] . c` along any loop c. */
export function crossingCocycles(mesh: Connectivity, loops: Int32Array[]): Cocycles {
  const crossings = loops.map((loop) => {
    const steps: number[] = [];
    forEachLeftHalfedge(mesh, loop, (h) => steps.push(h));
    return steps;
  });
  return cocyclesFromCrossings(mesh, crossings);
}

/** Each form counts how often a curve through the faces is crossed; it is given by the steps that cross it forwards. */
export function cocyclesFromCrossings({ twins }: Connectivity, crossings: number[][]): Cocycles {
  const owners = crossings.flatMap((steps, k) => steps.map(() => k));
  // Two entries for each step: the halfedge that holds +1, and the one that holds -1.
  const halfedges = crossings.flat().flatMap((step) => (step < 0 ? [twins[~step], ~step] : [step, twins[step]]));
  const { starts, items } = bucketByKey(Int32Array.from(halfedges), twins.length);
  return {
    width: crossings.length,
    starts,
    columns: items.map((item) => owners[item >> 1]),
    values: items.map((item) => (item & 1 ? -1 : 1)),
  };
}

/** Each form's sum along a walk. For a closed walk and a dual basis, these are the coordinates of its class. */
export function integrateCocycles({ width, starts, columns, values }: Cocycles, walk: Iterable<number>): number[] {
  const sums = new Array<number>(width).fill(0);
  for (const step of walk) {
    const h = step < 0 ? ~step : step;
    for (let i = starts[h]; i < starts[h + 1]; i++) sums[columns[i]] += step < 0 ? -values[i] : values[i];
  }
  return sums;
}
