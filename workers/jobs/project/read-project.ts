import { basename, dirname, resolve } from 'node:path';
import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { readArchive } from '../../io/archive.js';
import { parseMesh, readBytes, type MeshFile } from '../../io/read-mesh.js';
import type { Layout } from '../../maps/layout.js';
import type { Recipe } from './recipe.js';
import {
  FORMAT,
  headerSchema,
  MANIFEST_ENTRY,
  manifestSchema,
  MESH_ENTRY,
  resourceEntry,
  UVS_ENTRY,
  type Manifest,
} from './format.js';

const MOST_MANIFEST_BYTES = 64 << 20;

export interface Project {
  file: MeshFile;
  recipe: Recipe;
  /** The finished UVs. Absent where the project was saved before they were made. */
  layout?: Layout;
}

function damaged(cause: string): HoloformError {
  return new HoloformError('bad-input', `The project is damaged: ${cause}. Open an earlier copy, or the mesh itself.`);
}

function parseJson(bytes: Uint8Array | undefined): unknown {
  try {
    return bytes && bytes.length <= MOST_MANIFEST_BYTES ? JSON.parse(new TextDecoder().decode(bytes)) : undefined;
  } catch {
    throw damaged(`${MANIFEST_ENTRY} is not valid JSON`);
  }
}

function parseManifest(bytes: Uint8Array | undefined): Manifest {
  const json = parseJson(bytes);
  const { data: header } = headerSchema.safeParse(json);
  if (!header)
    throw new HoloformError('bad-input', 'This archive is not a Holoform project. Check that it is the right file.');
  if (header.format > FORMAT) {
    throw new HoloformError(
      'bad-input',
      `This project has format ${header.format}, from a newer Holoform; this one reads format ${FORMAT}. Update Holoform.`,
    );
  }
  const { data, error } = manifestSchema.safeParse(json);
  if (error) throw damaged(`${error.issues[0].path.join('.')} in ${MANIFEST_ENTRY} is missing or wrong`);
  return { ...header, ...data };
}

function parseUvs(bytes: Uint8Array, { corners }: MeshFile): Float64Array {
  if (bytes.length !== 2 * corners.length * Float64Array.BYTES_PER_ELEMENT)
    throw damaged('its UVs do not fit its mesh');
  const uvs = new Float64Array(bytes.buffer, bytes.byteOffset, 2 * corners.length);
  if (!uvs.every(Number.isFinite)) throw damaged('some of its UVs are not numbers');
  return uvs;
}

/** `path` is where the project lies, if it lies anywhere. */
export async function parseProject(bytes: Uint8Array, context: Context, path?: string): Promise<Project> {
  context.progress('Unpacking the project');
  const entries = readArchive(bytes);
  const { mesh, recipe, pieces } = parseManifest(entries.get(MANIFEST_ENTRY));
  const entry = (name: string): Uint8Array => {
    const content = entries.get(name);
    if (!content) throw damaged(`it has no entry ${name}`);
    return content;
  };
  const resources = mesh.resources.map((name, n) => ({ name, bytes: entry(resourceEntry(n)) }));
  const file = await parseMesh(entry(MESH_ENTRY), basename(mesh.name), context, resources);
  if (path && mesh.folder !== undefined) file.path = resolve(dirname(path), mesh.folder, file.name);
  return { file, recipe, layout: pieces && { pieces, cornerUvs: parseUvs(entry(UVS_ENTRY), file) } };
}

export function readProject(path: string, context: Context): Promise<Project> {
  return parseProject(readBytes(path), context, path);
}
