import { encodeText } from '../../io/text.js';

const TYPE_CODES = { int32: '<i4', float64: '<f8', complex128: '<c16' };
const MAGIC_AND_VERSION = [0x93, ...encodeText('NUMPY'), 1, 0];
const ALIGNMENT = 64;

/** NumPy's .npy format, version 1. The blocks hold the values in row order; a complex one as its two parts. */
export function* npyChunks(
  type: keyof typeof TYPE_CODES,
  shape: number[],
  blocks: Iterable<Int32Array | Float64Array>,
): Generator<Uint8Array> {
  const description = `{'descr': '${TYPE_CODES[type]}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join(' ')})}`;
  const prefixLength = MAGIC_AND_VERSION.length + 2;
  const length = ALIGNMENT * Math.ceil((prefixLength + description.length + 1) / ALIGNMENT) - prefixLength;
  yield Uint8Array.of(
    ...MAGIC_AND_VERSION,
    length & 0xff,
    length >> 8,
    ...encodeText(`${description.padEnd(length - 1)}\n`),
  );
  for (const block of blocks) yield new Uint8Array(block.buffer, block.byteOffset, block.byteLength);
}
