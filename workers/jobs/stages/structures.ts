import { periodGenus, reduceStructure, type ReducedStructure } from '../../analysis/reduce.js';
import type { AnalysisReport, PieceReport } from '../../analysis/report-types.js';
import { pieceReport } from '../../analysis/report.js';
import { defineTask, forkEach, inBatches, withoutThreads, type Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { paperStructure } from '../../forms/paper/paper-structure.js';
import { conformalStructure } from '../../forms/structure.js';
import type { Piece } from '../../mesh/piece.js';
import type { AnalyzeOptions } from '../public-types.js';
import { meshReport, type Model } from './model.js';

export type StructureSettings = Pick<AnalyzeOptions, 'tolerance' | 'method' | 'step' | 'threshold' | 'paperMatrices'>;

/** Pieces with fewer vertices are not worth a second thread, and go to one in batches of about this many. */
export const SMALL_PIECE = 2000;

/** The one way in which a piece gets its structure, so that every command sees the same reduced basis. */
export function structureOf(piece: Piece, settings: StructureSettings, context: Context): ReducedStructure {
  const { tolerance, method, step, threshold } = settings;
  const surface = piece.positions.length > 0 ? piece : { ...piece, positions: undefined };
  if (method === 'paper') return reduceStructure(paperStructure(surface, { step, threshold }, context));
  const isSmall = piece.vertexCount < SMALL_PIECE && tolerance === undefined;
  return reduceStructure(conformalStructure(surface, { tolerance }, isSmall ? withoutThreads(context) : context));
}

/** Undefined for a sphere or a disk. Also, with a warning, for a piece past the limits: its topology is still known. */
export function structureIfAny(
  piece: Piece,
  settings: StructureSettings,
  context: Context,
): ReducedStructure | undefined {
  try {
    return periodGenus(piece) > 0 ? structureOf(piece, settings, context) : undefined;
  } catch (error) {
    if (!(error instanceof HoloformError && error.code === 'limit')) throw error;
    context.warn(`No period matrix for the piece with vertex ${piece.sourceVertices[0]}. ${error.message}`);
    return undefined;
  }
}

const reportsTask = defineTask(
  'piece reports',
  ({ pieces, settings }: { pieces: Piece[]; settings: StructureSettings }, context): PieceReport[] =>
    pieces.map((piece) => pieceReport(piece, structureIfAny(piece, settings, context), settings)),
);

export function analysisReport(model: Model, settings: StructureSettings, context: Context): AnalysisReport {
  const batches = inBatches(model.mesh.pieces, (piece) => piece.vertexCount, SMALL_PIECE);
  const inputs = batches.map((pieces) => ({ pieces, settings }));
  return { ...meshReport(model), pieces: forkEach(context, reportsTask, inputs).flat() };
}
