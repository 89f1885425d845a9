import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { extname, join } from 'node:path';
import type { Library } from '../../analysis/library/library-file.js';
import type { FailedFile } from '../../analysis/report-types.js';
import type { Context } from '../../core/context.js';
import { HoloformError, toErrorData } from '../../core/errors.js';
import { explainFileError, systemCode } from '../../io/file-errors.js';
import { MESH_EXTENSIONS, readBytes } from '../../io/read-mesh.js';
import { concerning } from './model.js';

/** Loaded on demand, as its validator would slow the start of every command. */
export function libraryFormat(): Promise<typeof import('../../analysis/library/library-file.js')> {
  return import('../../analysis/library/library-file.js');
}

/** 0 where there is no such file. */
export function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return 0;
  }
}

export function readLibrary(path: string): Promise<Library> {
  return concerning(path, async () => {
    const { checkLibrarySize, parseLibrary } = await libraryFormat();
    checkLibrarySize(sizeOf(path));
    return parseLibrary(readBytes(path));
  });
}

export interface FolderListing {
  /** Relative to the folder, with forward slashes, in an order that no system or language changes. */
  files: string[];
  /** The subfolders that could not be read. */
  unlisted: FailedFile[];
}

/** Passes over hidden names. Follows links, but enters no folder twice. */
export function listMeshes(root: string, context: Context): FolderListing {
  const listing: FolderListing = { files: [], unlisted: [] };
  const entered = new Set<string>();
  const folders = [''];
  for (const prefix of folders) {
    context.progress('Looking for meshes');
    const folder = join(root, prefix);
    try {
      for (const entry of entriesOnce(folder, entered)) {
        const kind = kindOf(folder, entry);
        if (kind === 'folder') folders.push(`${prefix}${entry.name}/`);
        else if (kind === 'file' && MESH_EXTENSIONS.includes(extname(entry.name).toLowerCase())) {
          listing.files.push(prefix + entry.name);
        }
      }
    } catch (error) {
      const explained = explainFileError(error, 'Cannot read the folder', 'it does not exist. Check the path.');
      if (prefix === '' || !(explained instanceof HoloformError)) throw explained;
      listing.unlisted.push({ file: prefix, reason: toErrorData(explained).message });
    }
  }
  listing.files.sort();
  return listing;
}

function entriesOnce(folder: string, entered: Set<string>): Dirent[] {
  const real = realpathSync(folder);
  if (entered.has(real)) return [];
  entered.add(real);
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'));
  return entries.sort((first, second) => (first.name < second.name ? -1 : 1));
}

/** A broken link counts as a file, so that it is reported where it has a mesh's name. */
function kindOf(folder: string, entry: Dirent): 'folder' | 'file' | 'other' {
  try {
    const target = entry.isSymbolicLink() ? statSync(join(folder, entry.name)) : entry;
    return target.isDirectory() ? 'folder' : target.isFile() ? 'file' : 'other';
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return 'file';
  }
}
