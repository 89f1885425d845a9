import type { Context } from '../core/context.js';
import { outgoingHalfedges, type Connectivity } from '../mesh/surface.js';
import { collapseEdge, type CollapsibleMesh } from './collapsible-mesh.js';
import { VertexRing } from './vertex-ring.js';

/** Hoppe's progressive mesh, as plain data: a base mesh and the vertex splits that restore the original exactly. */
export interface ProgressiveMesh {
  /** In the original's numbering. A `ProgressiveCursor` reads it. */
  base: CollapsibleMesh;
  /** The vertices in the order in which they appear: the base mesh's, then one for each split. */
  order: Int32Array;
  /**
   * The vertex counts of the base mesh and after each round of splits. The vertices of one round share no face, and
   * their neighbours are all older.
   */
  levels: number[];
  /** For each vertex, the one that it splits from; itself in the base mesh. */
  parents: Int32Array;
  /** For each vertex that splits off, the step from it to its parent as of its round. */
  steps: Int32Array;
}

export interface SimplifyOptions {
  /** Stops at this many vertices. */
  fewestVertices?: number;
  /** Levels with more vertices than this are thinned as if there were no positions, which is over twice as quick. */
  shapelyBelow?: number;
}

/** What a round asks of a collapse. Where a round gets little done, the next one asks less. */
const STANDARDS = [
  { shortestShare: 0.6, roundness: 0.35, valence: 11 },
  { shortestShare: 0.7, roundness: 0.2, valence: 14 },
  { shortestShare: 0.8, roundness: 0.08, valence: 24 },
  { shortestShare: 0.9, roundness: 0.01, valence: 64 },
  { shortestShare: 1, roundness: -Infinity, valence: 256 },
  { shortestShare: 1, roundness: -Infinity, valence: Infinity },
];
type Standard = (typeof STANDARDS)[number];
/** The shares of the vertices removed in a round below which the standard falls, and above which it rises. */
const [POOR_ROUND, GOOD_ROUND] = [1 / 14, 1 / 8];
/** On a level this small, a round starts with a sweep for this share of the very shortest edges. */
const [SMALL_LEVEL, SHORTEST_FIRST] = [10_000, 0.15];
const SAMPLE_SIZE = 200;

/**
 * Collapses edges, short ones first, until none can go without changing the topology. No vertex moves, and no new
 * double edge arises. Without positions it keeps the valences even instead.
 */
export function simplify(
  mesh: Connectivity & { positions?: Float64Array },
  { fewestVertices = 0, shapelyBelow = Infinity }: SimplifyOptions,
  context: Context,
): ProgressiveMesh {
  const simplifier = new Simplifier(mesh, fewestVertices);
  const levels = [mesh.vertexCount];
  for (let leniency = 0; leniency < STANDARDS.length && simplifier.present > fewestVertices;) {
    const before = simplifier.present;
    simplifier.ring.positions = before < shapelyBelow ? mesh.positions : undefined;
    simplifier.collapseRound(STANDARDS[leniency], context);
    const share = 1 - simplifier.present / before;
    if (share > 0) levels.push(simplifier.present);
    if (share > GOOD_ROUND) leniency = Math.max(0, leniency - 1);
    else if (share === 0 || (share < POOR_ROUND && leniency < STANDARDS.length - 1)) leniency++;
  }
  const { base, order, parents, steps } = simplifier;
  return { base, order, levels: levels.reverse(), parents, steps };
}

/** For each vertex, the one that stands for it while only `vertexCount` are present. */
export function ancestorsAt({ order, parents }: ProgressiveMesh, vertexCount: number): Int32Array {
  const ancestors = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) {
    const vertex = order[i];
    ancestors[vertex] = i < vertexCount || parents[vertex] === vertex ? vertex : ancestors[parents[vertex]];
  }
  return ancestors;
}

class Simplifier {
  readonly base: CollapsibleMesh;
  /** The first `present` are still in the mesh, in the order in which the faces name them. */
  readonly order: Int32Array;
  readonly parents: Int32Array;
  readonly steps: Int32Array;
  present: number;
  private readonly fewest: number;
  private readonly valences: Int32Array;
  private readonly lockedIn: Int32Array;
  private readonly removed: Int32Array;
  readonly ring: VertexRing;
  private round = 0;

