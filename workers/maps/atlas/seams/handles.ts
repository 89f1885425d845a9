import type { Context } from '../../../core/context.js';
import { DisjointSets } from '../../../core/disjoint-sets.js';
import { boundaryLoops, faceOf } from '../../../mesh/surface.js';
import type { Chart } from '../chart.js';
import { SeamSet } from './seam-set.js';
import { SEAM_STAGE } from './search.js';

/** The dual graph: a node for each triangle and for each hole, joined across the edges that are still whole. */
interface Dual {
  size: number;
  /** The two sides of each edge; -1 where it is cut or lies on the outer boundary. */
  sides: Int32Array;
}

function dualOf({ chart, graph, marks, isOnSeam }: SeamSet): Dual {
  let size = chart.triangles.length / 3;
  const holeBeside = new Map<number, number>();
  for (const loop of boundaryLoops(chart)) {
    if (isOnSeam[chart.triangles[loop[0]]]) continue;
    for (const h of loop) holeBeside.set(h, size);
    size++;
  }
  const sides = new Int32Array(2 * graph.halfedges.length);
  for (let e = 0; e < graph.halfedges.length; e++) {
    const h = graph.halfedges[e];
    sides[2 * e] = faceOf(h);
    sides[2 * e + 1] = marks[h] ? -1 : chart.twins[h] < 0 ? (holeBeside.get(h) ?? -1) : faceOf(chart.twins[h]);
  }
  return { size, sides };
}

/** The edges that are left when leaves are plucked until there are none. It spares sorting all the others. */
function edgesOnCycles({ size, sides }: Dual): number[] {
  const degrees = new Int32Array(size);
  // The exclusive or of a node's edges, which is the edge itself once only one is left.
  const mixed = new Int32Array(size);
  for (let at = 0; at < sides.length; at++) {
    if (sides[at | 1] < 0) continue;
    degrees[sides[at]]++;
    mixed[sides[at]] ^= at >> 1;
  }
  for (let start = 0; start < size; start++) {
    for (let node = start; degrees[node] === 1;) {
      const edge = mixed[node];
      degrees[node] = 0;
      node = sides[2 * edge] + sides[2 * edge + 1] - node;
      degrees[node]--;
      mixed[node] ^= edge;
    }
  }
  const edges: number[] = [];
  for (let e = 0; 2 * e < sides.length; e++) {
    if (sides[2 * e + 1] >= 0 && degrees[sides[2 * e]] > 0 && degrees[sides[2 * e + 1]] > 0) edges.push(e);
  }
  return edges;
}

/** Tree and cotree: the edges whose paths from seam to seam together leave no handle, dearest first. */
function handleEdges(seams: SeamSet): number[] {
  const { paths } = seams;
  const dual = dualOf(seams);
  for (let e = 0; 2 * e < dual.sides.length; e++) if (paths.isInForest(e)) dual.sides[2 * e + 1] = -1;
  const cotree = new DisjointSets(dual.size);
  return edgesOnCycles(dual)
    .sort((a, b) => paths.costOver(b) - paths.costOver(a) || 0)
    .filter((e) => !cotree.union(dual.sides[2 * e], dual.sides[2 * e + 1]));
}

/** Seams that leave a chart in one part, with no handle. The cheaper half go first, so the others can start from them. */
export function handleSeams(chart: Chart, context: Context): Uint8Array {
  const seams = new SeamSet(chart);
  const longest = boundaryLoops(chart).reduce((a, b) => (b.length > a.length ? b : a), Int32Array.of(0));
  seams.add({ nodes: [chart.triangles[longest[0]]], edges: [] });
  seams.paths.flood(seams.nodes());
  for (let left = Infinity; left > 0;) {
    context.progress(SEAM_STAGE);
    const edges = handleEdges(seams);
    left = edges.length >> 1;
    for (const edge of edges.slice(left)) seams.add(seams.paths.pathOver(edge));
    if (left > 0) seams.paths.floodFurther(seams.nodes());
  }
  return seams.marks;
}
