import { crc32, inflateRawSync } from 'node:zlib';
import { zipSync, type Zippable } from 'fflate';
import { HoloformError } from '../core/errors.js';
import { MOST_BYTES } from './mesh-file.js';
import { decodeName, quoted, startsWith } from './text.js';

const END_RECORD_BYTES = 22;
const DIRECTORY_ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const [STORED, DEFLATED] = [0, 8];
/** Past this size, an archive that unpacks to over `MOST_GROWTH` times itself is taken for a bomb. */
const ALWAYS_ALLOWED = 64 << 20;
const MOST_GROWTH = 200;

interface Entry {
  name: string;
  method: number;
  checksum: number;
  size: number;
  data: Uint8Array;
}

function isBomb(unpacked: number, packed: number): boolean {
  return unpacked > Math.max(ALWAYS_ALLOWED, MOST_GROWTH * packed);
}

/** A zip archive. The same entries give the same bytes, and `readArchive` takes whatever this makes. */
export function writeArchive(entries: Map<string, Uint8Array>): Uint8Array {
  const total = [...entries.values()].reduce((sum, bytes) => sum + bytes.length, 0);
  if (total > MOST_BYTES) throw new HoloformError('limit', 'The project is over 2 GiB. Use a smaller mesh.');
  const files: Zippable = Object.fromEntries(entries);
  // Zip dates are local, so this is the same stamp in every time zone.
  const mtime = new Date(2000, 0, 1, 12);
  const packed = zipSync(files, { level: 1, mtime });
  return isBomb(total, packed.length) ? zipSync(files, { level: 0, mtime }) : packed;
}

/** The entries by name. Sizes are checked before anything is unpacked, and checksums after, which fflate leaves out. */
export function readArchive(bytes: Uint8Array): Map<string, Uint8Array> {
  const entries = listEntries(bytes);
  const total = entries.reduce((sum, entry) => sum + entry.size, 0);
  if (total > MOST_BYTES || isBomb(total, bytes.length)) {
    const size = `${Math.round(total / 2 ** 20)} MiB`;
    throw new HoloformError('limit', `The archive claims to unpack to ${size}, far more than a real one of its size.`);
  }
  return new Map(entries.map((entry) => [entry.name, unpack(entry)]));
}

function damaged(cause: string): HoloformError {
  return new HoloformError('bad-input', `The archive is damaged: ${cause}. Open an earlier copy, or the mesh itself.`);
}

function listEntries(bytes: Uint8Array): Entry[] {
  if (!startsWith(bytes, 'PK')) throw damaged('it does not begin as a zip file does');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  // The end record is last but for a comment of up to 64 KiB.
  let end = bytes.length - END_RECORD_BYTES;
  const earliest = Math.max(0, end - 0xffff);
  while (end >= earliest && !startsWith(bytes, 'PK\x05\x06', end)) end--;
  if (end < earliest) throw damaged('its end is missing');

  const entries: Entry[] = [];
  let at = long(end + 16);
  for (let left = short(end + 10); left > 0; left--) {
    if (at + DIRECTORY_ENTRY_BYTES > end || !startsWith(bytes, 'PK\x01\x02', at)) throw damaged('its index is broken');
    const nameEnd = at + DIRECTORY_ENTRY_BYTES + short(at + 28);
    const name = decodeName(bytes.subarray(at + DIRECTORY_ENTRY_BYTES, nameEnd));
    const header = long(at + 42);
    if (header + LOCAL_HEADER_BYTES > end) throw damaged(`${quoted(name)} is missing`);
    const start = header + LOCAL_HEADER_BYTES + short(header + 26) + short(header + 28);
    if (decodeName(bytes.subarray(header + LOCAL_HEADER_BYTES, start - short(header + 28))) !== name) {
      throw damaged('its index is broken');
    }
    const data = bytes.subarray(start, start + long(at + 20));
    entries.push({ name, method: short(at + 10), checksum: long(at + 16), size: long(at + 24), data });
    at = nameEnd + short(at + 30) + short(at + 32);
  }
  if (at !== long(end + 16) + long(end + 12)) throw damaged('its index is broken');
  if (entries.reduce((sum, { data }) => sum + data.length, 0) > bytes.length) throw damaged('its entries overlap');
  return entries;
}

/** Into a buffer of its own, so that any typed array can be laid over it. */
function unpack({ name, method, checksum, size, data }: Entry): Uint8Array {
  const bytes = method === STORED ? data : method === DEFLATED ? inflate(data, size) : undefined;
  if (bytes?.length !== size || crc32(bytes) !== checksum) throw damaged(`${quoted(name)} fails its check`);
  return new Uint8Array(bytes);
}

function inflate(data: Uint8Array, size: number): Uint8Array | undefined {
  try {
    return inflateRawSync(data, { maxOutputLength: Math.max(1, size) });
  } catch {
    return undefined;
  }
}