  constructor(mesh: Connectivity, fewest: number) {
    const { vertexCount, triangles, twins } = mesh;
    const outgoing = outgoingHalfedges(mesh);
    const onBoundary = new Uint8Array(vertexCount);
    this.base = { vertexCount, triangles: triangles.slice(), twins: twins.slice(), outgoing, onBoundary };
    this.order = new Int32Array(vertexCount);
    this.parents = new Int32Array(vertexCount);
    this.steps = new Int32Array(vertexCount);
    this.valences = new Int32Array(vertexCount);
    this.present = 0;
    for (let h = 0; h < triangles.length; h++) {
      const vertex = triangles[h];
      if (twins[h] < 0) onBoundary[vertex] = 1;
      if (this.valences[vertex]++ === 0) this.order[this.present++] = this.parents[vertex] = vertex;
    }
    this.fewest = fewest;
    this.lockedIn = new Int32Array(vertexCount);
    this.removed = new Int32Array(vertexCount);
    this.ring = new VertexRing(this.base, this.valences);
  }

  collapseRound(standard: Standard, context: Context): void {
    this.round++;
    // Or else a very short edge could be locked by its neighbours round after round.
    if (this.present < SMALL_LEVEL) this.sweep(standard, this.costQuantile(SHORTEST_FIRST), context);
    this.sweep(standard, this.costQuantile(standard.shortestShare), context);
  }

  /** In memory order, which is several times quicker than a heap and nearly as even. */
  private sweep(standard: Standard, costLimit: number, context: Context): void {
    const { order, removed, lockedIn, present, round } = this;
    let removedCount = 0;
    for (let i = 0; i < present; i++) {
      if ((i & 0x3fff) === 0) context.progress('Simplifying the mesh', 1 - (present - removedCount) / order.length);
      const vertex = order[i];
      const free = lockedIn[vertex] !== round && present - removedCount > this.fewest;
      if (free && this.tryRemoving(vertex, standard, costLimit)) removed[removedCount++] = vertex;
      else order[i - removedCount] = vertex;
    }
    for (let i = 0; i < removedCount; i++) order[--this.present] = removed[i];
  }

  /** The cost below which about this share of the vertices have their cheapest edge. */
  private costQuantile(share: number): number {
    if (share === 1) return Number.MAX_VALUE;
    const { ring, order, present } = this;
    const sample = new Float64Array(Math.min(present, SAMPLE_SIZE));
    for (let i = 0; i < sample.length; i++) {
      ring.gather(order[Math.floor((i * present) / sample.length)]);
      sample[i] = ring.costs[ring.cheapest()];
    }
    // A little above, so that rounding does not decide among the equal edges of a regular mesh.
    return 1.05 * sample.sort()[Math.floor(share * sample.length)];
  }

  private tryRemoving(vertex: number, standard: Standard, costLimit: number): boolean {
    const { ring, valences } = this;
    if (valences[vertex] > standard.valence) return false;
    ring.gather(vertex);
    for (let i = ring.cheapest(); ring.costs[i] <= costLimit; i = ring.cheapest()) {
      const valence = valences[vertex] + valences[ring.neighbours[i]] - 4;
      if (valence <= standard.valence && ring.keepsShape(i, standard.roundness) && ring.keepsTopology(i)) {
        this.collapse(vertex, i);
        return true;
      }
      ring.costs[i] = Infinity;
    }
    return false;
  }

  private collapse(vertex: number, i: number): void {
    const { ring, valences } = this;
    const kept = ring.neighbours[i];
    valences[kept] += valences[vertex];
    for (let side = -1; side <= 1; side += 2) {
      const apex = ring.apex(i, side);
      if (apex < 0) continue;
      valences[apex]--;
      valences[kept] -= 2;
    }
    for (let k = 0; k < ring.size; k++) this.lockedIn[ring.neighbours[k]] = this.round;
    this.parents[vertex] = kept;
    this.steps[vertex] = ring.steps[i];
    collapseEdge(this.base, ring.steps[i]);
  }
}
