import { join } from 'node:path';
import type { LibraryEntry } from '../analysis/library/library-file.js';
import type { FailedFile, IndexReport } from '../analysis/report-types.js';
import { toErrorData } from '../core/errors.js';
import { run } from './call.js';
import { defaultPool } from './pool/pool.js';
import type { ReadOptions } from './public-types.js';
import type { RunOptions } from './run-options.js';

/**
 * Writes or updates the library of the meshes in a folder and its subfolders. Each file is a job of its own, so that
 * even one that kills its thread stops no other.
 */
export async function indexFolder(
  folder: string,
  library: string,
  options: ReadOptions & RunOptions,
): Promise<IndexReport> {
  const { weld, signal, onProgress, onWarning } = options;
  const { files, unlisted, earlier } = await run('surveyFolder', { folder, library }, { signal });
  const reusable = earlier.weld === weld ? earlier.entries : [];
  const known = new Map(reusable.map(({ sha256, signature }) => [sha256, signature]));
  const knownHashes = new Map(reusable.map(({ file, sha256 }) => [file, sha256]));
  // Held back until the end, so that their order does not depend on which thread is quicker.
  const warnings = new Map(files.map((file) => [file, new Set<string>()]));
  let [done, updated] = [0, 0];

  const indexFile = async (file: string): Promise<LibraryEntry | FailedFile> => {
    onProgress?.({ stage: `Indexing ${file}`, fraction: done / files.length });
    const path = join(folder, file);
    try {
      const sha256 = await run('hashMesh', { path }, { signal });
      const control = { signal, onWarning: (message: string) => warnings.get(file)?.add(message) };
      const signature = known.get(sha256) ?? (await run('signMesh', { path, weld }, control));
      if (knownHashes.get(file) !== sha256) updated++;
      return { file, sha256, signature };
    } catch (error) {
      const { code, message } = toErrorData(error);
      if (code === 'cancelled' || code === 'bad-option') throw error;
      return { file, reason: message };
    } finally {
      done++;
    }
  };

  const outcomes = await mapInLanes(files, defaultPool().threads, indexFile);
  const entries = outcomes.filter((outcome) => 'signature' in outcome);
  const failures = [...unlisted, ...outcomes.filter((outcome) => 'reason' in outcome)];
  for (const [file, messages] of warnings) for (const message of messages) onWarning?.(`${file}: ${message}`);
  for (const { file, reason } of failures) onWarning?.(`Left out ${file}: ${reason}`);
  await run('writeLibrary', { path: library, library: { weld, entries, failures } }, { signal });
  const kept = new Set(entries.map(({ file }) => file));
  const removed = earlier.entries.filter(({ file }) => !kept.has(file)).length;
  return { format: 1, files: entries.length, updated, removed, failures };
}

/** Works on so many items at a time, and gives the results in the items' order. */
async function mapInLanes<Item, Result>(
  items: Item[],
  lanes: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const queue = items.entries();
  const lane = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  return results;
}
