import type { Context } from '../../../core/context.js';
import { factorize, type CholeskyFactor } from '../../../linalg/cholesky.js';
import type { SymmetricMatrix } from '../../../linalg/sparse.js';
import { PINNED, TIED } from '../../flatten.js';
import type { Network } from './network.js';

/**
 * A chart is scaled as a whole, so only the spread of u about its mean counts. But the search would then stall wherever
 * a first cut lowers a plateau unevenly, so only this share of the mean's square is forgiven.
 */
const FORGIVEN = 0.7;
/** The energy's derivative is 2u, and a seam draws a little less than u / room of charge. */
const PRIZE_FACTOR = 1.7;

function tiedLaplacian({ graph, weights, holes }: Network): SymmetricMatrix {
  const ties = holes.flatMap((hole) => hole.slice(1).map((node, i) => [hole[i], node]));
  const count = weights.length + ties.length;
  const rows = new Int32Array(count);
  const columns = new Int32Array(count);
  const values = new Float64Array(count).fill(-TIED);
  rows.set(graph.rows);
  columns.set(graph.columns);
  ties.forEach((tie, i) => ([rows[weights.length + i], columns[weights.length + i]] = tie));
  const diagonal = new Float64Array(graph.size);
  for (let e = 0; e < count; e++) {
    if (e < weights.length) values[e] = -weights[e];
    diagonal[rows[e]] -= values[e];
    diagonal[columns[e]] -= values[e];
  }
  return { size: graph.size, diagonal, rows, columns, values };
}

/** How the conformal map would shrink a network that is cut at some of its nodes: Lu = K, with u = 0 on the cuts. */
export class ScaleField {
  readonly network: Network;
  readonly area: number;
  readonly isCut: Uint8Array;
  /** u: the logarithm of the shrinking. Positive around bumps, negative around saddles. */
  readonly shrink: Float64Array;
  /** The root of the solution of Lt = area. Along the middle of a strip it is 0.35 of the width. */
  readonly room: Float64Array;
  /** About how much the energy falls for each unit length of seam through a node. */
  readonly prizes: Float64Array;
  /** The connected set of uncut nodes that each node lies in; -1 on the cuts. */
  readonly regions: Int32Array;
  /** The area of each region, and the integral of u over it. */
  private totals: { area: number; shrink: number }[] = [];
  private readonly matrix: SymmetricMatrix;
  private readonly holeAt = new Map<number, number[]>();
  private factor?: CholeskyFactor;

  constructor(network: Network) {
    const { size } = network.graph;
    this.network = network;
    this.area = network.areas.reduce((sum, area) => sum + area, 0);
    this.isCut = new Uint8Array(size);
    this.shrink = new Float64Array(size);
    this.room = new Float64Array(size);
    this.prizes = new Float64Array(size);
    this.regions = new Int32Array(size);
    this.matrix = tiedLaplacian(network);
    for (const hole of network.holes) for (const node of hole) this.holeAt.set(node, hole);
    this.cut(network.outer);
  }

  /** A cut that touches a hole takes in the whole of its rim. */
  cut(nodes: number[]): void {
    for (const touched of nodes) {
      if (this.isCut[touched]) continue;
      for (const node of this.holeAt.get(touched) ?? [touched]) this.isCut[node] = 1;
    }
  }

  /** Solves for the present cuts. Returns the energy: the integral of u², less the forgiven part. */
  update(context: Context): number {
    const { areas, sources } = this.network;
    const { shrink, room, isCut } = this;
    let squares = 0;
    const matrix = { ...this.matrix, diagonal: this.matrix.diagonal.slice() };
    const pairs = new Float64Array(2 * areas.length);
    for (let v = 0; v < areas.length; v++) {
      if (isCut[v]) matrix.diagonal[v] = PINNED;
      pairs[2 * v] = sources[v];
      pairs[2 * v + 1] = areas[v];
    }
    if (this.factor) this.factor.refactor(matrix);
    else this.factor = factorize(matrix, context);
    this.solve(pairs, 2);
    for (let v = 0; v < areas.length; v++) {
      shrink[v] = isCut[v] ? 0 : pairs[2 * v];
      room[v] = Math.sqrt(Math.max(0, pairs[2 * v + 1]));
      squares += areas[v] * shrink[v] * shrink[v];
    }
    this.findRegions();
    return this.totals.reduce((energy, total) => energy - (FORGIVEN * total.shrink ** 2) / total.area, squares);
  }

  /** A seam draws a charge of about u / room for each unit of its length, and the adjoint solution prices each charge. */
  updatePrizes(): void {
    const { areas } = this.network;
    const { shrink, room, prizes, regions, isCut } = this;
    const means = this.totals.map((total) => (FORGIVEN * total.shrink) / total.area);
    for (let v = 0; v < areas.length; v++) prizes[v] = isCut[v] ? 0 : areas[v] * (shrink[v] - means[regions[v]]);
    this.solve(prizes, 1);
    for (let v = 0; v < areas.length; v++)
      prizes[v] = isCut[v] ? 0 : Math.max(0, (PRIZE_FACTOR * shrink[v] * prizes[v]) / room[v]);
  }

  /** Overwrites charges with their potentials, which are 0 on the cuts. */
  solve(charges: Float64Array, columns: number): void {
    this.factor?.solve(charges, columns);
  }

  /** How much the energy falls if u loses one column of `drops`, which is zero outside the region. */
  gainOf(drops: Float64Array, column: number, region: number): number {
    const { areas } = this.network;
    const columns = drops.length / areas.length;
    let squares = 0;
    let sum = 0;
    for (let v = 0; v < areas.length; v++) {
      const drop = drops[v * columns + column];
      squares += areas[v] * drop * (2 * this.shrink[v] - drop);
      sum += areas[v] * drop;
    }
    const total = this.totals[region];
    return squares - (FORGIVEN * sum * (2 * total.shrink - sum)) / total.area;
  }

  private findRegions(): void {
    const { areas, graph } = this.network;
    const { starts, heads } = graph;
    const { regions, isCut } = this;
    const queue = new Int32Array(regions.length);
    regions.fill(-1);
    this.totals = [];
    for (let seed = 0; seed < regions.length; seed++) {
      if (isCut[seed] || regions[seed] >= 0) continue;
      let area = 0;
      let shrink = 0;
      regions[(queue[0] = seed)] = this.totals.length;
      for (let done = 0, end = 1; done < end; done++) {
        const v = queue[done];
        area += areas[v];
        shrink += areas[v] * this.shrink[v];
        for (let arc = starts[v]; arc < starts[v + 1]; arc++) {
          const w = heads[arc];
          if (isCut[w]) area += areas[w] / (starts[w + 1] - starts[w]);
          else if (regions[w] < 0) regions[(queue[end++] = w)] = this.totals.length;
        }
      }
      this.totals.push({ area, shrink });
    }
  }
}
