import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { traceCurve } from '../../analysis/curve.js';
import { exportStructure } from '../../analysis/exports/export-structure.js';
import type { AnalysisReport, CurveReport } from '../../analysis/report-types.js';
import { pieceReport } from '../../analysis/report.js';
import { HoloformError } from '../../core/errors.js';
import { refuseToOverwrite } from '../../io/export-files.js';
import { explainFileError } from '../../io/file-errors.js';
import type { JobContext } from '../pool/thread-context.js';
import type { AnalyzeOptions, ReadOptions, SurfaceInput } from '../public-types.js';
import { concerning, labelOf, loadModel, meshReport, requirePositions, type Model } from '../stages/model.js';
import { writeFiles } from '../stages/output.js';
import { analysisReport, structureIfAny, structureOf } from '../stages/structures.js';
import { checkAnalyzeOptions } from './check-options.js';

function createFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw explainFileError(error, `Cannot create the folder ${folder}`, 'its parent does not exist.');
  }
}

/** One piece after another, so that only one piece's forms are in memory. */
function analyzeAndExport(model: Model, root: string, options: AnalyzeOptions, context: JobContext): AnalysisReport {
  requirePositions(model);
  const { mesh, file } = model;
  const pieces = mesh.pieces.map((piece, index) => {
    const folder = mesh.pieces.length > 1 ? join(root, `piece-${index}`) : root;
    createFolder(folder);
    const structure = structureIfAny(piece, options, context);
    for (const { name, chunks } of exportStructure(mesh, index, structure, context)) {
      refuseToOverwrite(join(folder, name), file.path ? [file.path] : []);
      writeFiles([{ path: join(folder, name), chunks }], context);
    }
    return pieceReport(piece, structure, options);
  });
  return { ...meshReport(model), pieces };
}

export function analyze(
  { input, options }: { input: SurfaceInput; options: AnalyzeOptions },
  context: JobContext,
): Promise<AnalysisReport> {
  checkAnalyzeOptions(options);
  return concerning(labelOf(input), async () => {
    const model = await loadModel(input, options, context, { solvesWhole: true });
    const { exportFolder } = options;
    return exportFolder
      ? analyzeAndExport(model, exportFolder, options, context)
      : analysisReport(model, options, context);
  });
}

export function curve(
  { input, vertices, options }: { input: SurfaceInput; vertices: number[]; options: ReadOptions },
  context: JobContext,
): Promise<CurveReport> {
  if (!Array.isArray(vertices)) throw new HoloformError('bad-option', 'A curve is a list of vertex numbers.');
  return concerning(labelOf(input), async () => {
    const { mesh } = await loadModel(input, options, context);
    return traceCurve(mesh, vertices, (piece) => structureOf(mesh.pieces[piece], {}, context), context);
  });
}
