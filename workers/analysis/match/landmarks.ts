import { HoloformError } from '../../core/errors.js';
import { decodeName, plainText, quoted } from '../../io/text.js';
import type { VertexPair } from '../../maps/layout.js';

const EXAMPLE = 'Give a vertex of A and its partner on B, counted from 0, such as "12 340".';

/**
 * Reads landmark pairs: one pair a line, parted by spaces, commas or semicolons, with comments after # or // and
 * perhaps a line of column names first; or a JSON array of pairs.
 */
export function parseLandmarks(bytes: Uint8Array): VertexPair[] {
  const lines = decodeName(plainText(bytes))
    .split(/\r\n|\r|\n/)
    .map((line) => line.replace(/(#|\/\/).*/, '').trim());
  const text = lines.join('\n');
  const pairs = text.trimStart().startsWith('[') ? readBrackets(text) : readLines(lines);
  if (pairs.length === 0) throw new HoloformError('bad-input', `There are no landmarks in it. ${EXAMPLE}`);
  return pairs;
}

function readLines(lines: string[]): VertexPair[] {
  const first = lines.findIndex((line) => line !== '');
  const isHeading = (line: string, index: number): boolean => index === first && /^["']?\p{L}\D*$/u.test(line);
  return lines.flatMap((line, index) => (line === '' || isHeading(line, index) ? [] : [readPair(line, index + 1)]));
}

/** Not by JSON.parse, which cannot name the line of a pair that is wrong. */
function readBrackets(text: string): VertexPair[] {
  const pairs: VertexPair[] = [];
  let [line, depth] = [1, 0];
  for (const [token, inside] of text.matchAll(/\[([^[\]]*\d[^[\]]*)\]|[[\]]|[\s,]+|[^[\]\s,]+/g)) {
    if (inside !== undefined) pairs.push(readPair(inside.trim(), line));
    else if (token === '[') depth++;
    else if (token === ']' && depth > 0) depth--;
    else if (/[^\s,]/.test(token)) throw notAPair(token, line);
    line += token.split('\n').length - 1;
  }
  if (depth > 0) {
    const last = text.trimEnd().split('\n').length;
    throw new HoloformError('bad-input', `Line ${last}: the list of landmarks is cut short. Close it with "]".`);
  }
  return pairs;
}

function readPair(text: string, line: number): VertexPair {
  const words = /^(\d{1,15})(?:\.0*)?[\s,;]+(\d{1,15})(?:\.0*)?[\s,;]*$/.exec(text);
  if (!words) throw notAPair(text, line);
  return [Number(words[1]), Number(words[2])];
}

function notAPair(text: string, line: number): HoloformError {
  return new HoloformError(
    'bad-input',
    `Line ${line}: ${quoted(text.replace(/\s+/g, ' '))} is not a pair of vertex numbers. ${EXAMPLE}`,
  );
}
