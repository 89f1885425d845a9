import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Context } from '../core/context.js';
import { HoloformError } from '../core/errors.js';
import type { RepairedMesh } from '../mesh/piece.js';
import { checkWritable, followLinks, isSameFile, type OutputFile } from './atomic-file.js';
import type { Material, MeshContent, MeshFile } from './mesh-file.js';
import { relinkLibraries, writeLibrary } from './mtl.js';
import { repairedContent } from './repaired-content.js';
import { rewriteObj } from './rewrite-obj.js';
import { quoted } from './text.js';
import { writeObj } from './write-obj.js';

export interface ExportRequest {
  file: MeshFile;
  repaired: RepairedMesh;
  /** New u, v for each of the file's corners. */
  cornerUvs?: Float64Array;
  /** New x, y, z for each of the file's vertices. */
  positions?: Float64Array;
  /** Its extension picks the format: `.obj` or `.glb`. */
  outputPath: string;
  /** Show a checkerboard instead of the mesh's own materials. */
  checker?: boolean;
  /** Write the working copy instead of the file's polygons. */
  useRepaired?: boolean;
  overwriteInput?: boolean;
}

const CHECKER = 'checker';
const OVERWRITE_ADVICE = 'Choose another name, or pass --overwrite-input to replace it.';

/**
 * The files of an export, the mesh first, for `writeFilesAtomically` or a download. Nothing is written here, and an
 * OBJ's chunks are made only as they are taken.
 */
export async function exportFiles(request: ExportRequest, context: Context): Promise<OutputFile[]> {
  const { file, outputPath, checker } = request;
  const format = outputFormat(outputPath);
  checkNumbers(request.cornerUvs, 2 * file.corners.length, 'UVs');
  checkNumbers(request.positions, file.positions.length, 'positions');
  warnOfTextures(request, format, context);
  const image = checker ? (await import('./checker.js')).checkerPng() : undefined;
  const files =
    format === 'glb'
      ? [{ path: outputPath, chunks: [await (await import('./gltf/write-glb.js')).writeGlb(changed(request), image)] }]
      : objFiles(request, image, context);
  const source = file.path;
  if (source && !request.overwriteInput) {
    const inputs = [source, ...file.resources.map(({ name }) => join(dirname(source), name))];
    for (const { path } of files) refuseToOverwrite(path, inputs);
  }
  return files;
}

/** Call before the work starts: refuses an unknown format, an input's path, and a place that cannot be written. */
export function checkOutputPath(outputPath: string, inputPaths: string[], overwriteInput = false): void {
  outputFormat(outputPath);
  if (!overwriteInput) refuseToOverwrite(outputPath, inputPaths);
  checkWritable(outputPath);
}

export function refuseToOverwrite(outputPath: string, inputPaths: string[]): void {
  if (!inputPaths.some((input) => isSameFile(input, outputPath))) return;
  throw new HoloformError('bad-option', `The output ${outputPath} is an input file. ${OVERWRITE_ADVICE}`);
}

/** Images are never opened, so an existing file counts as a texture if the mesh's materials mention its name. */
export function refuseToReplaceTexture(path: string, { format, bytes, resources }: MeshFile): void {
  const mentions = (text: Uint8Array): boolean =>
    Buffer.from(text.buffer, text.byteOffset, text.length).includes(basename(path));
  const texts = format === 'gltf' ? [bytes] : resources.map((resource) => resource.bytes);
  if (!existsSync(path) || !texts.some(mentions)) return;
  throw new HoloformError(
    'bad-option',
    `The picture ${path} would replace one of the mesh's textures. ${OVERWRITE_ADVICE}`,
  );
}

function outputFormat(path: string): 'obj' | 'glb' {
  const extension = extname(path).toLowerCase();
  if (extension === '.glb') return 'glb';
  if (extension === '.obj' || extension === '') return 'obj';
  throw new HoloformError('bad-option', `Cannot write ${quoted(extension)} files. End the name in .obj or .glb.`);
}

