import type { Context } from '../../../core/context.js';
import type { Chart } from '../chart.js';
import { SeamPaths } from './graph.js';
import { liftSeams } from './lift.js';
import { chartNetwork, coarsen, type Network } from './network.js';
import { prune } from './prune.js';
import { ScaleField } from './scale-field.js';
import { SeamSet } from './seam-set.js';
import { SEAM_STAGE, SeamSearch } from './search.js';

/** Up to this many vertices, the search runs on the chart itself. */
const LARGEST_NETWORK = 7000;
const CELLS = 5000;
/** An edge that costs this many times its length is a protected one. */
const PROTECTED_COST = 10;

/** The end of a longest path: on a closed surface, seams start from an extremity. */
function extremity({ graph }: Network): number {
  const paths = new SeamPaths(graph);
  // A seam that started among protected edges would have to cut its way out.
  const isFree = (edge: number): boolean => graph.costs[edge] < PROTECTED_COST * graph.lengths[edge];
  const farthestFrom = (node: number): number =>
    paths.flood([node]).findLast((v) => isFree(paths.parentEdges[v])) ?? node;
  return farthestFrom(farthestFrom(0));
}

/** Marks the seams that lower the integral of the squared log scale by `price` or more for each unit of their cost. */
export function planSeams(chart: Chart, price: number, context: Context): Uint8Array {
  context.progress(SEAM_STAGE);
  const seams = new SeamSet(chart);
  const fine = chartNetwork(chart, seams.graph);
  const coarse = chart.vertexCount > LARGEST_NETWORK ? coarsen(fine, CELLS, seams.paths) : undefined;
  const field = new ScaleField(coarse ?? fine);
  const root = field.network.outer[0] ?? extremity(field.network);
  field.cut([root]);
  seams.add({ nodes: [coarse ? coarse.seeds[root] : root], edges: [] });

  const arcs = prune(field, new SeamSearch(field, context).run(price), price, context);
  if (coarse) liftSeams(arcs, coarse, seams, context);
  else for (const arc of arcs) seams.add(arc);
  return seams.marks;
}
