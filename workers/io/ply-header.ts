import { CUT_SHORT } from './mesh-file.js';
import { BinaryNumbers, TextNumbers, type NumberSource, type NumberType } from './number-source.js';
import { Scanner } from './scanner.js';
import { LINE_FEED, quoted, RETURN } from './text.js';

export interface PlyProperty {
  name: string;
  type: NumberType;
  /** Present for a list: the type of its length. */
  lengthType?: NumberType;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyHeader {
  elements: PlyElement[];
  /** Whether a comment names a texture image, as MeshLab's do. */
  textured: boolean;
  body: NumberSource;
}

const TYPE_NAMES: [NumberType, string][] = [
  ['int8', 'char'],
  ['uint8', 'uchar'],
  ['int16', 'short'],
  ['uint16', 'ushort'],
  ['int32', 'int'],
  ['uint32', 'uint'],
  ['float32', 'float'],
  ['float64', 'double'],
];

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

export function readPlyHeader(bytes: Uint8Array): PlyHeader {
  const scanner = new Scanner(bytes);
  scanner.seekWord();
  if (!scanner.accept('ply')) throw scanner.expected('"ply"');
  const endsLinesWithReturn = bytes[scanner.lineEnd()] === RETURN && bytes[scanner.lineEnd() + 1] !== LINE_FEED;
  const elements: PlyElement[] = [];
  let format = '';
  let textured = false;
  for (scanner.skipLine(); ; scanner.skipLine()) {
    if (!scanner.seekWord()) throw scanner.error(`the header has no "end_header". ${CUT_SHORT}`);
    const keyword = scanner.word().toLowerCase();
    if (keyword === 'end_header') break;
    if (keyword === 'format') format = scanner.word().toLowerCase();
    else if (keyword === 'comment') textured ||= /^texturefile$/i.test(scanner.word());
    else if (keyword === 'element') {
      elements.push({ name: scanner.word().toLowerCase(), count: scanner.count('a count'), properties: [] });
    } else if (keyword === 'property') {
      const element = elements.at(-1);
      if (!element) throw scanner.error('a property comes before any element. Export the mesh again.');
      element.properties.push(readProperty(scanner));
    } else if (/element|property/.test(keyword)) {
      // Stray remarks are common in headers, but a garbled declaration would shift all the data.
      throw scanner.error(`${quoted(keyword)} is no PLY keyword. Retype the line with plain spaces.`);
    }
  }
  if (!FORMATS.includes(format)) throw scanner.error(`the format ${quoted(format)} is none of ${FORMATS.join(', ')}.`);
  // Binary data may begin with the byte of a line feed, which is then no part of the line's end.
  if (endsLinesWithReturn) scanner.at = Math.min(bytes.length, scanner.lineEnd() + 1);
  else scanner.skipLine();
  const body =
    format === 'ascii' ? new TextNumbers(scanner) : new BinaryNumbers(bytes, scanner.at, format === FORMATS[1]);
  return { elements, textured, body };
}

function readProperty(scanner: Scanner): PlyProperty {
  const lengthType = scanner.hasWord() && scanner.accept('list') ? readType(scanner) : undefined;
  return { lengthType, type: readType(scanner), name: scanner.word().toLowerCase() };
}

function readType(scanner: Scanner): NumberType {
  scanner.hasWord();
  const names = TYPE_NAMES.find((names) => names.some((name) => scanner.accept(name)));
  if (!names) throw scanner.expected('a type such as float or int');
  return names[0];
}
