import { extname } from 'node:path';
import { HoloformError } from '../core/errors.js';
import { badInput, type MeshFormat } from './mesh-file.js';
import { OFF_KEYWORD } from './read-off.js';
import { hasBinaryStlLength } from './read-stl.js';
import { decodeName, plainText, startsWith } from './text.js';

const FORMATS = new Map<string, MeshFormat>([
  ['.obj', 'obj'],
  ['.ply', 'ply'],
  ['.stl', 'stl'],
  ['.off', 'off'],
  ['.gltf', 'gltf'],
  ['.glb', 'gltf'],
]);

/** The extensions of the files that can be read, in lower case and with their dot. */
export const MESH_EXTENSIONS = [...FORMATS.keys()];

const EXPORT_INSTEAD = 'Export the mesh as OBJ, PLY, STL, OFF or glTF.';

/** What people take for a mesh, by how it begins. */
const IMPOSTORS: [RegExp, string][] = [
  [/^\s*<(!doctype html|html|head|body|!--|script|meta)/i, 'a web page, not a mesh. Download the raw file instead.'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not a mesh. Run "git lfs pull" to get the file.'],
  [/^\s*<\?xml/, `an XML document. ${EXPORT_INSTEAD}`],
  [/^(Kaydara FBX|; FBX)/, `an FBX file. ${EXPORT_INSTEAD}`],
  [/^BLENDER[-_]/, `a Blender project. ${EXPORT_INSTEAD}`],
  [/^ISO-10303-21/, `a STEP file. ${EXPORT_INSTEAD}`],
];
const ARCHIVES = ['PK\x03\x04', '\x1f\x8b', '7z\xbc\xaf', 'Rar!\x1a'];

/** By the content where that is unmistakable, since files get renamed; otherwise by the extension. */
export function detectFormat(bytes: Uint8Array, name: string): MeshFormat {
  if (bytes.length === 0) throw new HoloformError('bad-input', 'The file is empty. Copy or export it again.');
  if (startsWith(bytes, 'glTF') && bytes[7] === 0) return 'gltf';
  if (hasBinaryStlLength(bytes)) return 'stl';
  const start = plainText(bytes.subarray(0, 4096));
  const head = decodeName(start);
  for (const [pattern, what] of IMPOSTORS) if (pattern.test(head)) throw badInput('Line 1', `this is ${what}`);
  if (ARCHIVES.some((mark) => startsWith(bytes, mark))) {
    throw badInput('Byte 0', 'this is a compressed archive. Unpack it, and open the mesh inside.');
  }
  const statements = head.replace(/^\s*(#.*\s*)*/, '');
  if (/^ply\s/i.test(statements)) return 'ply';
  if (/^solid\b[^]*\bfacet\s/i.test(statements)) return 'stl';
  const named = FORMATS.get(extname(name).toLowerCase());
  if (named !== 'stl' && OFF_KEYWORD.test(statements)) return 'off';
  if (named === 'obj' && start.subarray(0, 64).includes(0)) {
    throw badInput(`Byte ${start.indexOf(0)}`, `this is binary data, not a Wavefront OBJ. ${EXPORT_INSTEAD}`);
  }
  if (named) return named;
  if (/^\{[^]*"(asset|accessors)"/.test(statements)) return 'gltf';
  if (/^\s*v\s+[-+.\d]/m.test(statements)) return 'obj';
  throw new HoloformError('bad-input', `The file is in no format that Holoform reads. ${EXPORT_INSTEAD}`);
}
