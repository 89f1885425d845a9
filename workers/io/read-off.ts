import type { Context } from '../core/context.js';
import { FaceColours, gather, unitColours } from './attributes.js';
import { checkSize, READING, type MeshContent } from './mesh-file.js';
import { IntList } from './number-list.js';
import {
  BinaryNumbers,
  checkRoom,
  checkVertex,
  readCoordinate,
  readListItem,
  readListLength,
  TextNumbers,
  warnOfLeftovers,
  type NumberSource,
} from './number-source.js';
import { Scanner } from './scanner.js';

/** The letters before OFF announce texture coordinates, colours, normals, a fourth coordinate and a dimension. */
export const OFF_KEYWORD = /^(ST)?(C)?(N)?(C)?(4)?(n)?(?:OFF|Off|off)/;

interface OffBody {
  source: NumberSource;
  /** Present for the text form, where a row's length shows what it holds. */
  scanner?: Scanner;
  hasUvs: boolean;
  hasColours: boolean;
  hasNormals: boolean;
  homogeneous: boolean;
}

export function readOff(text: Uint8Array, context: Context): MeshContent {
  const body = readHeader(text);
  const { source, scanner } = body;
  source.allowBreak();
  const vertexCount = readListLength(source, 'int32');
  source.allowBreak();
  const faceCount = readListLength(source, 'int32');
  // The number of edges, which nobody uses and some leave out.
  if (!scanner || scanner.hasWord()) source.read('int32');
  source.allowBreak();
  checkRoom(source, vertexCount, ['float32', 'float32', 'float32'], 'vertices');
  checkRoom(source, faceCount, ['int32'], 'faces');
  checkSize(vertexCount, faceCount);
  const { uvs, ...vertices } = readVertices(body, vertexCount, context);
  const faces = readFaces(body, vertexCount, faceCount, context);
  warnOfLeftovers(source, context);
  return { ...vertices, ...faces, cornerUvs: uvs && gather(uvs, 2, faces.corners) };
}

function readHeader(text: Uint8Array): OffBody {
  const scanner = new Scanner(text);
  scanner.seekWord();
  const start = scanner.at;
  const [keyword = '', uvs, colours, normals, lateColours, fourth, dimension] = OFF_KEYWORD.exec(scanner.word()) ?? [];
  // The keyword may be missing, and the counts may follow it without a blank.
  scanner.at = start + keyword.length;
  const isBinary = scanner.hasWord() && scanner.accept('binary');
  if (isBinary) scanner.skipLine();
  const source = isBinary ? binaryBody(text, scanner.at) : new TextNumbers(scanner);
  if (dimension && source.read('int32') !== 3) throw source.error('only three dimensions are supported.');
  return {
    source,
    scanner: isBinary ? undefined : scanner,
    hasUvs: Boolean(uvs),
    hasColours: Boolean(colours ?? lateColours),
    hasNormals: Boolean(normals),
    homogeneous: Boolean(fourth),
  };
}

/** The format says big-endian, but most writers use their machine's order. The true one gives the smaller counts. */
function binaryBody(bytes: Uint8Array, start: number): BinaryNumbers {
  const [little, big] = [true, false].map((littleEndian) => {
    const numbers = new BinaryNumbers(bytes, start, littleEndian);
    return numbers.read('uint32') + numbers.read('uint32');
  });
  return new BinaryNumbers(bytes, start, little < big);
}

type OffVertices = Pick<MeshContent, 'positions' | 'normals' | 'colours'> & { uvs?: Float64Array };

function readVertices(body: OffBody, count: number, context: Context): OffVertices {
  const { source, scanner } = body;
  const positions = new Float64Array(3 * count);
  const normals = body.hasNormals ? new Float64Array(3 * count) : undefined;
  const colours = body.hasColours ? new Float64Array(3 * count).fill(NaN) : undefined;
  const uvs = body.hasUvs ? new Float64Array(2 * count) : undefined;
  const rest = new Float64Array(4 + (uvs ? 2 : 0));
  for (let v = 0; v < count; v++) {
    if (v % 65536 === 0) context.progress(READING, source.fraction());
    for (let k = 0; k < 3; k++) positions[3 * v + k] = readCoordinate(source, 'float32');
    if (body.homogeneous) divideByWeight(source, positions.subarray(3 * v, 3 * v + 3));
    for (let k = 0; normals && k < 3; k++) normals[3 * v + k] = source.read('float32');
    const most = (colours ? 4 : 0) + (uvs ? 2 : 0);
    let found = 0;
    while (found < most && (!scanner || scanner.hasWord())) rest[found++] = source.read('float32');
    if (uvs && found >= 2) found -= 2;
    for (let k = 0; uvs && k < 2; k++) uvs[2 * v + k] = rest[found + k];
    for (let k = 0; colours && found >= 3 && k < 3; k++) colours[3 * v + k] = rest[k];
    source.endRow();
  }
  return { positions, normals, colours: colours && unitColours(colours), uvs };
}

function divideByWeight(source: NumberSource, point: Float64Array): void {
  const weight = readCoordinate(source, 'float32');
  for (let k = 0; k < 3; k++) point[k] /= weight;
  if (!point.every(Number.isFinite)) throw source.error('a vertex lies at infinity. Remove it, and export again.');
}

type OffFaces = Pick<MeshContent, 'faceStarts' | 'corners' | 'parts' | 'materials'>;

function readFaces({ source, scanner }: OffBody, vertexCount: number, count: number, context: Context): OffFaces {
  const [faceStarts, corners] = [new IntList(), new IntList()];
  const colours = new FaceColours();
  const colour = new Float64Array(4);
  // By the format each binary face ends in a colour's length, but some writers leave that out.
  const listsColours = !scanner && binaryFacesHaveColours(source, count);
  for (let f = 0; f < count; f++) {
    if (f % 65536 === 0) context.progress(READING, source.fraction());
    const size = readListLength(source, 'int32');
    if (size > 0) faceStarts.push(corners.length);
    for (let k = 0; k < size; k++) corners.push(checkVertex(source, readListItem(source, 'int32', size), vertexCount));
    const channels = listsColours ? readListLength(source, 'int32') : 0;
    let found = 0;
    while (found < 4 && (scanner ? scanner.hasWord() : found < channels)) colour[found++] = source.read('float32');
    const full = Math.max(colour[0], colour[1], colour[2]) > 1 ? 255 : 1;
    if (size > 0) colours.set(faceStarts.length - 1, found >= 3 ? colour[0] : NaN, colour[1], colour[2], full);
    source.endRow();
  }
  faceStarts.push(corners.length);
  return { faceStarts: faceStarts.toArray(), corners: corners.toArray(), ...colours.content(context) };
}

/** Walks the faces as if they had no colours. If that ends just at the end of the file, they have none. */
function binaryFacesHaveColours(source: NumberSource, count: number): boolean {
  if (!(source instanceof BinaryNumbers)) return false;
  const trial = source.copy();
  for (let f = 0; f < count; f++) {
    const size = trial.roomFor(['int32']) > 0 ? trial.read('int32') : 0;
    if (size < 1 || size > trial.roomFor(['int32'])) return true;
    for (let k = 0; k < size; k++) trial.read('int32');
  }
  return trial.roomFor(['int32']) > 0;
}
