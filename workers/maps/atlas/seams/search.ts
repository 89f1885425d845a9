import type { Context } from '../../../core/context.js';
import { sumOver, type Path } from './graph.js';
import { Proposer, type Proposal } from './proposals.js';
import type { ScaleField } from './scale-field.js';

export const SEAM_STAGE = 'Choosing the seams';

const MOST_ROUNDS = 60;
const FIRST_PEAKS = 4;
const MOST_PEAKS = 32;
/** A round takes the seams that earn at least this share of what its best one earns for its cost. */
const SHARE_OF_BEST = 0.4;
/** A seam waits for the next round if those before it have moved u along it by this share. */
const INTERFERENCE = 0.25;
const CHARGE_STEPS = 2;
/** What a seam costs beyond its length, over the root of the area: a dart leaves a wedge empty, any other adds an island. */
const DART_COST = 0.01;
const THROUGH_COST = 0.02;

/**
 * For each path, as one column, the potential of charges on it that cancel u there: what cutting it would take off u.
 * The charges come from a few steps of conjugate gradients, for all paths in the same solves.
 */
function dropsOf(field: ScaleField, paths: Path[]): Float64Array {
  const { lengths, size } = field.network.graph;
  const columns = paths.length;
  const states = paths.map(({ nodes, edges }) => ({
    nodes,
    residual: nodes.map((v) => field.shrink[v]),
    capacity: nodes.map((v, i) => {
      const share = (lengths[edges[Math.max(0, i - 1)]] + lengths[edges[Math.min(i, edges.length - 1)]]) / 2;
      return field.isCut[v] ? 0 : share / field.room[v];
    }),
    charges: nodes.map(() => 0),
    product: Infinity,
  }));
  const drops = new Float64Array(size * columns);
  const potentials = new Float64Array(size * columns);
  const steps = new Float64Array(columns);
  for (let step = 0; step < CHARGE_STEPS; step++) {
    potentials.fill(0);
    states.forEach((state, column) => {
      const { nodes, residual, capacity, charges } = state;
      const product = residual.reduce((sum, r, i) => sum + r * r * capacity[i], 0);
      nodes.forEach((v, i) => {
        charges[i] = residual[i] * capacity[i] + (product / state.product || 0) * charges[i];
        potentials[v * columns + column] += charges[i];
      });
      state.product = product;
    });
    field.solve(potentials, columns);
    states.forEach(({ nodes, residual, charges, product }, column) => {
      const energy = nodes.reduce((sum, v, i) => sum + charges[i] * potentials[v * columns + column], 0);
      steps[column] = energy > 0 ? product / energy : 0;
      nodes.forEach((v, i) => (residual[i] -= steps[column] * potentials[v * columns + column]));
    });
    addScaledColumns(drops, potentials, steps);
  }
  return drops;
}

function addScaledColumns(sums: Float64Array, terms: Float64Array, scales: Float64Array): void {
  for (let at = 0; at < sums.length; at += scales.length) {
    for (let column = 0; column < scales.length; column++) sums[at + column] += scales[column] * terms[at + column];
  }
}

/** Adds seams greedily, by how much each lowers the spread of the scale for what it costs. */
export class SeamSearch {
  private readonly field: ScaleField;
  private readonly proposer: Proposer;
  private readonly context: Context;
  private readonly dartCost: number;
  private readonly throughCost: number;

  constructor(field: ScaleField, context: Context) {
    this.field = field;
    this.proposer = new Proposer(field);
    this.context = context;
    const size = Math.sqrt(field.area);
    this.dartCost = DART_COST * size;
    this.throughCost = THROUGH_COST * size;
  }

  /** Cuts every seam that lowers the energy by `price` or more for each unit of its cost, and returns them in order. */
  run(price: number): Proposal[] {
    const { field, context } = this;
    const seams: Proposal[] = [];
    const isSpent = new Uint8Array(field.isCut.length);
    for (let round = 0, changed = true; round < MOST_ROUNDS; round++) {
      context.progress(SEAM_STAGE);
      if (changed) {
        field.update(context);
        field.updatePrizes();
      }
      const proposals = this.proposer.propose(Math.min(MOST_PEAKS, FIRST_PEAKS + round), price, isSpent);
      if (proposals.length === 0) break;
      const chosen = this.choose(proposals, price, isSpent);
      for (const seam of chosen) field.cut(seam.nodes);
      seams.push(...chosen);
      changed = chosen.length > 0;
    }
    return seams;
  }

  /** Marks as spent the peaks that have no seam worth its price. */
  private choose(proposals: Proposal[], leastPrice: number, isSpent: Uint8Array): Proposal[] {
    const { field } = this;
    const drops = dropsOf(field, proposals);
    const offers = proposals.map((proposal, column) => ({
      proposal,
      column,
      gain: field.gainOf(drops, column, field.regions[proposal.peak]),
      cost: sumOver(field.network.graph.costs, proposal.edges) + (proposal.isDart ? this.dartCost : this.throughCost),
    }));
    for (const { proposal } of offers) isSpent[proposal.peak] = 1;
    for (const { proposal, gain, cost } of offers) if (gain > leastPrice * cost) isSpent[proposal.peak] = 0;
    const price = Math.max(leastPrice, ...offers.map(({ gain, cost }) => (SHARE_OF_BEST * gain) / cost));
    const worthy = offers.filter(({ gain, cost }) => gain > price * cost);
    worthy.sort((a, b) => b.gain - price * b.cost - (a.gain - price * a.cost));

    const taken: typeof offers = [];
    const used = new Set<number>();
    for (const offer of worthy) {
      const inner = offer.proposal.nodes.filter((v) => !field.isCut[v]);
      let [moved, whole] = [0, 0];
      for (const v of inner) {
        moved += taken.reduce((sum, { column }) => sum + drops[v * offers.length + column], 0) ** 2;
        whole += field.shrink[v] ** 2;
      }
      if (moved > INTERFERENCE ** 2 * whole || inner.some((v) => used.has(v))) continue;
      taken.push(offer);
      for (const v of inner) used.add(v);
    }
    return taken.map(({ proposal }) => proposal);
  }
}
