import { extname } from 'node:path';
import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { temporaryPathFor, writeFilesAtomically, type OutputFile } from '../../io/atomic-file.js';
import { checkOutputPath, exportFiles } from '../../io/export-files.js';
import { layoutSvg } from '../../maps/picture/svg.js';
import type { JobContext } from '../pool/thread-context.js';
import type { MeshInput, UnwrapOptions } from '../public-types.js';
import type { Model } from './model.js';

export type MeshOutput = Pick<UnwrapOptions, 'output' | 'overwriteInput' | 'repaired' | 'checker'>;

/** Fails now, and not after minutes of work. */
export function checkOutput({ output, overwriteInput }: MeshOutput, inputs: MeshInput[]): void {
  const paths = inputs.filter((input) => typeof input === 'string');
  if (output !== undefined) checkOutputPath(output, paths, overwriteInput);
}

/** The mesh with new UVs or new positions, and the files that go with it. None where there is no `output`. */
export async function meshFiles(
  { file, mesh }: Model,
  change: { cornerUvs?: Float64Array; positions?: Float64Array },
  { output, overwriteInput, repaired, checker }: MeshOutput,
  context: Context,
): Promise<OutputFile[]> {
  if (output === undefined) return [];
  const request = { file, repaired: mesh, outputPath: output, overwriteInput, useRepaired: repaired, checker };
  return exportFiles({ ...request, ...change }, context);
}

export function pictureFormat(path: string): 'svg' | 'png' {
  const extension = extname(path).toLowerCase();
  if (extension === '.svg' || extension === '.png') return extension === '.svg' ? 'svg' : 'png';
  throw new HoloformError('bad-option', `Cannot draw the layout in ${path}. End the name in .svg or .png.`);
}

export async function pictureFile(
  path: string,
  { file }: Model,
  uvs: Float64Array,
  size: number,
  context: Context,
): Promise<OutputFile> {
  if (pictureFormat(path) === 'svg') return { path, chunks: layoutSvg(file, uvs, size, context) };
  const { layoutPng } = await import('../../maps/picture/png.js');
  return { path, chunks: [layoutPng(file, uvs, size, context)] };
}

/** All of the files or none, and no partial file even if this thread is killed. */
export function writeFiles(files: OutputFile[], context: JobContext): void {
  for (const { path } of files) context.removeOnFailure(temporaryPathFor(path));
  writeFilesAtomically(files);
}
