import { createHash } from 'node:crypto';
import type { Library } from '../../analysis/library/library-file.js';
import { rankLibrary } from '../../analysis/library/ranking.js';
import { signatureOf, type Signature } from '../../analysis/library/signature.js';
import type { SearchReport } from '../../analysis/report-types.js';
import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { checkWritable } from '../../io/atomic-file.js';
import { MESH_EXTENSIONS, readBytes, readMeshFile } from '../../io/read-mesh.js';
import type { JobContext } from '../pool/thread-context.js';
import type { MeshInput, ReadOptions } from '../public-types.js';
import { libraryFormat, listMeshes, readLibrary, sizeOf, type FolderListing } from '../stages/library-files.js';
import { concerning, labelOf, loadModel, warnOfCuts } from '../stages/model.js';
import { writeFiles } from '../stages/output.js';

/** A file in the library's place that is not a sound library is refused, and so never overwritten. */
async function surveyFolder(
  { folder, library }: { folder: string; library: string },
  context: Context,
): Promise<FolderListing & { earlier: Library }> {
  const listing = await concerning(folder, () => listMeshes(folder, context));
  if (listing.files.length === 0) {
    throw new HoloformError(
      'bad-input',
      `${folder}: It holds no mesh files (${MESH_EXTENSIONS.join(', ')}). Check the path.`,
    );
  }
  checkWritable(library);
  return { ...listing, earlier: sizeOf(library) > 0 ? await readLibrary(library) : { entries: [], failures: [] } };
}

/** A glTF file may keep its geometry in files beside it, which then count as its content too. */
async function hashMesh({ path }: { path: string }, context: Context): Promise<string> {
  const hash = createHash('sha256').update(readBytes(path));
  if (/\.(gltf|glb)$/i.test(path))
    for (const { bytes } of (await readMeshFile(path, context)).resources) hash.update(bytes);
  return hash.digest('hex');
}

async function signMesh({ path, weld }: { path: string } & ReadOptions, context: Context): Promise<Signature> {
  return signatureOf((await loadModel(path, { weld }, context)).mesh, context);
}

async function writeLibrary({ path, library }: { path: string; library: Library }, context: JobContext): Promise<void> {
  writeFiles([{ path, chunks: [(await libraryFormat()).serializeLibrary(library)] }], context);
}

async function search(
  { input, library, options }: { input: MeshInput; library: string; options: ReadOptions },
  context: Context,
): Promise<SearchReport> {
  const { entries, weld } = await readLibrary(library);
  return concerning(labelOf(input), async () => {
    const model = await loadModel(input, { weld: options.weld ?? weld }, context);
    const { mesh } = model;
    warnOfCuts(model, context);
    if (mesh.pieces.length > 1) context.warn(`The mesh has ${mesh.pieces.length} pieces. The largest is ranked.`);
    return rankLibrary(signatureOf(mesh, context), entries);
  });
}

export const libraryOperations = { surveyFolder, hashMesh, signMesh, writeLibrary, search };
