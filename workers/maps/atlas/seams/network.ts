import { gatherRows } from '../../../mesh/gather.js';
import { cotanWeights, vertexAreas, vertexDistance } from '../../../mesh/metric.js';
import { curvatureOf } from '../../flatten.js';
import type { Chart } from '../chart.js';
import { BOUNDARY_COST, graphOf, type ChartGraph, type Graph, type SeamPaths } from './graph.js';

/** All that the search for seams knows of a chart: a graph that carries Poisson's equation for the conformal scale. */
export interface Network {
  graph: Graph;
  /** The Laplacian's weight of each edge. Positive, so that the maximum principle holds. */
  weights: Float64Array;
  areas: Float64Array;
  /** The curvature at each node. */
  sources: Float64Array;
  /** The nodes of the outer boundary, and those of each hole in order. */
  outer: number[];
  holes: number[][];
}

/** A network whose nodes are cells of a finer one, each around a seed. */
export interface CoarseNetwork extends Network {
  seeds: Int32Array;
  /** The cell of each fine node. */
  cells: Int32Array;
}

const LEAST_WEIGHT = 1e-3;
const GREATEST_WEIGHT = 1e3;
/** A vertex with this much curvature is a corner, which a seam must be able to hit exactly. */
export const CORNER = 0.4;
/** A ball that no other seed may lie in covers about this many cells. */
const CELLS_IN_BALL = 2.2;
/** The edges between two cells cross their border at a slant, and a path from seed to seed is later straightened. */
const SLANT = 0.85;

export function chartNetwork(chart: Chart, graph: ChartGraph): Network {
  const halves = cotanWeights(chart);
  const { sources, outer, holes } = curvatureOf(chart, halves);
  const weights = new Float64Array(graph.halfedges.length);
  for (let e = 0; e < weights.length; e++) {
    const h = graph.halfedges[e];
    const weight = halves[h] + (chart.twins[h] < 0 ? 0 : halves[chart.twins[h]]);
    weights[e] = Math.min(GREATEST_WEIGHT, Math.max(LEAST_WEIGHT, weight));
  }
  const tails = (loop: Int32Array): number[] => Array.from(loop, (h) => chart.triangles[h]);
  return { graph, weights, areas: vertexAreas(chart), sources, outer: tails(outer), holes: holes.map(tails) };
}

/** Each node's share of the whole, half by area and half by curvature, so that thin limbs get small cells. */
function importances({ areas, sources }: Network): Float64Array {
  let area = 0;
  let curvature = 4 * Math.PI;
  for (let v = 0; v < areas.length; v++) {
    area += areas[v];
    curvature += Math.abs(sources[v]);
  }
  const shares = new Float64Array(areas.length);
  for (let v = 0; v < areas.length; v++) shares[v] = (areas[v] / area + Math.abs(sources[v]) / curvature) / 2;
  return shares;
}

/** Dart throwing: boundaries first, then corners, and then any node that no seed's ball has covered. */
function chooseSeeds(network: Network, count: number): number[] {
  const { size, starts, heads } = network.graph;
  const shares = importances(network);
  const coveredBy = new Int32Array(size);
  const queue = new Int32Array(size);
  const seeds: number[] = [];
  const plant = (seed: number): void => {
    const stamp = seeds.push(seed);
    coveredBy[(queue[0] = seed)] = stamp;
    let room = CELLS_IN_BALL / count - shares[seed];
    for (let done = 0, end = 1; done < end && room > 0; done++) {
      for (let arc = starts[queue[done]]; arc < starts[queue[done] + 1]; arc++) {
        if (coveredBy[heads[arc]] === stamp) continue;
        coveredBy[(queue[end++] = heads[arc])] = stamp;
        room -= shares[heads[arc]];
      }
    }
  };
  for (const loop of [network.outer, ...network.holes]) loop.forEach((v, i) => (i === 0 || !coveredBy[v]) && plant(v));
  const corners: number[] = [];
  for (let v = 0; v < size; v++) if (Math.abs(network.sources[v]) > CORNER) corners.push(v);
  corners.sort((a, b) => Math.abs(network.sources[b]) - Math.abs(network.sources[a]));
  for (const v of corners) if (!coveredBy[v]) plant(v);
  for (let v = 0; v < size; v++) if (!coveredBy[v]) plant(v);
  return seeds;
}

/** Finite volumes on about `count` Voronoi cells. Area and curvature are summed, so thin parts lose neither. */
export function coarsen(fine: Network, count: number, paths: SeamPaths): CoarseNetwork {
  const seeds = Int32Array.from(chooseSeeds(fine, count));
  paths.flood(seeds);
  const cells = new Int32Array(fine.graph.size);
  seeds.forEach((seed, cell) => (cells[seed] = cell));
  const areas = new Float64Array(seeds.length);
  const sources = new Float64Array(seeds.length);
  for (let v = 0; v < cells.length; v++) {
    cells[v] = cells[paths.roots[v]];
    areas[cells[v]] += fine.areas[v];
    sources[cells[v]] += fine.sources[v];
  }
  const cellsOf = (loop: number[]): number[] => loop.filter((v) => seeds[cells[v]] === v).map((v) => cells[v]);
  const outline = { outer: cellsOf(fine.outer), holes: fine.holes.map(cellsOf) };
  return { ...joinCells(fine, { seeds, cells }, paths), ...outline, areas, sources, seeds, cells };
}

/** An edge for each two cells that touch. Its weight is their border's length over the distance of their seeds. */
function joinCells(
  fine: Network,
  { seeds, cells }: Pick<CoarseNetwork, 'seeds' | 'cells'>,
  paths: SeamPaths,
): Pick<Network, 'graph' | 'weights'> {
  const positions = gatherRows(fine.graph.positions, seeds, 3);
  const links = new Map<number, { a: number; b: number; border: number; cost: number; length: number }>();
  for (let e = 0; e < fine.weights.length; e++) {
    const a = Math.min(cells[fine.graph.rows[e]], cells[fine.graph.columns[e]]);
    const b = Math.max(cells[fine.graph.rows[e]], cells[fine.graph.columns[e]]);
    if (a === b) continue;
    let link = links.get(a * seeds.length + b);
    if (!link) {
      const length = Math.max(vertexDistance(positions, a, b), BOUNDARY_COST * fine.graph.lengths[e]);
      links.set(a * seeds.length + b, (link = { a, b, border: 0, cost: Infinity, length }));
    }
    link.border += fine.weights[e] * fine.graph.lengths[e];
    link.cost = Math.min(link.cost, paths.costOver(e));
  }
  const list = [...links.values()];
  const graph = graphOf(positions, {
    rows: Int32Array.from(list, ({ a }) => a),
    columns: Int32Array.from(list, ({ b }) => b),
    lengths: Float64Array.from(list, ({ length }) => length),
    costs: Float64Array.from(list, ({ cost }) => SLANT * cost),
  });
  return { graph, weights: Float64Array.from(list, ({ border, length }) => (SLANT * border) / length) };
}
