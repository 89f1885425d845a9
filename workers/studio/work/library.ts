import type { Library } from '../../analysis/library/library-file.js';
import { distanceMap, rankLibrary, type DistanceMap, type NamedSignature } from '../../analysis/library/ranking.js';
import { signatureOf } from '../../analysis/library/signature.js';
import type { SearchReport } from '../../analysis/report-types.js';
import type { Context } from '../../core/context.js';
import { readLibrary } from '../../jobs/stages/library-files.js';
import type { Subject } from './loading.js';

export async function mapLibrary(path: string, context: Context): Promise<Library & { map: DistanceMap }> {
  const library = await readLibrary(path);
  return { ...library, map: distanceMap(library.entries, {}, context) };
}

export function rankSubject(
  { subject, entries }: { subject: Subject; entries: NamedSignature[] },
  context: Context,
): SearchReport {
  return rankLibrary(signatureOf(subject.mesh, context), entries);
}
