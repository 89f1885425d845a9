import type { Context } from '../core/context.js';
import type { HoloformError } from '../core/errors.js';
import { badInput, CUT_SHORT } from './mesh-file.js';
import type { Scanner } from './scanner.js';

export type NumberType = 'int8' | 'uint8' | 'int16' | 'uint16' | 'int32' | 'uint32' | 'float32' | 'float64';

const BYTE_SIZES: Record<NumberType, number> = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  float32: 4,
  float64: 8,
};

/** The body of a file that has a text and a binary form, as rows of numbers. */
export interface NumberSource {
  /** The next number, which may be NaN or infinite. */
  read(type: NumberType): number;
  /** Passes over what is left of the row. */
  endRow(): void;
  /** Lets the next number stand on a new line, as if it began a row. */
  allowBreak(): void;
  /** Whether anything but padding is left. */
  hasMore(): boolean;
  /** The share of the file that has been read. */
  fraction(): number;
  /** The most rows of these numbers that the rest of the file could hold. */
  roomFor(types: NumberType[]): number;
  /** An error at the number last read. */
  error(cause: string): HoloformError;
}

export class BinaryNumbers implements NumberSource {
  private readonly view: DataView;
  private readonly littleEndian: boolean;
  private readonly length: number;
  private at: number;
  private last: number;

  constructor(bytes: Uint8Array, start: number, littleEndian: boolean) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.littleEndian = littleEndian;
    this.at = this.last = start;
    this.length = bytes.length;
  }

  read(type: NumberType): number {
    const { view, littleEndian } = this;
    switch (type) {
      case 'float32':
        return view.getFloat32(this.advance(4), littleEndian);
      case 'int32':
        return view.getInt32(this.advance(4), littleEndian);
      case 'uint8':
        return view.getUint8(this.advance(1));
      case 'uint32':
        return view.getUint32(this.advance(4), littleEndian);
      case 'float64':
        return view.getFloat64(this.advance(8), littleEndian);
      case 'uint16':
        return view.getUint16(this.advance(2), littleEndian);
      case 'int16':
        return view.getInt16(this.advance(2), littleEndian);
      case 'int8':
        return view.getInt8(this.advance(1));
    }
  }

  endRow(): void {}

  allowBreak(): void {}

  hasMore(): boolean {
    return this.length - this.at >= 4;
  }

  /** A second reader at the same place, for looking ahead. */
  copy(): BinaryNumbers {
    const { buffer, byteOffset } = this.view;
    return new BinaryNumbers(new Uint8Array(buffer, byteOffset, this.length), this.at, this.littleEndian);
  }

  fraction(): number {
    return this.at / this.length;
  }

  roomFor(types: NumberType[]): number {
    return Math.floor((this.length - this.at) / types.reduce((sum, type) => sum + BYTE_SIZES[type], 0));
  }

  error(cause: string): HoloformError {
    return badInput(`Byte ${this.last}`, cause);
  }

  private advance(size: number): number {
    this.last = this.at;
    this.at += size;
    if (this.at > this.length) throw this.error(`the data ends too soon. ${CUT_SHORT}`);
    return this.last;
  }
}

/** A row is a line. It may be longer than it should be, but a short one would shift every number after it. */
export class TextNumbers implements NumberSource {
  private readonly scanner: Scanner;
  private mayBreak = true;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  read(): number {
    const { scanner } = this;
    if (!(this.mayBreak ? scanner.seekWord() : scanner.hasWord())) throw scanner.expected('a number');
    this.mayBreak = false;
    const value = scanner.decimal();
    if (value === value) return value;
    const start = scanner.at;
    if (/^[+-]?(nan|inf)/i.test(scanner.word())) return NaN;
    scanner.at = start;
    throw scanner.expected('a number');
  }

  endRow(): void {
    this.scanner.skipLine();
    this.allowBreak();
  }

  allowBreak(): void {
    this.mayBreak = true;
  }

  hasMore(): boolean {
    return this.scanner.seekWord();
  }

  fraction(): number {
    return this.scanner.at / this.scanner.bytes.length;
  }

  roomFor(types: NumberType[]): number {
    return Math.floor((this.scanner.bytes.length - this.scanner.at + 1) / (2 * types.length));
  }

  error(cause: string): HoloformError {
    return this.scanner.error(cause);
  }
}

/** Refuses a count that the file cannot hold, before any memory is set aside for it. */
export function checkRoom(source: NumberSource, count: number, row: NumberType[], what: string): void {
  if (count === 0 || count <= source.roomFor(row)) return;
  const promised = `the header promises ${count.toLocaleString('en-US')} ${what}`;
  throw source.error(`${promised}, but the file has room for ${source.roomFor(row)} at most. ${CUT_SHORT}`);
}

/** Long lists, such as triangle strips, are often wrapped. */
export function readListItem(source: NumberSource, type: NumberType, listLength: number): number {
  if (listLength > 4) source.allowBreak();
  return source.read(type);
}

export function warnOfLeftovers(source: NumberSource, context: Context): void {
  if (source.hasMore()) context.warn('The file holds more than its header lists. The rest was not read.');
}

export function readCoordinate(source: NumberSource, type: NumberType): number {
  const value = source.read(type);
  if (Number.isFinite(value)) return value;
  throw source.error(`a coordinate is ${value}. Remove the broken vertex, or export the mesh again.`);
}

export function readListLength(source: NumberSource, type: NumberType): number {
  const length = source.read(type);
  if (length >= 0 && Number.isInteger(length)) return length;
  throw source.error(`a list cannot have ${length} entries. Export the mesh again.`);
}

export function checkVertex(source: NumberSource, vertex: number, vertexCount: number): number {
  if (vertex >= 0 && vertex < vertexCount && Number.isInteger(vertex)) return vertex;
  const range = vertexCount === 0 ? 'the file has none' : `they run from 0 to ${vertexCount - 1}`;
  throw source.error(`there is no vertex ${vertex}: ${range}. Export the mesh again.`);
}
