import { joined, reversed, SeamPaths, type Path } from './graph.js';
import type { ScaleField } from './scale-field.js';

/** A possible seam. It starts on a cut and passes a peak of the prizes. A dart ends in the open, others on a cut. */
export interface Proposal extends Path {
  peak: number;
  /** Others add an island, now or when their overlap is mended. */
  isDart: boolean;
}

/** Paths are drawn to the ridges of the prizes: along the highest, an edge costs this share less. */
const RIDGE_DISCOUNT = 0.5;
/** How far to look from a peak, in units of the room there, once a cut is in sight. */
const REACH = 6;
/** Peaks closer than this, in units of the room there, would propose the same seams. */
const APART = 1;
/** A peak is worth a look from this share of the price, and of the highest peak's prize. */
const LEAST_PEAK = { ofPrice: 0.5, ofHighest: 0.1 };
/** A path goes on from its peak while it earns this share of the peak's prize. */
const SLOPE = 0.3;

/** The best ends of paths from a peak, by their prizes less the price of their cost. */
interface Arms {
  nearest?: Path;
  toCut?: Path;
  toOpen?: Path;
}

export class Proposer {
  private readonly field: ScaleField;
  private readonly costs: Float64Array;
  private readonly paths: SeamPaths;
  private readonly profits: Float64Array;
  private readonly isTaken: Uint8Array;

  constructor(field: ScaleField) {
    const { graph } = field.network;
    this.field = field;
    this.costs = new Float64Array(graph.costs.length);
    this.paths = new SeamPaths(graph, this.costs);
    this.profits = new Float64Array(graph.size);
    this.isTaken = new Uint8Array(graph.size);
  }

  /** Seams by way of up to `count` of the highest peaks, leaving out those that `isSpent` marks. */
  propose(count: number, leastPrice: number, isSpent: Uint8Array): Proposal[] {
    const { prizes } = this.field;
    const peaks = this.findPeaks(LEAST_PEAK.ofPrice * leastPrice).filter((peak) => !isSpent[peak]);
    const proposals: Proposal[] = [];
    this.discountRidges();
    this.isTaken.fill(0);
    let left = count;
    for (const peak of peaks) {
      if (this.isTaken[peak]) continue;
      if (left-- === 0 || prizes[peak] < LEAST_PEAK.ofHighest * prizes[peaks[0]]) break;
      proposals.push(...this.proposeAt(peak, Math.max(leastPrice, SLOPE * prizes[peak])));
    }
    return proposals;
  }

  private findPeaks(least: number): number[] {
    const { starts, heads, size } = this.field.network.graph;
    const { prizes } = this.field;
    const peaks: number[] = [];
    for (let v = 0; v < size; v++) {
      let isPeak = prizes[v] > least;
      for (let arc = starts[v]; isPeak && arc < starts[v + 1]; arc++) isPeak = prizes[heads[arc]] <= prizes[v];
      if (isPeak) peaks.push(v);
    }
    return peaks.sort((a, b) => prizes[b] - prizes[a]);
  }

  private discountRidges(): void {
    const { rows, columns, costs } = this.field.network.graph;
    const { prizes, regions } = this.field;
    const highest = new Float64Array(prizes.length + 1).fill(Number.MIN_VALUE);
    for (let v = 0; v < prizes.length; v++) highest[regions[v] + 1] = Math.max(highest[regions[v] + 1], prizes[v]);
    for (let e = 0; e < costs.length; e++) {
      const top = highest[Math.max(regions[rows[e]], regions[columns[e]]) + 1];
      this.costs[e] = costs[e] * (1 - RIDGE_DISCOUNT * Math.sqrt((prizes[rows[e]] + prizes[columns[e]]) / (2 * top)));
    }
  }

  private proposeAt(peak: number, price: number): Proposal[] {
    const { nearest, toCut } = this.reachOut({ nodes: [peak], edges: [] }, price);
    if (!nearest || !toCut) return [];
    const arms = nearest.nodes.at(-1) === toCut.nodes.at(-1) ? [toCut] : [nearest, toCut];
    return arms.map(reversed).flatMap((arm) => {
      const beyond = this.reachOut(arm, price);
      const dart = beyond.toOpen ? joined(arm, beyond.toOpen) : arm;
      const opens = this.opens(dart);
      // With no second cut in reach, even a dart that will overlap is better than no start.
      const proposals = opens || !beyond.toCut ? [{ ...dart, peak, isDart: opens }] : [];
      if (beyond.toCut) proposals.push({ ...joined(arm, beyond.toCut), peak, isDart: false });
      return proposals;
    });
  }

  /** Paths that go on from the end of the given one: those that lead away from the rest of it. */
  private reachOut(arm: Path, price: number): Arms {
    const { paths, profits } = this;
    const { prizes, isCut, room, shrink, network } = this.field;
    const peak = arm.nodes[arm.edges.length];
    let [nearest, toCut, toOpen] = [-1, -1, peak];
    let limit = Infinity;
    profits[peak] = 0;
    paths.start(arm.nodes);
    for (let v = paths.pop(); v >= 0 && paths.distances[v] <= limit; v = paths.pop()) {
      if (!isCut[v]) paths.expand(v);
      if (paths.roots[v] !== peak || v === peak) continue;
      if (paths.distances[v] < APART * room[peak]) this.isTaken[v] = 1;
      const edge = paths.parentEdges[v];
      const prize = (network.graph.lengths[edge] * (prizes[v] + prizes[paths.parents[v]])) / 2;
      profits[v] = profits[paths.parents[v]] + prize - price * network.graph.costs[edge];
      if (isCut[v]) {
        if (nearest < 0) [nearest, toCut, limit] = [v, v, paths.distances[v] + REACH * room[peak]];
        if (profits[v] > profits[toCut]) toCut = v;
      } else if (profits[v] > profits[toOpen] && shrink[v] > 0) toOpen = v;
    }
    const pathTo = (node: number): Path | undefined => (node < 0 || node === peak ? undefined : paths.pathTo(node));
    return { nearest: pathTo(nearest), toCut: pathTo(toCut), toOpen: pathTo(toOpen) };
  }

  /** A dart opens by the curvature that it draws, summed from its tip. In a saddle its two lips would overlap. */
  private opens({ nodes, edges }: Path): boolean {
    const { shrink, room, network } = this.field;
    let angle = 0;
    let gap = 0;
    for (let i = edges.length; i > 0; i--) {
      const length = network.graph.lengths[edges[i - 1]];
      angle += (length * shrink[nodes[i]]) / room[nodes[i]];
      gap += length * angle;
      if (!(gap > 0)) return false;
    }
    return true;
  }
}
