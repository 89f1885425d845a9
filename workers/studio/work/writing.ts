import { basename } from 'node:path';
import { exportStructure } from '../../analysis/exports/export-structure.js';
import type { AnalysisReport } from '../../analysis/report-types.js';
import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { isSameFile, type OutputFile } from '../../io/atomic-file.js';
import type { Resource } from '../../io/mesh-file.js';
import { encodeText, joinChunks } from '../../io/text.js';
import type { JobContext } from '../../jobs/pool/thread-context.js';
import { unwrapReport } from '../../jobs/stages/layout.js';
import type { Model } from '../../jobs/stages/model.js';
import { meshFiles, pictureFile, writeFiles } from '../../jobs/stages/output.js';
import { structureIfAny, type StructureSettings } from '../../jobs/stages/structures.js';
import type { Layout, LayoutKind } from '../../maps/layout.js';
import type { UvQuality } from '../../maps/quality/figures.js';
import type { Project } from '../../jobs/project/read-project.js';

export type Content =
  | { kind: 'mesh'; change: { cornerUvs?: Float64Array; positions?: Float64Array }; repaired?: boolean }
  | { kind: 'picture'; cornerUvs: Float64Array; size: number }
  | { kind: 'forms'; settings: StructureSettings }
  | { kind: 'report'; analysis: AnalysisReport; map?: { kind: LayoutKind; layout: Layout; quality: UvQuality } }
  | { kind: 'bytes'; bytes: Uint8Array }
  | ({ kind: 'project' } & Omit<Project, 'file'>);

/** A download has a name and no folder. */
export interface Destination {
  path: string;
  download: boolean;
}

async function formsArchive({ mesh }: Model, settings: StructureSettings, context: Context): Promise<Uint8Array> {
  const entries = new Map<string, Uint8Array>();
  mesh.pieces.forEach((piece, index) => {
    const folder = mesh.pieces.length > 1 ? `piece-${index}/` : '';
    const files = exportStructure(mesh, index, structureIfAny(piece, settings, context), context);
    for (const { name, chunks } of files) entries.set(folder + name, joinChunks(chunks));
  });
  return (await import('../../io/archive.js')).writeArchive(entries);
}

async function filesOf(model: Model, content: Content, path: string, context: Context): Promise<OutputFile[]> {
  const whole = (bytes: Uint8Array): OutputFile[] => [{ path, chunks: [bytes] }];
  switch (content.kind) {
    case 'mesh':
      return meshFiles(model, content.change, { output: path, repaired: content.repaired }, context);
    case 'picture':
      return [await pictureFile(path, model, content.cornerUvs, content.size, context)];
    case 'forms':
      return whole(await formsArchive(model, content.settings, context));
    case 'report': {
      const { analysis, map } = content;
      const unwrap = map && unwrapReport(model, map.kind, map.layout, map.quality);
      return whole(encodeText(`${JSON.stringify({ format: 1, analyze: analysis, unwrap })}\n`));
    }
    case 'bytes':
      return whole(content.bytes);
    case 'project':
      context.progress('Packing the project');
      return whole(
        (await import('../../jobs/project/write-project.js')).projectBytes({ ...content, file: model.file }, path),
      );
  }
}

/** Returns the files to download, if that is where they go. */
export async function write(
  { model, content, to }: { model: Model; content: Content; to: Destination },
  context: JobContext,
): Promise<Resource[]> {
  if (to.download) {
    // Nobody knows where a download lands, so paths in it stay as the model has them.
    const files = await filesOf({ ...model, file: { ...model.file, path: undefined } }, content, to.path, context);
    return files.map(({ path, chunks }) => ({ name: basename(path), bytes: joinChunks(chunks) }));
  }
  if (model.file.path && isSameFile(model.file.path, to.path)) {
    throw new HoloformError(
      'bad-option',
      'That is the model’s own file, which Holoform never replaces. Choose another name.',
    );
  }
  writeFiles(await filesOf(model, content, to.path, context), context);
  return [];
}
