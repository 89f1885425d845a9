import type { HoloformError } from '../core/errors.js';
import { longDecimal, POWERS_OF_TEN } from './decimal.js';
import { badInput, CUT_SHORT } from './mesh-file.js';
import {
  BACKSLASH,
  COMMA,
  decodeName,
  DOT,
  HASH,
  LINE_FEED,
  MINUS,
  PLUS,
  quoted,
  RETURN,
  SPACE,
  ZERO,
} from './text.js';

const LETTER_E = 101;
const LOWER_CASE = 32;

/** Reads words and numbers straight from the bytes of a text. Lines end in LF, CR or both; `#` starts a comment. */
export class Scanner {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** The byte at a place. Past the end it is a line feed, so that every loop over a line stops there. */
  byteAt(at: number): number {
    return at < this.bytes.length ? this.bytes[at] : LINE_FEED;
  }

  /** Skips blanks and backslash continuations. Returns whether the line holds more than a comment. */
  hasWord(): boolean {
    for (let at = this.at; ; at++) {
      const byte = this.byteAt(at);
      if (byte === BACKSLASH && this.continuationEnd(at) > at) at = this.continuationEnd(at) - 1;
      else if (byte > SPACE || byte === LINE_FEED || byte === RETURN) {
        this.at = at;
        return byte > SPACE && byte !== HASH;
      }
    }
  }

  /** Moves to the next word, on whichever line. Returns false at the end of the text. */
  seekWord(): boolean {
    while (!this.hasWord()) {
      if (this.at >= this.bytes.length) return false;
      this.skipLine();
    }
    return true;
  }

  /** The place of the next line end. */
  lineEnd(): number {
    let at = this.at;
    for (let byte = this.byteAt(at); byte !== LINE_FEED && byte !== RETURN;) byte = this.byteAt(++at);
    return at;
  }

  skipLine(): void {
    this.at = this.afterLineEnd(this.lineEnd());
  }

  /** Whether a word that reaches up to here ends here. */
  endsWord(at: number): boolean {
    const byte = this.byteAt(at);
    return byte <= SPACE || byte === HASH || (byte === BACKSLASH && this.continuationEnd(at) > at);
  }

  skipWord(): void {
    while (!this.endsWord(this.at)) this.at++;
  }

  /** Up to the line's comment or end, across continuations. */
  skipWords(): void {
    while (this.hasWord()) this.skipWord();
  }

  /** The next word of the line; empty if there is none. */
  word(): string {
    if (!this.hasWord()) return '';
    const start = this.at;
    this.skipWord();
    return decodeName(this.bytes.subarray(start, Math.min(this.at, start + 1024)));
  }

  /** Steps over the word if it is the given lower-case one, in any case. */
  accept(word: string): boolean {
    return this.endsWord(this.at + word.length) && this.acceptPrefix(word);
  }

  acceptPrefix(letters: string): boolean {
    for (let i = 0; i < letters.length; i++) {
      if ((this.byteAt(this.at + i) | LOWER_CASE) !== letters.charCodeAt(i)) return false;
    }
    this.at += letters.length;
    return true;
  }

