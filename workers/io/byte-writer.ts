import type { Context } from '../core/context.js';
import { POWERS_OF_TEN, productError } from './decimal.js';
import { DOT, encodeText, MINUS, ZERO } from './text.js';

const CHUNK_BYTES = 1 << 18;
/** Room for any number, and a few bytes around it. */
export const NUMBER_BYTES = 32;
const BILLION = 1e9;

export const WRITING = 'Writing the file';

/** Puts the last `count` digits of a value under 2^31 at a place, and returns the place after them. */
function putDigits(buffer: Uint8Array, start: number, value: number, count: number): number {
  for (let at = start + count - 1, left = value | 0; at >= start; at--) {
    const rest = (left / 10) | 0;
    buffer[at] = ZERO + left - 10 * rest;
    left = rest;
  }
  return start + count;
}

/** For 0 up to 2^31 - 1. */
export function putInteger(buffer: Uint8Array, start: number, value: number): number {
  let count = value < 1e4 ? 1 : 5;
  while (value >= POWERS_OF_TEN[count]) count++;
  return putDigits(buffer, start, value, count);
}

/** Puts a number under 1 to 10 to 22 places, of which at most the last 17 may be other than zero. */
function putLongFraction(buffer: Uint8Array, start: number, fraction: number, places: number): number {
  const scaled = fraction * POWERS_OF_TEN[places];
  const high = Math.floor(scaled / BILLION);
  const low = Math.round(scaled - high * BILLION + productError(fraction, POWERS_OF_TEN[places], scaled));
  const carry = Math.floor(low / BILLION);
  return putDigits(buffer, putDigits(buffer, start, high + carry, places - 9), low - carry * BILLION, 9);
}

/** Collects text as bytes, to be handed on in chunks. A hot loop may `reserve` and then fill `buffer` itself. */
export class ByteWriter {
  buffer = new Uint8Array(4096);
  length = 0;

  isFull(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** What was written since the last call. */
  take(): Uint8Array {
    const chunk = this.buffer.slice(0, this.length);
    this.length = 0;
    return chunk;
  }

  byte(byte: number): void {
    this.reserve(1);
    this.buffer[this.length++] = byte;
  }

  copy(bytes: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { buffer, length } = this;
    // The native copy is faster for all but a few bytes, for which making the view costs more.
    if (end - start > 128) buffer.set(bytes.subarray(start, end), length);
    else for (let i = start, at = length; i < end; i++) buffer[at++] = bytes[i];
    this.length = length + end - start;
  }

  ascii(text: string): void {
    this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.buffer[this.length++] = text.charCodeAt(i);
  }

  text(text: string): void {
    const bytes = encodeText(text);
    this.copy(bytes, 0, bytes.length);
  }

  integer(value: number): void {
    this.reserve(NUMBER_BYTES);
    this.length = putInteger(this.buffer, this.length, value);
  }

  /** A decimal that reads back to the same double: up to nine places where they do, and otherwise 17 digits. */
  number(value: number): void {
    const size = Math.abs(value);
    const billionths = Math.round(size * BILLION);
    const isShort = billionths / BILLION === size;
    if (size >= 1e6 || (size < 1e-5 && !isShort)) return this.ascii(String(value));
    this.reserve(NUMBER_BYTES);
    const { buffer } = this;
    if (value < 0 || Object.is(value, -0)) buffer[this.length++] = MINUS;
    const whole = Math.floor(size);
    const point = putInteger(buffer, this.length, whole);
    buffer[point] = DOT;
    let places = whole > 0 ? 17 - (point - this.length) : 17;
    while (!isShort && size * POWERS_OF_TEN[places] < 1e16) places++;
    let end = isShort
      ? putDigits(buffer, point + 1, billionths - whole * BILLION, 9)
      : putLongFraction(buffer, point + 1, size - whole, places);
    while (buffer[end - 1] === ZERO) end--;
    this.length = end === point + 1 ? point : end;
  }

  reserve(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + bytes));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

/** Calls `writeRow` for each index, and yields the chunks that fill up. */
export function* writeRows(
  out: ByteWriter,
  count: number,
  writeRow: (index: number) => void,
  context: Context,
): Generator<Uint8Array> {
  const fillChunk = (index: number): number => {
    while (index < count && !out.isFull()) writeRow(index++);
    return index;
  };
  for (let index = fillChunk(0); out.isFull(); index = fillChunk(index)) {
    context.progress(WRITING);
    yield out.take();
  }
}
