import { defineTask, type Context } from '../../core/context.js';
import type { Piece } from '../../mesh/piece.js';
import { faceOf } from '../../mesh/surface.js';
import { boundaryLength, chartOfPart, splitChart, type Chart } from './chart.js';
import type { ShapePrices } from './charts/cross-cuts.js';
import { unwrapDrafts, type ChartSettings } from './charts/unwrap-chart.js';
import type { Island } from './island.js';
import { seamCosts } from './seams/costs.js';
import { planSeams } from './seams/plan-seams.js';

export interface PieceJob {
  piece: Piece;
  /** The halfedges that the user wants cut, and those to keep whole. */
  seams?: Uint8Array;
  protect?: Uint8Array;
  /** The given seams are a finished layout: add only those that the guarantees need. */
  isPlanned: boolean;
}

export interface MeshSettings {
  flatness: number;
  /** Of all pieces together. */
  area: number;
  faceCount: number;
}

/** At the middle flatness, a seam as long as the root of a piece's area must lower the variance of its log scale by this. */
const PRICE = 0.002;
/** The price is this many times higher at flatness 0, and as many times lower at 1. */
const PRICE_RANGE = 16;
/** A seam as long as the root of the layout's area must save this share of that area in empty room. */
const SHAPE_PRICE = 0.15;
/** And each new island this share. */
const ISLAND_PRICE = 0.008;
/** Those two prices hold for a piece with up to this length of seams, over the root of its area. */
const USUAL_SEAMS = 8;
/** And they are this many times higher for a piece without a seam. */
const FIRST_SEAM = 4;
/** A protected edge costs so much more that it is cut only where nothing else will do. */
const PROTECTION = 1e4;
/** The finer the triangles, the less there is to relax: this many triangle steps are spent, and no more. */
const RELAX_WORK = 4e6;
const MOST_RELAX_STEPS = 30;
const LEAST_RELAX_STEPS = 10;

function dearnessOf({ flatness }: MeshSettings): number {
  return PRICE_RANGE ** (1 - 2 * flatness);
}

function chartSettings(piece: Piece, mesh: MeshSettings): ChartSettings {
  const steps = Math.min(MOST_RELAX_STEPS, Math.floor(RELAX_WORK / mesh.faceCount));
  return {
    price: PRICE * dearnessOf(mesh) * Math.sqrt(piece.area),
    relaxSteps: steps < LEAST_RELAX_STEPS ? 0 : steps,
    margin: 1e-9 * Math.sqrt(piece.area),
    leastArea: 1e-16 * mesh.area,
  };
}

/** One more seam matters less where there are many, and more on a piece that lies flat without any. */
function shapePrices(piece: Piece, charts: Chart[], mesh: MeshSettings): ShapePrices {
  const isWhole = charts.length === 1 && charts[0].vertexCount === piece.vertexCount;
  const seams = charts.reduce((sum, chart) => sum + boundaryLength(chart), -boundaryLength(piece)) / 2;
  const scarcity = isWhole ? FIRST_SEAM : Math.min(1, (USUAL_SEAMS * Math.sqrt(piece.area)) / seams);
  const dearness = scarcity * Math.max(1, Math.sqrt(dearnessOf(mesh)));
  return {
    area: mesh.area,
    seam: SHAPE_PRICE * dearness * Math.sqrt(mesh.area),
    island: ISLAND_PRICE * dearness * scarcity * mesh.area,
  };
}

function wholeChart({ piece, protect }: PieceJob): Chart {
  const { vertexCount, triangles, twins, lengths, positions } = piece;
  const costs = seamCosts(piece);
  protect?.forEach((isProtected, h) => (costs[h] *= isProtected ? PROTECTION : 1));
  const faces = new Int32Array(triangles.length / 3);
  for (let f = 0; f < faces.length; f++) faces[f] = f;
  return { vertexCount, triangles, twins, lengths, positions, costs, faces };
}

function unwrapPiece(job: PieceJob, mesh: MeshSettings, context: Context): Island[] {
  const settings = chartSettings(job.piece, mesh);
  let charts = job.seams ? splitChart(wholeChart(job), job.seams) : [wholeChart(job)];
  if (!job.isPlanned) {
    charts = charts.flatMap((chart) => splitChart(chart, planSeams(chart, settings.price, context)));
    settings.shape = shapePrices(job.piece, charts, mesh);
  }
  return unwrapDrafts({ drafts: charts.map((chart) => ({ chart })), settings }, context);
}

/** Smaller islands in place of one that the rounding of its coordinates has spoilt. */
export function redoIsland(island: Island, job: PieceJob, mesh: MeshSettings, context: Context): Island[] {
  const vertices = new Int32Array(island.vertexCount);
  island.triangles.forEach((v, h) => (vertices[v] = job.piece.triangles[3 * island.faces[faceOf(h)] + (h % 3)]));
  const chart = chartOfPart(wholeChart(job), { ...island, vertices });
  return unwrapDrafts({ drafts: [{ chart, isSpoilt: true }], settings: chartSettings(job.piece, mesh) }, context);
}

/** The islands of each piece, at the surface's own scale. */
export const unwrapPiecesTask = defineTask(
  'atlas-pieces',
  ({ jobs, settings }: { jobs: PieceJob[]; settings: MeshSettings }, context) =>
    jobs.map((job) => unwrapPiece(job, settings, context)),
);
