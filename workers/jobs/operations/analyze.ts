import { mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { traceCurve } from '../../analysis/curve.js';
import { exportStructure } from '../../analysis/exports/export-structure.js';
import type { AnalysisReport, CurveReport } from '../../analysis/report-types.js';
import { pieceReport } from '../../analysis/report.js';
import { HoloformError } from '../../core/errors.js';
import { refuseToOverwrite } from '../../io/export-files.js';
import { explainFileError } from '../../io/file-errors.js';
import type { JobContext } from '../pool/thread-context.js';
import type { AnalyzeOptions, ReadOptions, SurfaceInput } from '../public-types.js';
import {
  concerning,
  labelOf,
  loadModel,
  meshReport,
  requirePositions,
  warnOfCuts,
  type Model,
} from '../stages/model.js';
import { writeFiles } from '../stages/output.js';
import { analysisReport, structureIfAny, structureOf } from '../stages/structures.js';
import { checkAnalyzeOptions } from './check-options.js';

const EXPORTED_NAME = /^((harmonic|holomorphic|period|loop|canonical|source)-[\w-]+\.(npy|ply)|loops\.obj)$/;

function createFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw explainFileError(error, `Cannot create the folder ${folder}`, 'its parent does not exist.');
  }
}

/** They are not deleted, since the user may still want them. */
function warnOfEarlierExport(root: string, written: Set<string>, context: JobContext): void {
  const stale = readdirSync(root, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() && /^piece-\d+$/.test(entry.name)
        ? readdirSync(join(root, entry.name)).map((name) => join(entry.name, name))
        : [entry.name],
    )
    .filter((name) => EXPORTED_NAME.test(basename(name)) && !written.has(join(root, name)));
  if (stale.length === 0) return;
  const files = stale.length > 1 ? `${stale[0]} and ${stale.length - 1} more files` : stale[0];
  context.warn(`${root} still holds ${files} of an earlier export. Give each mesh a folder of its own.`);
}

/** One piece after another, so that only one piece's forms are in memory. */
function analyzeAndExport(model: Model, root: string, options: AnalyzeOptions, context: JobContext): AnalysisReport {
  requirePositions(model);
  const { mesh, file } = model;
  const written = new Set<string>();
  const pieces = mesh.pieces.map((piece, index) => {
    const folder = mesh.pieces.length > 1 ? join(root, `piece-${index}`) : root;
    createFolder(folder);
    const structure = structureIfAny(piece, options, context);
    for (const { name, chunks } of exportStructure(mesh, index, structure, context)) {
      refuseToOverwrite(join(folder, name), file.path ? [file.path] : []);
      writeFiles([{ path: join(folder, name), chunks }], context);
      written.add(join(folder, name));
    }
    return pieceReport(piece, structure, options);
  });
  warnOfEarlierExport(root, written, context);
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
    const model = await loadModel(input, options, context);
    const { mesh } = model;
    warnOfCuts(model, context);
    return traceCurve(mesh, vertices, (piece) => structureOf(mesh.pieces[piece], {}, context), context);
  });
}
