import type { Context } from '../../../core/context.js';
import { DisjointSets } from '../../../core/disjoint-sets.js';
import { reversed, stretchesOf, sumOver, type Path } from './graph.js';
import type { ScaleField } from './scale-field.js';
import { SEAM_STAGE } from './search.js';

/** Each trial is a factorization. */
const MOST_TRIALS = 10;
/** Arcs are tried while a rough guess of their worth is under this many times their price. */
const DOUBT = 3;
/** One island fewer is worth a seam of this share of the root of the area. */
const ISLAND_COST = 0.05;
/** The energy that freeing a unit charge on an arc of unit length adds, roughly. */
const WORTH_OF_CHARGE = 0.03;

/** The seams as a graph of their own: arcs that run from junction to junction. */
class Arcs {
  arcs: Path[];
  private readonly field: ScaleField;
  /** Junctions by number. All that were cut before any seam are number 0, and each hole is one junction. */
  private readonly junctions = new Map<number, number>();

  constructor(field: ScaleField, seams: Path[]) {
    const { outer, holes } = field.network;
    this.field = field;
    [[...outer, seams[0].nodes[0]], ...holes].forEach((loop, i) => loop.forEach((v) => this.junctions.set(v, i)));
    for (const end of seams.flatMap(({ nodes }) => [nodes[0], nodes[nodes.length - 1]])) {
      if (!this.junctions.has(end)) this.junctions.set(end, this.junctions.size);
    }
    this.arcs = seams.flatMap((seam) => stretchesOf(seam, (v) => this.junctions.has(v)));
  }

  /** Whether the other arcs join this one's ends; undefined where some of them hang on it. */
  closesLoop(arc: Path): boolean | undefined {
    const sets = new DisjointSets(this.junctions.size);
    const others = this.arcs.filter((other) => other !== arc).map((other) => this.endsOf(other));
    for (const [from, to] of others) sets.union(from, to);
    if (others.some(([from]) => sets.find(from) !== 0)) return undefined;
    return this.endsOf(arc).every((end) => sets.find(end) === 0);
  }

  /** Leaves the field with the given arcs cut, and no others. */
  cutOnly(arcs: Path[], root: number): void {
    this.field.isCut.fill(0);
    this.field.cut([root, ...this.field.network.outer]);
    for (const { nodes } of arcs) this.field.cut(nodes);
  }

  /** In an order in which each starts on those before it. */
  inGrowingOrder(): Path[] {
    const reached = new Set([0]);
    const ordered: Path[] = [];
    for (let waiting = this.arcs; waiting.length > 0;) {
      waiting = waiting.filter((arc) => {
        const [from, to] = this.endsOf(arc);
        if (!reached.has(from) && !reached.has(to)) return true;
        ordered.push(reached.has(from) ? arc : reversed(arc));
        reached.add(from).add(to);
        return false;
      });
    }
    return ordered;
  }

  private endsOf({ nodes }: Path): number[] {
    return [nodes[0], nodes[nodes.length - 1]].map((v) => this.junctions.get(v) ?? 0);
  }
}

/** Freeing a charge Q on an arc of length l raises u by a fraction of Q, over an area of about l². */
function guessWorth(field: ScaleField, { nodes, edges }: Path): number {
  const { graph, weights, sources } = field.network;
  let charge = 0;
  for (const v of nodes.slice(1, -1)) {
    let flux = sources[v];
    for (let at = graph.starts[v]; at < graph.starts[v + 1]; at++)
      flux += weights[graph.arcEdges[at]] * field.shrink[graph.heads[at]];
    charge += flux;
  }
  return WORTH_OF_CHARGE * (charge * sumOver(graph.lengths, edges)) ** 2;
}

/** Takes out the arcs that later seams have made idle. The rest stay connected, and are returned in a growing order. */
export function prune(field: ScaleField, seams: Path[], price: number, context: Context): Path[] {
  if (seams.length < 2) return seams;
  const graph = new Arcs(field, seams);
  const root = seams[0].nodes[0];
  const islandCost = ISLAND_COST * Math.sqrt(field.area);
  const costOf = (arc: Path): number => sumOver(field.network.graph.costs, arc.edges);
  let energy = field.update(context);
  const doubtful = graph.arcs
    .map((arc) => ({ arc, doubt: guessWorth(field, arc) / (price * (costOf(arc) + islandCost)) }))
    .filter(({ doubt }) => doubt < DOUBT)
    .sort((a, b) => (a.doubt - DOUBT) * costOf(a.arc) - (b.doubt - DOUBT) * costOf(b.arc));
  let trials = Math.min(MOST_TRIALS + seams.length / 4, 3 * MOST_TRIALS);
  for (const { arc } of doubtful) {
    const closesLoop = graph.closesLoop(arc);
    if (closesLoop === undefined || graph.arcs.length === 1) continue;
    if (--trials < 0) break;
    context.progress(SEAM_STAGE);
    const rest = graph.arcs.filter((other) => other !== arc);
    graph.cutOnly(rest, root);
    const without = field.update(context);
    if (without - energy > price * (costOf(arc) + (closesLoop ? islandCost : 0))) continue;
    [graph.arcs, energy] = [rest, without];
  }
  return graph.inGrowingOrder();
}
