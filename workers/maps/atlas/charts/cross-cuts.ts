import type { Chart } from '../chart.js';
import { convexHull, doubleArea, loopArea, sortedByPlace, type Island } from '../island.js';
import { SeamSet } from '../seams/seam-set.js';

/** A cheapest path across a flattened chart, between the places `from` < `to` of its outer boundary. */
interface CrossCut {
  edge: number;
  from: number;
  to: number;
  cost: number;
  /** Of the smaller part, in the plane. */
  area: number;
  /** Of the part that holds the places from `from` to `to`. */
  inner: number;
}

/** Outlines are compared by about this many of their points, and cuts by this many stretches for each end. */
const OUTLINE_POINTS = 160;
const STRETCHES = 40;
const MOST_PAIRS = 64;
/** A parting cut scores by these powers of the pairs that it parts and of its smaller part, over its cost and a toll. */
const PARTING = { pairs: 1.5, area: 0.35, toll: 0.05 };

/** What a split must be worth to the packing. */
export interface ShapePrices {
  /** The area of all islands. */
  area: number;
  /** The empty area that a seam must save for each unit of its cost. */
  seam: number;
  /** And the empty area that one more island must save. */
  island: number;
}

/** A large island leaves large gaps: its hull counts this much more for each share of the layout that it takes. */
const BULK_PRICE = 0.3;

/** In squares of the layout's area. */
const LONGEST = 1.2;

/** Farthest from farthest, which is within a few percent. */
function squaredDiameter(uvs: Float64Array, points: number[]): number {
  const apart = (a: number, b: number): number =>
    (uvs[2 * a] - uvs[2 * b]) ** 2 + (uvs[2 * a + 1] - uvs[2 * b + 1]) ** 2;
  const farthestFrom = (from: number): number =>
    points.reduce((a, b) => (apart(from, b) > apart(from, a) ? b : a), from);
  const end = farthestFrom(points[0]);
  return apart(end, farthestFrom(end));
}

/** The room that the packing will need for a convex hull. */
function bulkOf(uvs: Float64Array, hull: number[], prices: ShapePrices): number {
  const area = loopArea(uvs, hull);
  // An island longer than the square's side would force a larger square.
  const overhang = Math.max(0, squaredDiameter(uvs, hull) - LONGEST * prices.area);
  return area + (BULK_PRICE * area * area) / prices.area + overhang / 2;
}

/** A split saves at most about half of the empty room, so most islands need no search. */
export function mayTidy({ uvs, loops: [outer] }: Island, prices: ShapePrices): boolean {
  const stride = Math.ceil(outer.length / OUTLINE_POINTS);
  const hull = convexHull(
    uvs,
    sortedByPlace(
      uvs,
      outer.filter((_, place) => place % stride === 0),
    ),
  );
  const area = loopArea(uvs, outer);
  const saving = bulkOf(uvs, hull, prices) - area - (BULK_PRICE * area * area) / (2 * prices.area);
  return saving > 2 * prices.island;
}

/** The cut with the highest score, if that is positive. */
function bestOf(cuts: CrossCut[], scoreOf: (cut: CrossCut) => number): CrossCut | undefined {
  let best: CrossCut | undefined;
  let bestScore = 0;
  for (const cut of cuts) {
    const score = scoreOf(cut);
    if (score > bestScore) [best, bestScore] = [cut, score];
  }
  return best;
}

function countParted({ from, to }: CrossCut, pairs: [number, number][]): number {
  let parted = 0;
  for (const pair of pairs) if ((from <= pair[0] && pair[0] < to) !== (from <= pair[1] && pair[1] < to)) parted++;
  return parted;
}

/** A cut as it stands once another is made: none if they touch, and else with the strip between them as a part. */
function remainderOf(cut: CrossCut, made: CrossCut): CrossCut[] {
  if ([cut.from, cut.to].some((end) => end === made.from || end === made.to)) return [];
  const isApart = cut.to < made.from || cut.from > made.to;
  const between = isApart ? Infinity : Math.abs(cut.inner - made.inner);
  return [between < cut.area ? { ...cut, area: between } : cut];
}

/** The ways to split a flattened chart in two. Each crosses the medial axis, and runs from there to both shores. */
export class CrossCuts {
  private readonly seams: SeamSet;
  private readonly island: Island;
  private readonly outer: Int32Array;
  private readonly cuts: CrossCut[];

  /** The island's first loop must be its outer boundary. */
  constructor(chart: Chart, island: Island) {
    this.seams = new SeamSet(chart);
    this.island = island;
    this.outer = island.loops[0];
    this.cuts = this.findCuts(chart);
  }

  /** The seams that join the given holes to the outer boundary. */
  toHoles(holes: Int32Array[]): Uint8Array {
    const { distances } = this.seams.paths;
    for (const hole of holes) {
      this.seams.add(this.seams.paths.pathTo(hole.reduce((a, b) => (distances[b] < distances[a] ? b : a))));
    }
    return this.seams.marks;
  }

