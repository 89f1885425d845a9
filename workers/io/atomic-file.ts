import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { HoloformError } from '../core/errors.js';
import { explainFileError, systemCode } from './file-errors.js';

export interface OutputFile {
  path: string;
  /** May be made as they are asked for, and then only once. */
  chunks: Iterable<Uint8Array>;
}

/** Undefined where the file system refuses to say. */
function attempt<Result>(ask: () => Result): Result | undefined {
  try {
    return ask();
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return undefined;
  }
}

function statOf(path: string): BigIntStats | undefined {
  return attempt(() => statSync(path, { bigint: true }));
}

/** The absolute path with its links followed, as far as it exists. */
export function followLinks(path: string): string {
  return attempt(() => realpathSync(path)) ?? resolve(path);
}

/** Whether two paths lead to one file, be it through links or on a disk that ignores case. */
export function isSameFile(first: string, second: string): boolean {
  const [a, b] = [statOf(first), statOf(second)];
  // Some network drives give every file the number 0.
  if (a && b && a.ino !== 0n) return a.dev === b.dev && a.ino === b.ino;
  return followLinks(first) === followLinks(second);
}

/** Where a file is put together before it takes the place of `path`. The same on every thread of the process. */
export function temporaryPathFor(path: string): string {
  const target = followLinks(path);
  const name = basename(target);
  const shortName = name.length <= 64 ? name : name.slice(0, 32) + name.slice(-32);
  return join(dirname(target), `.${shortName}.${process.pid}.tmp`);
}

/** Fails now for a path that cannot be written, and not after minutes of work. */
export function checkWritable(path: string): void {
  explained(path, () => {
    if (statOf(path)?.isDirectory())
      throw new HoloformError('io', `Cannot write ${path}: it is a folder. Name a file.`);
    if (isStream(path)) return;
    closeSync(createTemporary(path));
    rmSync(temporaryPathFor(path));
  });
}

/** After this, `path` holds either all of the chunks or what it held before. */
export function writeFileAtomically(path: string, chunks: Iterable<Uint8Array>): void {
  writeFilesAtomically([{ path, chunks }]);
}

/** No file is replaced until all are written. The first goes last, so that it never lacks the ones that it names. */
export function writeFilesAtomically(files: OutputFile[]): void {
  const staged = files.filter(({ path }) => !isStream(path));
  try {
    for (const file of files) explained(file.path, () => writeOut(file));
    for (const { path } of staged.toReversed()) {
      explained(path, () => renameSync(temporaryPathFor(path), followLinks(path)));
    }
  } finally {
    for (const { path } of staged) attempt(() => rmSync(temporaryPathFor(path), { force: true }));
  }
}

function explained(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw explainFileError(error, `Cannot write ${path}`, 'its folder does not exist. Create the folder first.');
  }
}

/** A pipe or a device is written to, never replaced. */
function isStream(path: string): boolean {
  const stats = statOf(path);
  return stats !== undefined && (stats.isFIFO() || stats.isCharacterDevice());
}

/** Exclusively, so that nothing is written through a link that was left under the temporary name. */
function createTemporary(path: string): number {
  // Renaming would replace even a file that its owner has made read-only.
  if (statOf(path)) accessSync(path, constants.W_OK);
  rmSync(temporaryPathFor(path), { force: true });
  return openSync(temporaryPathFor(path), 'wx');
}

function writeOut({ path, chunks }: OutputFile): void {
  const direct = isStream(path);
  const descriptor = direct ? openSync(path, 'w') : createTemporary(path);
  try {
    const old = statOf(path);
    if (old?.isFile()) attempt(() => fchmodSync(descriptor, Number(old.mode & 0o777n)));
    for (const chunk of chunks) {
      for (let written = 0; written < chunk.length;) written += writeSync(descriptor, chunk, written);
    }
    if (!direct) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
