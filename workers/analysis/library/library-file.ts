import * as z from 'zod/mini';
import { HoloformError } from '../../core/errors.js';
import type { FailedFile } from '../report-types.js';
import { PROFILE_LENGTH } from './curvature-profile.js';
import type { NamedSignature } from './ranking.js';

/** A file by its content. No time stamp is kept, so the same folder gives the same library anywhere. */
interface FileStamp {
  /** Relative to the indexed folder, with forward slashes. */
  file: string;
  sha256: string;
}

export type LibraryEntry = FileStamp & NamedSignature;

export interface Library {
  /** The welding that the meshes were read with, where it is not the default. */
  weld?: number | false;
  entries: LibraryEntry[];
  failures: FailedFile[];
}

const FORMAT = 1;
const KIND = 'holoform-library';
/** Room for some 300,000 files. */
const MAX_LIBRARY_BYTES = 2 ** 28;
const REBUILD = 'Check the name, or delete the file and make it again with "holoform index".';

const count = z.int().check(z.nonnegative());
const headerSchema = z.object({ format: z.int().check(z.positive()), kind: z.literal(KIND) });
const librarySchema = z.object({
  weld: z.optional(z.union([z.number(), z.literal(false)])),
  entries: z.array(
    z.object({
      file: z.string(),
      sha256: z.string().check(z.regex(/^[0-9a-f]{64}$/)),
      signature: z.object({
        genus: count,
        boundaries: count,
        energies: z.array(z.number().check(z.gte(1e-100), z.lte(1e100))).check(z.maxLength(1024)),
        errorBound: z.number().check(z.nonnegative()),
        profile: z.array(z.number().check(z.gte(-1e100), z.lte(1e100))).check(z.length(PROFILE_LENGTH)),
      }),
    }),
  ),
  failures: z.array(z.object({ file: z.string(), reason: z.string() })),
});

/** JSON with one file a line, so that it reads and merges well under version control. */
export function serializeLibrary({ weld, entries, failures }: Library): Uint8Array {
  const list = (items: object[]): string => `[${items.map((item) => `\n${JSON.stringify(item)}`).join(',')}\n]`;
  const head = JSON.stringify({ format: FORMAT, kind: KIND, weld }).slice(0, -1);
  const text = `${head},"entries":${list(entries)},"failures":${list(failures)}}\n`;
  return new TextEncoder().encode(text);
}

/** Call before reading a file, with its size. */
export function checkLibrarySize(byteCount: number): void {
  if (byteCount <= MAX_LIBRARY_BYTES) return;
  const megabytes = (bytes: number): number => Math.round(bytes / 2 ** 20);
  throw new HoloformError(
    'limit',
    `At ${megabytes(byteCount)} MB this is too large for a library, which may have ${megabytes(MAX_LIBRARY_BYTES)} MB. ` +
      'Check the name, or index fewer files.',
  );
}

export function parseLibrary(bytes: Uint8Array): Library {
  checkLibrarySize(bytes.length);
  const json = parseJson(new TextDecoder().decode(bytes));
  const header = headerSchema.safeParse(json);
  if (!header.success)
    throw new HoloformError(
      'bad-input',
      'This is not a Holoform library, as "holoform index" writes them. Check the name.',
    );
  if (header.data.format > FORMAT) {
    throw new HoloformError(
      'bad-input',
      `This library has format ${header.data.format}, from a newer Holoform; this one reads format ${FORMAT}. Update Holoform.`,
    );
  }
  const library = librarySchema.safeParse(json);
  if (library.success) return library.data;
  throw new HoloformError(
    'bad-input',
    `The library is damaged at ${library.error.issues[0].path.join('.')}. ${REBUILD}`,
  );
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new HoloformError('bad-input', `This is not a whole Holoform library: it is not valid JSON. ${REBUILD}`);
  }
}