  /** A cheap cut that parts many of the pairs of outer sides, and leaves no scrap; and if `deep`, more for the rest. */
  parting(allPairs: [number, number][], deep: boolean): Uint8Array | undefined {
    const stride = Math.ceil(allPairs.length / MOST_PAIRS);
    let pairs = allPairs.filter((_, i) => i % stride === 0);
    let candidates = this.cuts;
    const size = Math.sqrt(Math.abs(loopArea(this.island.uvs, this.outer)));
    const chosen: CrossCut[] = [];
    while (pairs.length > 0) {
      const best = bestOf(candidates, (cut) => {
        const parted = countParted(cut, pairs);
        return parted && (parted ** PARTING.pairs * cut.area ** PARTING.area) / (cut.cost + PARTING.toll * size);
      });
      if (!best) break;
      chosen.push(best);
      if (!deep) break;
      pairs = pairs.filter((pair) => countParted(best, [pair]) === 0);
      candidates = candidates.filter((cut) => countParted(cut, pairs) > 0).flatMap((cut) => remainderOf(cut, best));
    }
    return this.seamsOf(chosen);
  }

  /** The cut after which the convex hulls hold least empty room, if that is worth its price; and if `deep`, those of its parts. */
  tidying(prices: ShapePrices, deep: boolean): Uint8Array | undefined {
    const { outer } = this;
    const uvs = new Float64Array(2 * outer.length);
    outer.forEach((v, place) => uvs.set(this.island.uvs.subarray(2 * v, 2 * v + 2), 2 * place));
    const stride = Math.ceil(outer.length / OUTLINE_POINTS);
    const sorted = sortedByPlace(
      uvs,
      [...outer.keys()].filter((place) => place % stride === 0),
    );
    const bulk = (places: number[]): number => bulkOf(uvs, convexHull(uvs, places), prices);
    const cutsOf = (places: number[], cuts: CrossCut[]): CrossCut[] => {
      const whole = bulk(places);
      const inside = ({ from, to }: CrossCut): number[] =>
        places.filter((at) => at > from - stride && at < to + stride);
      const outside = ({ from, to }: CrossCut): number[] =>
        places.filter((at) => at < from + stride || at > to - stride);
      const best = bestOf(
        cuts,
        (cut) => whole - bulk(inside(cut)) - bulk(outside(cut)) - prices.seam * cut.cost - prices.island,
      );
      if (!best || !deep) return best ? [best] : [];
      // Paths of one forest never cross, so any other cut lies on one side of this one.
      const within = cuts.filter(({ from, to }) => from > best.from && to < best.to);
      const beyond = cuts.filter(
        ({ from, to }) => to < best.from || from > best.to || (from < best.from && to > best.to),
      );
      return [best, ...cutsOf(inside(best), within), ...cutsOf(outside(best), beyond)];
    };
    return this.seamsOf(cutsOf(sorted, this.cheapestByStretch()));
  }

  private cheapestByStretch(): CrossCut[] {
    const stretchOf = (place: number): number => Math.floor((STRETCHES * place) / this.outer.length);
    const cheapest = new Map<number, CrossCut>();
    for (const cut of this.cuts) {
      const key = STRETCHES * stretchOf(cut.from) + stretchOf(cut.to);
      if (stretchOf(cut.to) - stretchOf(cut.from) < 2) continue;
      if (cut.cost < (cheapest.get(key)?.cost ?? Infinity)) cheapest.set(key, cut);
    }
    return [...cheapest.values()];
  }

  private seamsOf(cuts: CrossCut[]): Uint8Array | undefined {
    for (const { edge } of cuts) this.seams.add(this.seams.paths.pathOver(edge));
    return cuts.length > 0 ? this.seams.marks : undefined;
  }

  /** A part's area is the shoelace sum along the boundary and the cut, and both are kept as running sums. */
  private findCuts(chart: Chart): CrossCut[] {
    const { paths, graph } = this.seams;
    const { outer } = this;
    const swept = (a: number, b: number): number => doubleArea(this.island.uvs, 0, a, b) / 2;
    const places = new Int32Array(graph.size);
    const sums = new Float64Array(graph.size);
    let whole = 0;
    outer.forEach((v, place) => {
      places[v] = place;
      sums[v] = whole;
      whole += swept(v, outer[(place + 1) % outer.length]);
    });
    for (const v of paths.flood(outer)) {
      if (paths.parents[v] >= 0) sums[v] = sums[paths.parents[v]] + swept(paths.parents[v], v);
    }
    const cuts: CrossCut[] = [];
    for (let edge = 0; edge < graph.rows.length; edge++) {
      if (paths.roots[graph.rows[edge]] === paths.roots[graph.columns[edge]]) continue;
      const isForward = places[paths.roots[graph.rows[edge]]] < places[paths.roots[graph.columns[edge]]];
      const a = isForward ? graph.rows[edge] : graph.columns[edge];
      const b = isForward ? graph.columns[edge] : graph.rows[edge];
      const from = places[paths.roots[a]];
      const to = places[paths.roots[b]];
      if (to - from < 2 || to - from > outer.length - 2 || chart.twins[graph.halfedges[edge]] < 0) continue;
      const part = sums[b] + swept(b, a) - sums[a];
      const area = Math.min(part, whole - part);
      if (area > 0 && paths.costOver(edge) < Infinity)
        cuts.push({ edge, from, to, cost: paths.costOver(edge), area, inner: part });
    }
    return cuts;
  }
}
