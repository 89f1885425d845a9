import type { Context } from '../core/context.js';
import { polygonsFromTriangles } from '../mesh/polygon-mesh.js';
import { countingUp } from '../mesh/repair/polygons.js';
import { badInput, checkSize, CUT_SHORT, READING, type MeshContent, type Part } from './mesh-file.js';
import { FloatList, IntList } from './number-list.js';
import { BinaryNumbers, readCoordinate } from './number-source.js';
import { Scanner } from './scanner.js';
import { plainText } from './text.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

function promisedFacets(bytes: Uint8Array): number {
  return new BinaryNumbers(bytes, HEADER_BYTES - 4, true).read('uint32');
}

/** A binary header may begin with "solid" too, so the length is the surest sign. */
export function hasBinaryStlLength(bytes: Uint8Array): boolean {
  return bytes.length > HEADER_BYTES && bytes.length === HEADER_BYTES + FACET_BYTES * promisedFacets(bytes);
}

/** Every facet has vertices of its own, as in the file. Facet normals are left out: they only repeat the winding. */
export function readStl(bytes: Uint8Array, context: Context): MeshContent {
  if (hasBinaryStlLength(bytes)) return readBinary(bytes, context);
  const text = plainText(bytes);
  // Binary data has a zero in its count or its first facets.
  const isText = !text.subarray(HEADER_BYTES - 4, HEADER_BYTES + FACET_BYTES).includes(0);
  const scanner = new Scanner(text);
  const beginsAsText = scanner.seekWord() && /^(solid|facet)/i.test(scanner.word());
  return isText && beginsAsText ? readText(new Scanner(text), context) : readBinary(bytes, context);
}

function readBinary(bytes: Uint8Array, context: Context): MeshContent {
  if (bytes.length < HEADER_BYTES) throw badInput(`Byte ${bytes.length}`, `the header is incomplete. ${CUT_SHORT}`);
  const room = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  // Writers that stream never come back to fill in the count.
  const count = promisedFacets(bytes) || room;
  if (count > room) {
    const promised = `the header promises ${count.toLocaleString('en-US')} triangles`;
    throw badInput(`Byte ${HEADER_BYTES - 4}`, `${promised}, but the file has room for ${room}. ${CUT_SHORT}`);
  }
  if (count < room) context.warn(`The header lists ${count} triangles; the data after them was not read.`);
  checkSize(3 * count, count);
  const source = new BinaryNumbers(bytes, HEADER_BYTES, true);
  const positions = new Float64Array(9 * count);
  for (let f = 0; f < count; f++) {
    if (f % 65536 === 0) context.progress(READING, f / count);
    for (let k = 0; k < 3; k++) source.read('float32');
    for (let k = 0; k < 9; k++) positions[9 * f + k] = readCoordinate(source, 'float32');
    source.read('uint16');
  }
  return { ...polygonsFromTriangles(positions, countingUp(3 * count)), parts: [], materials: [] };
}

function readText(scanner: Scanner, context: Context): MeshContent {
  const positions = new FloatList();
  const faceStarts = new IntList();
  const parts: Part[] = [];
  let isInSolid = false;
  faceStarts.push(0);
  const looseCorners = (): number => positions.length / 3 - faceStarts.items[faceStarts.length - 1];
  while (scanner.seekWord()) {
    if (scanner.accept('vertex')) {
      for (let k = 0; k < 3; k++) positions.push(scanner.number('a coordinate'));
    } else if (acceptEnd(scanner, 'loop') || acceptEnd(scanner, 'facet')) {
      if (looseCorners() === 0) continue;
      if (looseCorners() < 3) throw scanner.error('a facet has fewer than three vertices. Export the mesh again.');
      faceStarts.push(positions.length / 3);
      if (faceStarts.length % 16384 === 0) context.progress(READING, scanner.at / scanner.bytes.length);
    } else if (scanner.accept('solid')) {
      isInSolid = true;
      const name = solidName(scanner);
      if (name) parts.push({ firstFace: faceStarts.length - 1, name });
    } else if (acceptEnd(scanner, 'solid')) {
      isInSolid = false;
      solidName(scanner);
    } else scanner.skipWord();
  }
  if (looseCorners() > 0 || isInSolid) throw scanner.error(`the file ends before "endsolid". ${CUT_SHORT}`);
  const corners = countingUp(positions.length / 3);
  return { positions: positions.toArray(), faceStarts: faceStarts.toArray(), corners, parts, materials: [] };
}

/** Takes both "endloop" and "end loop". */
function acceptEnd(scanner: Scanner, what: string): boolean {
  const start = scanner.at;
  if (scanner.acceptPrefix('end') && scanner.hasWord() && scanner.accept(what)) return true;
  scanner.at = start;
  return false;
}

/** The rest of the line, unless facets follow on it. */
function solidName(scanner: Scanner): string {
  const start = scanner.at;
  const name = scanner.name();
  if (!/\bfacet\s+normal\b/i.test(name)) return name;
  scanner.at = start;
  return '';
}
