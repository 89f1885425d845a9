import { dirname, relative, sep } from 'node:path';
import { writeArchive } from '../../io/archive.js';
import { encodeText } from '../../io/text.js';
import { FORMAT, KIND, MANIFEST_ENTRY, MESH_ENTRY, resourceEntry, UVS_ENTRY, type Manifest } from './format.js';
import type { Project } from './read-project.js';

/** For a project that is to lie at `path`. The same project gives the same bytes. */
export function projectBytes({ file, recipe, layout }: Project, path: string): Uint8Array {
  const folder = file.path && relative(dirname(path), dirname(file.path)).replaceAll(sep, '/');
  const manifest: Manifest = {
    format: FORMAT,
    kind: KIND,
    mesh: { name: file.name, folder, resources: file.resources.map(({ name }) => name) },
    recipe,
    pieces: layout?.pieces,
  };
  const entries = new Map([
    [MANIFEST_ENTRY, encodeText(JSON.stringify(manifest))],
    [MESH_ENTRY, file.bytes],
  ]);
  file.resources.forEach(({ bytes }, n) => entries.set(resourceEntry(n), bytes));
  const uvs = layout?.cornerUvs;
  if (uvs) entries.set(UVS_ENTRY, new Uint8Array(uvs.buffer, uvs.byteOffset, uvs.byteLength));
  return writeArchive(entries);
}
