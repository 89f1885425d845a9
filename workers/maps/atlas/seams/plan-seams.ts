import type { Context } from '../../../core/context.js';
import { topologyOf } from '../../../mesh/surface.js';
import type { Chart } from '../chart.js';
import { SeamPaths } from './graph.js';
import { openHandles } from './handles.js';
import { liftSeam } from './lift.js';
import { chartNetwork, coarsen, type Network } from './network.js';
import { ScaleField } from './scale-field.js';
import { SeamSet } from './seam-set.js';
import { SEAM_STAGE, SeamSearch } from './search.js';
import { T } from '../tune.js';

/** Up to this many vertices, the search runs on the chart itself. */
const LARGEST_NETWORK = T('largest', 7000);
const CELLS = T('cells', 5000);
/** Handles are opened once the seams that earn this many times their price are cut, so that they can use them. */
const HANDLES_AT = T('handlesAt', 8);

/** The end of a longest path: on a closed surface, seams start from an extremity. */
function extremity({ graph }: Network): number {
  const paths = new SeamPaths(graph);
  const farthestFrom = (node: number): number => paths.flood([node]).at(-1) ?? node;
  return farthestFrom(farthestFrom(0));
}

/**
 * Marks the seams that leave a chart in parts without handles, and that lower the integral of the squared log scale by
 * `price` or more for each unit of their cost.
 */
export function planSeams(chart: Chart, price: number, context: Context): Uint8Array {
  context.progress(SEAM_STAGE);
  const seams = new SeamSet(chart);
  const fine = chartNetwork(chart, seams.graph);
  const coarse = chart.vertexCount > LARGEST_NETWORK ? coarsen(fine, CELLS, seams.paths) : undefined;
  const field = new ScaleField(coarse ?? fine);
  const root = field.network.outer[0] ?? extremity(field.network);
  field.cut([root]);
  seams.add({ nodes: [coarse ? coarse.seeds[root] : root], edges: [] });

  const search = new SeamSearch(field, context);
  const cutAt = (least: number): void => {
    for (const seam of search.run(least)) {
      context.progress(SEAM_STAGE);
      if (coarse) liftSeam(seam, coarse, seams);
      else seams.add(seam);
    }
  };
  if (topologyOf(chart).genus > 0) {
    cutAt(HANDLES_AT * price);
    for (const { nodes } of openHandles(seams)) field.cut(coarse ? nodes.map((v) => coarse.cells[v]) : nodes);
  }
  cutAt(price);
  return seams.marks;
}
