import type { Context } from '../../../core/context.js';
import { joined, reversed, stretchesOf, sumOver, type Path } from './graph.js';
import { CORNER, type CoarseNetwork } from './network.js';
import type { SeamSet } from './seam-set.js';
import { SEAM_STAGE } from './search.js';

/** The fine path is straight over this many coarse edges. */
const STRIDE = 3;

interface Waypoint {
  vertex: number;
  /** Shortest paths slide off tips and corners, which are just where a seam does most good. */
  isFixed: boolean;
}

function waypointsOf(nodes: number[], isDart: boolean, { seeds, sources }: CoarseNetwork): Waypoint[] {
  const waypoints: Waypoint[] = [];
  const inner = nodes.slice(1, isDart ? undefined : -1);
  let skipped = STRIDE;
  inner.forEach((node, i) => {
    const isFixed = sources[node] > CORNER || (isDart && i === inner.length - 1);
    if (!isFixed && ++skipped < STRIDE && i < inner.length - 1) return;
    waypoints.push({ vertex: seeds[node], isFixed });
    skipped = 0;
  });
  return waypoints;
}

/** Drops the loops and spurs of a walk, but for the loop that ends at its start. */
function withoutDetours({ nodes, edges }: Path): Path {
  const lastVisit = new Map(nodes.map((node, i) => [node, i]));
  const path: Path = { nodes: [nodes[0]], edges: [] };
  for (let i = 0; i < edges.length; i = lastVisit.get(nodes[i + 1]) ?? edges.length) {
    path.edges.push(edges[i]);
    path.nodes.push(nodes[i + 1]);
  }
  return path;
}

/** Follows a coarse seam on the chart's own edges, and adds it there. */
function liftSeam(nodes: number[], isDart: boolean, network: CoarseNetwork, seams: SeamSet): void {
  const { paths, isOnSeam } = seams;
  const stay = (vertex: number): Path => ({ nodes: [vertex], edges: [] });
  const link = (from: number, to: number): Path => paths.between([from], (v) => v === to) ?? stay(from);
  const toSeam = (from: number): Path => paths.between([from], (v) => isOnSeam[v] === 1) ?? stay(from);
  const waypoints = waypointsOf(nodes, isDart, network);
  if (waypoints.length === 0) return;
  // Going through the middles of the first legs, rather than their ends, rounds off the kinks at the seeds.
  const stops = waypoints.flatMap(({ vertex, isFixed }, i) => {
    const kept = isFixed || i === 0 || i === waypoints.length - 1 ? [vertex] : [];
    if (i === waypoints.length - 1) return kept;
    const leg = link(vertex, waypoints[i + 1].vertex).nodes;
    return [...kept, leg[leg.length >> 1]];
  });
  let walk = reversed(toSeam(stops[0]));
  for (let i = 1; i < stops.length; i++) walk = joined(walk, link(stops[i - 1], stops[i]));
  if (!isDart) walk = joined(walk, toSeam(stops[stops.length - 1]));

  // Where the walk grazes a seam, the short stretches between two touches would only cut off scraps.
  const stretches = stretchesOf(withoutDetours(walk), (v) => isOnSeam[v] === 1);
  const lengths = stretches.map(({ edges }) => sumOver(seams.graph.lengths, edges));
  const least = Math.max(...lengths) / 4;
  stretches.forEach((stretch, i) => {
    if (lengths[i] >= least || (isDart && i === stretches.length - 1)) seams.add(stretch);
  });
}

/** The arcs must be in an order in which each starts on those before it. Arcs that go on from each other are one seam. */
export function liftSeams(arcs: Path[], network: CoarseNetwork, seams: SeamSet, context: Context): void {
  const holeAt = new Map(network.holes.flatMap((hole) => hole.map((node) => [node, hole])));
  const reached = new Set([...network.outer, ...arcs.slice(0, 1).map(({ nodes }) => nodes[0])]);
  for (let i = 0; i < arcs.length; i++) {
    context.progress(SEAM_STAGE);
    const nodes = [...arcs[i].nodes];
    const end = (): number => nodes[nodes.length - 1];
    while (!reached.has(end()) && !holeAt.has(end()) && arcs[i + 1]?.nodes[0] === end())
      nodes.push(...arcs[++i].nodes.slice(1));
    liftSeam(nodes, !reached.has(end()), network, seams);
    for (const node of [...nodes, ...(holeAt.get(end()) ?? [])]) reached.add(node);
  }
}
