import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve, sep, win32 } from 'node:path';
import type { Context } from '../core/context.js';
import { HoloformError } from '../core/errors.js';
import { detectFormat } from './detect-format.js';
import { explainFileError, systemCode } from './file-errors.js';
import {
  checkSize,
  MOST_BYTES,
  type MeshContent,
  type MeshFile,
  type MeshFormat,
  type Resource,
  type ResourceLoader,
} from './mesh-file.js';
import { readObj } from './read-obj.js';
import { readOff } from './read-off.js';
import { readPly } from './read-ply.js';
import { readStl } from './read-stl.js';
import { plainText } from './text.js';

export { MESH_EXTENSIONS } from './detect-format.js';
export type { MeshFile, Resource } from './mesh-file.js';

/** Reads a mesh, and the files that it refers to. */
export async function readMeshFile(path: string, context: Context): Promise<MeshFile> {
  const absolute = resolve(path);
  const file = await parse(readBytes(absolute), basename(absolute), (name) => readBeside(absolute, name), context);
  return { ...file, path: absolute };
}

/** Reads a mesh from memory. A resource is found by the name that the mesh uses, or else by its last part. */
export function parseMesh(
  bytes: Uint8Array,
  name: string,
  context: Context,
  resources: Resource[] = [],
): Promise<MeshFile> {
  const lastPart = (path: string): string => path.replace(/^.*[\\/]/s, '').toLowerCase();
  const find: ResourceLoader = (wanted) =>
    (resources.find((r) => r.name === wanted) ?? resources.find((r) => lastPart(r.name) === lastPart(wanted)))?.bytes;
  return parse(bytes, name, find, context);
}

/** A whole file, with failures in plain words. */
export function readBytes(path: string): Uint8Array {
  try {
    const stats = statSync(path);
    if (stats.isCharacterDevice() || stats.isBlockDevice()) {
      throw new HoloformError('io', 'Cannot read the file: it is a device. Name a file.');
    }
    if (stats.size > MOST_BYTES)
      throw new HoloformError('limit', 'The file is over 2 GiB. Decimate or split the mesh.');
    const buffer = readFileSync(path);
    // Small buffers share a pool, which must not travel to other threads with them.
    return buffer.length === buffer.buffer.byteLength ? new Uint8Array(buffer.buffer) : new Uint8Array(buffer);
  } catch (error) {
    throw explainFileError(error, 'Cannot read the file', 'it does not exist. Check the path.');
  }
}

/**
 * A mesh from a stranger must not pull in files from elsewhere, whether by `..`, an absolute path or a link. Only an MTL
 * library may lie outside the folder, by a relative path: that is how an export names the library of its input.
 */
function readBeside(meshPath: string, name: string): Uint8Array | undefined {
  const isAllowed = (folder: string, path: string): boolean => {
    if (/\.mtl$/i.test(name) && /\.mtl$/i.test(path) && !win32.isAbsolute(name)) return true;
    const way = relative(folder, path);
    return !isAbsolute(way) && way.split(sep)[0] !== '..';
  };
  const folder = dirname(meshPath);
  const path = resolve(folder, name.replaceAll('\\', '/'));
  if (name.includes('\0') || !isAllowed(folder, path)) return undefined;
  try {
    return isAllowed(realpathSync(folder), realpathSync(path)) && statSync(path).isFile() ? readBytes(path) : undefined;
  } catch (error) {
    if (error instanceof HoloformError || systemCode(error)) return undefined;
    throw error;
  }
}

async function parse(bytes: Uint8Array, name: string, find: ResourceLoader, context: Context): Promise<MeshFile> {
  const found = new Map<string, Uint8Array>();
  const load: ResourceLoader = (wanted) => {
    const resource = found.get(wanted) ?? find(wanted);
    if (resource) found.set(wanted, resource);
    return resource;
  };
  const format = detectFormat(bytes, name);
  const content = await readContent(format, bytes, load, context);
  const [vertexCount, faceCount] = [content.positions.length / 3, content.faceStarts.length - 1];
  if (faceCount === 0) {
    const cause =
      vertexCount === 0
        ? 'The file has no vertices and no faces. Check that the mesh was selected, and export it again.'
        : `The file has ${vertexCount} vertices but no faces. If it is a point cloud, build a surface from it first; ` +
          'if not, it may be cut short.';
    throw new HoloformError('bad-input', cause);
  }
  checkSize(vertexCount, content.corners.length - 2 * faceCount);
  return { ...content, name, format, bytes, resources: [...found].map(([name, bytes]) => ({ name, bytes })) };
}

async function readContent(
  format: MeshFormat,
  bytes: Uint8Array,
  load: ResourceLoader,
  context: Context,
): Promise<MeshContent> {
  switch (format) {
    case 'obj':
      return readObj(plainText(bytes), load, context);
    case 'off':
      return readOff(plainText(bytes), context);
    case 'ply':
      return readPly(plainText(bytes), context);
    case 'stl':
      return readStl(bytes, context);
    case 'gltf':
      return (await import('./gltf/read-gltf.js')).readGltf(bytes, load, context);
  }
}
