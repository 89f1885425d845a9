import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeFileAtomically } from '../../io/atomic-file.js';
import { explainFileError } from '../../io/file-errors.js';
import { encodeText } from '../../io/text.js';

/** Undefined where the file is missing or is not JSON. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

/** The data folder holds copies of the user's work, so nobody else may look in. */
export function makePrivateFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw explainFileError(error, `Cannot create the folder ${folder}`, 'its disk is not there.');
  }
}

export function writeJson(path: string, value: unknown): void {
  makePrivateFolder(dirname(path));
  writeFileAtomically(path, [encodeText(`${JSON.stringify(value, undefined, 2)}\n`)]);
}
