import { GLB_BUFFER, type GLTF, type JSONDocument } from '@gltf-transform/core';
import { HoloformError } from '../../core/errors.js';
import { badInput, CUT_SHORT, MOST_VERTICES, type ResourceLoader } from '../mesh-file.js';
import { Scanner } from '../scanner.js';
import { decodeName, encodeText, plainText, quoted, startsWith } from '../text.js';

const HEADER_BYTES = 12;
const COMPONENT_BYTES: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };
const COMPONENTS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };
/** No mesh compresses better than this, so a header that claims more is damaged. */
const MOST_COMPRESSION = 1024;

export function damaged(place: string, cause: string): HoloformError {
  return badInput(place, `${cause}. The file is damaged: copy or export it again.`);
}

/** The JSON and the buffers of a .gltf or .glb file. The library is never handed a path or an address to open. */
export function openContainer(bytes: Uint8Array, load: ResourceLoader): JSONDocument {
  const chunks = startsWith(bytes, 'glTF') ? splitGlb(bytes) : { text: plainText(bytes), binary: undefined };
  const json = parseJson(chunks.text);
  if (!String(json?.asset?.version).startsWith('2')) {
    throw badInput('asset.version', 'this is not glTF 2. Export the mesh as glTF 2.0.');
  }
  const resources: JSONDocument['resources'] = {};
  const lengths = (json.buffers ?? []).map((buffer, index) => {
    const data = buffer.uri === undefined ? (index === 0 ? chunks.binary : undefined) : loadBuffer(buffer.uri, load);
    // Meshopt declares a buffer without data, for what it unpacks.
    if (!data) return 0;
    if (buffer.uri !== undefined) buffer.uri = `buffer${index}.bin`;
    resources[buffer.uri ?? GLB_BUFFER] = new Uint8Array(data);
    return data.length;
  });
  checkRanges(json, lengths);
  return { json, resources };
}

function splitGlb(bytes: Uint8Array): { text: Uint8Array; binary?: Uint8Array } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < HEADER_BYTES + 8) throw badInput(`Byte ${bytes.length}`, `the header is incomplete. ${CUT_SHORT}`);
  if (view.getUint32(4, true) !== 2) throw badInput('Byte 4', 'this is not glTF 2. Export the mesh as glTF 2.0.');
  const end = Math.min(bytes.length, view.getUint32(8, true));
  const chunks = new Map<string, Uint8Array>();
  for (let at = HEADER_BYTES; at + 8 <= end;) {
    const length = view.getUint32(at, true);
    if (at + 8 + length > bytes.length) {
      const left = bytes.length - at - 8;
      throw badInput(`Byte ${at}`, `a chunk promises ${length} bytes, but only ${left} follow. ${CUT_SHORT}`);
    }
    chunks.set(decodeName(bytes.subarray(at + 4, at + 8)), bytes.subarray(at + 8, at + 8 + length));
    at += 8 + length;
  }
  const text = chunks.get('JSON');
  if (!text) throw damaged(`Byte ${HEADER_BYTES}`, 'there is no JSON chunk');
  return { text, binary: chunks.get('BIN\0') };
}

function parseJson(bytes: Uint8Array): GLTF.IGLTF {
  // The library knows meshopt compression by its earlier name only; the decoder reads both.
  const text = decodeName(bytes)
    .replace(/\0{1,3}$/, '')
    .replaceAll('"KHR_meshopt_compression"', '"EXT_meshopt_compression"');
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? text.length);
    throw new Scanner(bytes).error(`the JSON is not valid. ${CUT_SHORT}`, encodeText(text.slice(0, position)).length);
  }
}

function loadBuffer(uri: string, load: ResourceLoader): Uint8Array {
  if (uri.startsWith('data:')) return Buffer.from(uri.slice(uri.indexOf(',') + 1), 'base64');
  if (/^([a-z][a-z\d+.-]+:|\/\/)/i.test(uri)) {
    const cause = `The data is at the address ${quoted(uri)}, and Holoform opens none. Export the mesh as one GLB file.`;
    throw new HoloformError('bad-input', cause);
  }
  const unescaped = uri.replace(/(%[\da-f]{2})+/gi, (run) => decodeName(Buffer.from(run.replaceAll('%', ''), 'hex')));
  const data = load(unescaped) ?? load(uri);
  if (data) return data;
  const way = "Keep it in the model's folder and open the two together, or export the mesh as one GLB file.";
  throw new HoloformError('bad-input', `The data file ${quoted(unescaped)} is missing. ${way}`);
}

function isCount(value: unknown): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
}

/** The library trusts every count, and would set aside gigabytes for a wrong one. */
function checkRanges(json: GLTF.IGLTF, bufferLengths: number[]): void {
  const most = Math.min(MOST_VERTICES, MOST_COMPRESSION * bufferLengths.reduce((sum, length) => sum + length, 0));
  const views = json.bufferViews ?? [];
  views.forEach(({ buffer, byteOffset = 0, byteLength, extensions = {} }, index) => {
    const packed: { count?: unknown; byteStride?: unknown } | undefined = Object.values(extensions)
      .filter((value) => value instanceof Object)
      .find((value) => 'count' in value);
    const fits = packed
      ? isCount(packed.count) && packed.count <= most && packed.count * Number(packed.byteStride) === byteLength
      : isCount(byteOffset) && isCount(byteLength) && byteOffset + byteLength <= bufferLengths[buffer];
    if (!fits) throw badInput(`bufferViews[${index}]`, `it reaches past the end of its buffer. ${CUT_SHORT}`);
  });
  json.accessors?.forEach(({ bufferView, byteOffset = 0, count, componentType, type, sparse }, index) => {
    const size = COMPONENT_BYTES[componentType] * COMPONENTS[type];
    const view = bufferView === undefined ? undefined : views[bufferView];
    const end = byteOffset + (count - 1) * (view?.byteStride || size) + size;
    const fits = bufferView === undefined ? count <= most : view && count <= most && end <= view.byteLength;
    if (!(size > 0) || !isCount(count) || !isCount(byteOffset) || !fits || (sparse && !(sparse.count <= count))) {
      throw damaged(`accessors[${index}]`, `it promises ${quoted(String(count))} items, which its data does not hold`);
    }
  });
}