  /** The rest of the line as a name, which may hold spaces, and a `#` that does not stand alone. */
  name(): string {
    this.hasWord();
    const start = this.at;
    this.at = this.lineEnd();
    // Only after a blank does a backslash continue a name: in Shift JIS it may be half of a letter.
    while (this.byteAt(this.at - 1) === BACKSLASH && this.byteAt(this.at - 2) === SPACE) {
      this.skipLine();
      if (this.at === this.bytes.length) break;
      this.at = this.lineEnd();
    }
    const text = decodeName(this.bytes.subarray(start, Math.min(this.at, start + 4096)));
    return text
      .replace(/\\(\r\n?|\n)\s*/g, '')
      .replace(/\s#(\s.*)?$/, '')
      .trim();
  }

  /** The next word of the line as a finite number. */
  number(what: string): number {
    const value = this.hasWord() ? this.decimal() : NaN;
    if (value - value !== 0) throw this.expected(what);
    return value;
  }

  /** The next word of the line as a whole number that is not negative. */
  count(what: string): number {
    this.hasWord();
    const start = this.at;
    const value = this.number(what);
    if (value >= 0 && Number.isInteger(value)) return value;
    this.at = start;
    throw this.expected(what);
  }

  /** Reads the word at hand as the nearest double. If it is no finite number, returns NaN and stays before it. */
  decimal(): number {
    let at = this.at;
    let byte = this.byteAt(at);
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = this.byteAt(++at);
    const first = at;
    let leading = 0;
    let trailing = 0;
    let trailingDigits = 0;
    let point = -1;
    for (; ; byte = this.byteAt(++at)) {
      const digit = byte - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (leading < 1e14) leading = 10 * leading + digit;
        else {
          trailing = 10 * trailing + digit;
          trailingDigits++;
        }
      } else if (point < 0 && (byte === DOT || byte === COMMA)) point = at;
      else break;
    }
    if (at - first === (point < 0 ? 0 : 1)) return NaN;
    let places = point < 0 ? 0 : at - point - 1;
    if ((byte | LOWER_CASE) === LETTER_E) {
      const sign = this.byteAt(++at);
      if (sign === MINUS || sign === PLUS) at++;
      let exponent = NaN;
      for (let digit = this.byteAt(at) - ZERO; digit >= 0 && digit <= 9; digit = this.byteAt(++at) - ZERO) {
        exponent = 10 * (exponent || 0) + digit;
      }
      places += sign === MINUS ? exponent : -exponent;
    }
    if (!this.endsWord(at)) return this.decimalBeforeComma(at);

    let value = NaN;
    if (places >= 0 && places <= 22) {
      if (trailingDigits === 0) value = leading / POWERS_OF_TEN[places];
      else if (trailingDigits <= 7) value = longDecimal(leading, trailing, trailingDigits, places);
    }
    if (value !== value) value = this.slowDecimal(first, at);
    if (value === value) this.at = at;
    return negative ? -value : value;
  }

  /** Some exporters write "1.5, 2.5, 3.5". A comma that a blank follows is no decimal comma. */
  private decimalBeforeComma(at: number): number {
    if (this.byteAt(at) !== COMMA || !this.endsWord(at + 1)) return NaN;
    const value = this.slowDecimal(this.at, at);
    if (value === value) this.at = at + 1;
    return value;
  }

  private slowDecimal(start: number, end: number): number {
    const value = end - start > 1024 ? NaN : Number(decodeName(this.bytes.subarray(start, end)).replace(',', '.'));
    return Number.isFinite(value) ? value : NaN;
  }

  /** An error for the word at hand, or for its absence. */
  expected(what: string): HoloformError {
    if (this.hasWord()) {
      const word = this.word();
      const hint = /nan|inf|ind\b|e\+?\d{3}/i.test(word) ? 'Remove the broken vertex' : 'Mend the line';
      return this.error(`expected ${what}, but found ${quoted(word)}. ${hint}, or export the mesh again.`);
    }
    if (this.at >= this.bytes.length) return this.error(`the file ends where ${what} should follow. ${CUT_SHORT}`);
    return this.error(`the line ends where ${what} should follow. Mend the line, or export the mesh again.`);
  }

  error(cause: string, at = this.at): HoloformError {
    return badInput(this.lineOf(at), cause);
  }

  /** Such as "Line 12". Lines are counted only here, once something has gone wrong. */
  lineOf(at: number): string {
    let line = 1;
    for (let i = 0; i < Math.min(at, this.bytes.length - 1); i++) {
      if (this.bytes[i] === LINE_FEED || (this.bytes[i] === RETURN && this.bytes[i + 1] !== LINE_FEED)) line++;
    }
    return `Line ${line}`;
  }

  private afterLineEnd(at: number): number {
    const isPair = this.byteAt(at) === RETURN && this.byteAt(at + 1) === LINE_FEED;
    return Math.min(this.bytes.length, at + (isPair ? 2 : 1));
  }

  /** Where the next line starts if only blanks follow this backslash; otherwise the backslash's own place. */
  private continuationEnd(backslash: number): number {
    for (let at = backslash + 1; this.byteAt(at) <= SPACE; at++) {
      if (this.byteAt(at) === LINE_FEED || this.byteAt(at) === RETURN) return this.afterLineEnd(at);
    }
    return backslash;
  }
}