function checkNumbers(values: Float64Array | undefined, length: number, what: string): void {
  if (!values) return;
  if (values.length !== length) {
    throw new HoloformError('bad-option', `The ${what} have ${values.length} numbers, but this mesh needs ${length}.`);
  }
  for (let i = 0; i < length; i++) {
    if (Number.isFinite(values[i])) continue;
    throw new HoloformError('numerical', `Some ${what} are not finite, so nothing was written. Please report this.`);
  }
}

function warnOfTextures({ file, cornerUvs, checker }: ExportRequest, format: string, context: Context): void {
  const used = new Set(file.parts.map((part) => part.material));
  const textured = file.materials.filter(({ name, textured }) => textured && used.has(name));
  if (textured.length === 0 || !file.cornerUvs) return;
  const more = textured.length > 1 ? ` and ${textured.length - 1} more` : '';
  const subject = `the textures of material ${quoted(textured[0].name)}${more}`;
  if (cornerUvs) context.warn(`The new UVs replace those that ${subject} relied on. Bake or paint the textures again.`);
  else if (!checker && (format !== 'obj' || file.format !== 'obj')) {
    context.warn(`The export keeps the UVs but not ${subject}. Assign the images again.`);
  }
}

/** The mesh with the request's changes, for writers that work from arrays. */
function changed({ file, repaired, cornerUvs, positions, useRepaired }: ExportRequest): MeshContent {
  const mesh: MeshContent = {
    ...file,
    cornerUvs: cornerUvs ?? file.cornerUvs,
    positions: positions ?? file.positions,
    normals: positions ? undefined : file.normals,
  };
  return useRepaired ? repairedContent(mesh, repaired) : mesh;
}

/** A file beside the output, named so that it replaces no library of the user's, and so that any reader finds it. */
function companion(outputPath: string, ending: string, bytes: Uint8Array): OutputFile {
  const stem = basename(outputPath, extname(outputPath)).replace(/[\s#\\\p{Cc}]|^-/gu, '_');
  return { path: join(dirname(outputPath), stem + ending), chunks: [bytes] };
}

/** The checker keeps the names of the materials, so that the faces stay grouped as they were. */
function libraryFiles({ file, outputPath }: ExportRequest, image?: Uint8Array): OutputFile[] {
  if (!image) {
    const needsLibrary = file.format !== 'obj' && file.materials.length > 0;
    return needsLibrary ? [companion(outputPath, '.materials.mtl', writeLibrary(file.materials))] : [];
  }
  const names = new Set([CHECKER, ...file.parts.map((part) => part.material || CHECKER)]);
  const materials = [...names].map((name): Material => ({ name, colour: [1, 1, 1, 1], textured: true }));
  const picture = companion(outputPath, '.checker.png', image);
  return [companion(outputPath, '.checker.mtl', writeLibrary(materials, basename(picture.path))), picture];
}

function objFiles(request: ExportRequest, image: Uint8Array | undefined, context: Context): OutputFile[] {
  const { file, outputPath, cornerUvs, positions } = request;
  const companions = libraryFiles(request, image);
  const library = companions.length > 0 ? basename(companions[0].path) : undefined;
  const relink = (statement: string): string =>
    file.path
      ? relinkLibraries(statement, followLinks(dirname(file.path)), followLinks(dirname(outputPath)))
      : statement;

  if (file.format === 'obj' && !request.useRepaired) {
    const restyle = library ? { library, material: CHECKER } : undefined;
    return [
      { path: outputPath, chunks: rewriteObj(file, { cornerUvs, positions, relink, restyle }, context) },
      ...companions,
    ];
  }
  const mesh = changed(request);
  const covering = mesh.parts[0]?.firstFace === 0 ? mesh.parts : [{ firstFace: 0 }, ...mesh.parts];
  const parts = image ? covering.map((part) => ({ ...part, material: part.material || CHECKER })) : mesh.parts;
  const libraries = library ? [library] : mesh.libraries?.map(relink);
  return [{ path: outputPath, chunks: writeObj({ ...mesh, parts, libraries }, context) }, ...companions];
}
