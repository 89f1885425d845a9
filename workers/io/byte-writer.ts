import type { Context } from '../core/context.js';
import { DOT, encodeText, MINUS, ZERO } from './text.js';

const CHUNK_BYTES = 1 << 18;
/** Room for any number, and a few bytes around it. */
const NUMBER_BYTES = 32;
const BILLION = 1e9;

export const WRITING = 'Writing the file';

/** Collects text as bytes, to be handed on in chunks. */
export class ByteWriter {
  private buffer = new Uint8Array(4096);
  private length = 0;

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
    const { buffer } = this;
    let at = this.length;
    for (let i = start; i < end; i++) buffer[at++] = bytes[i];
    this.length = at;
  }

  ascii(text: string): void {
    this.reserve(text.length);
    for (let i = 0; i < text.length; i++) this.buffer[this.length++] = text.charCodeAt(i);
  }

  text(text: string): void {
    const bytes = encodeText(text);
    this.copy(bytes, 0, bytes.length);
  }

  /** For 0 up to 2^31 - 1. */
  integer(value: number): void {
    let digits = 1;
    for (let bound = 10; value >= bound; bound *= 10) digits++;
    this.digits(value, digits);
  }

  /** The shortest decimal that reads back to the same double. Those of up to nine places need no string on the way. */
  number(value: number): void {
    const size = Math.abs(value);
    const billionths = Math.round(size * BILLION);
    if (size >= 1e6 || billionths / BILLION !== size) return this.ascii(String(value));
    if (value < 0 || Object.is(value, -0)) this.byte(MINUS);
    const whole = Math.floor(size);
    this.integer(whole);
    let fraction = (billionths - whole * BILLION) | 0;
    if (fraction === 0) return;
    let places = 9;
    for (; fraction % 10 === 0; places--) fraction = (fraction / 10) | 0;
    this.byte(DOT);
    this.digits(fraction, places);
  }

  private digits(value: number, count: number): void {
    this.reserve(NUMBER_BYTES);
    const { buffer, length } = this;
    for (let at = length + count - 1, left = value | 0; at >= length; at--) {
      const rest = (left / 10) | 0;
      buffer[at] = ZERO + left - 10 * rest;
      left = rest;
    }
    this.length = length + count;
  }

  private reserve(bytes: number): void {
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
