import { defineTask, type Context } from '../../core/context.js';
import type { Piece } from '../../mesh/piece.js';
import { splitChart, type Chart } from './chart.js';
import { unwrapDrafts, type ChartSettings } from './charts/unwrap-chart.js';
import type { Island } from './island.js';
import { seamCosts } from './seams/costs.js';
import { planSeams } from './seams/plan-seams.js';
import { T } from './tune.js';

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
const PRICE = T('price', 0.002);
/** The price is this many times higher at flatness 0, and as many times lower at 1. */
const PRICE_RANGE = 16;
/** A seam as long as the root of the layout's area must save this share of that area in empty room. */
const SHAPE_PRICE = T('shapePrice', 0.15);
/** A protected edge costs so much more that it is cut only where nothing else will do. */
const PROTECTION = 1e4;
/** The finer the triangles, the less there is to relax: this many triangle steps are spent, and no more. */
const RELAX_WORK = 4e6;
const MOST_RELAX_STEPS = T('relax', 30);
const LEAST_RELAX_STEPS = 10;

function chartSettings(piece: Piece, { flatness, area, faceCount }: MeshSettings): ChartSettings {
  const dearness = PRICE_RANGE ** (1 - 2 * flatness);
  const steps = Math.min(MOST_RELAX_STEPS, Math.floor(RELAX_WORK / faceCount));
  return {
    price: PRICE * dearness * Math.sqrt(piece.area),
    shape: { area, seam: SHAPE_PRICE * Math.sqrt(Math.max(1, dearness) * area) },
    relaxSteps: steps < LEAST_RELAX_STEPS ? 0 : steps,
    margin: 1e-9 * Math.sqrt(piece.area),
  };
}

function unwrapPiece({ piece, seams, protect, isPlanned }: PieceJob, mesh: MeshSettings, context: Context): Island[] {
  const { vertexCount, triangles, twins, lengths, positions } = piece;
  const costs = seamCosts(piece);
  protect?.forEach((isProtected, h) => (costs[h] *= isProtected ? PROTECTION : 1));
  const faces = new Int32Array(triangles.length / 3).map((_, f) => f);
  const whole: Chart = { vertexCount, triangles, twins, lengths, positions, costs, faces };
  const settings = chartSettings(piece, mesh);
  const given = seams ? splitChart(whole, seams) : [whole];
  const charts = isPlanned
    ? given
    : given.flatMap((chart) => splitChart(chart, planSeams(chart, settings.price, context)));
  if (process.env.DBG)
    console.log(
      'planned',
      charts.map((c) => c.faces.length).join(' '),
      charts.reduce((s, c) => s + c.lengths.reduce((t, l, h) => t + (c.twins[h] < 0 ? l / 2 : 0), 0), 0) /
        Math.sqrt(piece.area),
    );
  const drafts = charts.map((chart) => ({ chart }));
  return unwrapDrafts({ drafts, settings: isPlanned ? { ...settings, shape: undefined } : settings }, context);
}

/** The islands of each piece, at the surface's own scale. */
export const unwrapPiecesTask = defineTask(
  'atlas-pieces',
  ({ jobs, settings }: { jobs: PieceJob[]; settings: MeshSettings }, context) =>
    jobs.map((job) => unwrapPiece(job, settings, context)),
);
