import type { Context } from '../core/context.js';
import { HoloformError } from '../core/errors.js';
import { gather, unitColours } from './attributes.js';
import { readMaterials } from './mtl.js';
import { CUT_SHORT, READING, type MeshContent, type Part, type ResourceLoader } from './mesh-file.js';
import { FloatList, IntList } from './number-list.js';
import { Scanner } from './scanner.js';
import { MINUS, PLUS, quoted, SLASH, ZERO } from './text.js';

export function readObj(text: Uint8Array, load: ResourceLoader, context: Context): MeshContent {
  const reader = new ObjReader(text);
  const { scanner } = reader;
  // An interrupted download or a crash leaves a file of the right length with zeros in it.
  const buffer = Buffer.from(text.buffer, text.byteOffset, text.length);
  const gap = buffer.includes(0) ? buffer.indexOf(Buffer.alloc(32)) : -1;
  if (gap >= 0) throw scanner.error(`the text breaks off into zero bytes. ${CUT_SHORT}`, gap);
  for (let line = 0; scanner.seekWord(); line++) {
    if (line % 65536 === 0) context.progress(READING, scanner.at / text.length);
    reader.readStatement();
    scanner.skipLine();
  }
  if (reader.hasFreeForms) context.warn('Free-form curves and surfaces get no UVs. Convert them to polygons first.');
  const content = reader.content();
  if (reader.firstUnknownAt >= 0) {
    scanner.at = reader.firstUnknownAt;
    const unknown = `${scanner.lineOf(scanner.at)}: ${quoted(scanner.word())} is no OBJ statement`;
    if (content.corners.length === 0) {
      throw new HoloformError('bad-input', `${unknown}, and the file has no faces. Export the mesh again.`);
    }
    context.warn(`${unknown}. Such lines are passed over; if one held a vertex, the mesh is wrong.`);
  }
  return { ...content, materials: readMaterials(reader.libraries, load) };
}

/** The rest of the format, which says nothing of polygons. */
const OTHER_STATEMENTS =
  /^(vp|vc|mg|deg|bmat|step|curv2?|surf|parm|trim|hole|scrv|sp|end|con|bevel|[cd]_interp|lod|maplib|usemap|(shadow|trace)_obj|[cs]tech)$/;

/** Stands for a normal or texture coordinate that a corner does not have. */
const NONE = -1;

class ObjReader {
  readonly scanner: Scanner;
  /** The text after each `mtllib`. */
  readonly libraries: string[] = [];
  hasFreeForms = false;
  firstUnknownAt = -1;
  private readonly positions = new FloatList();
  private readonly colours = new FloatList();
  private readonly uvs = new FloatList();
  private readonly normals = new FloatList();
  private readonly faceStarts = new IntList();
  private readonly corners = new IntList();
  private readonly cornerUvs = new IntList();
  private readonly cornerNormals = new IntList();
  private readonly lines = new IntList();
  private readonly points = new IntList();
  private readonly parts: Part[] = [];
  /** A face may name a vertex that comes later, so the highest is checked at the end. */
  private highestVertex = -1;
  private highestVertexAt = 0;

  constructor(text: Uint8Array) {
    this.scanner = new Scanner(text);
  }

  readStatement(): void {
    const { scanner } = this;
    if (scanner.accept('v')) this.readVertex();
    else if (scanner.accept('f')) this.readFace();
    else if (scanner.accept('vt')) this.readLoosely(this.uvs, 2);
    else if (scanner.accept('vn')) this.readLoosely(this.normals, 3);
    else if (scanner.accept('l')) this.readLine();
    else if (scanner.accept('p')) while (scanner.hasWord()) this.points.push(this.readBareVertex());
    else if (scanner.accept('o') || scanner.accept('g')) this.startPart({ name: scanner.name() });
    else if (scanner.accept('usemtl')) this.startPart({ material: scanner.name() });
    else if (scanner.accept('mtllib')) this.libraries.push(scanner.name());
    else if (scanner.accept('cstype')) this.hasFreeForms = true;
    else if (this.firstUnknownAt < 0 && !scanner.accept('s')) {
      const start = scanner.at;
      if (!OTHER_STATEMENTS.test(scanner.word())) this.firstUnknownAt = start;
    }
    scanner.skipWords();
  }

  content(): Omit<MeshContent, 'materials'> {
    const vertexCount = this.positions.length / 3;
    if (this.highestVertex >= vertexCount) throw this.noSuchVertex(this.highestVertex + 1, this.highestVertexAt);
    this.faceStarts.push(this.corners.length);
    if (this.colours.length > 0) this.colours.padTo(3 * vertexCount, NaN);
    const cornerNormals = this.validIndices(this.cornerNormals, this.normals.length / 3);
    return {
      positions: this.positions.toArray(),
      faceStarts: this.faceStarts.toArray(),
      corners: this.corners.toArray(),
      cornerUvs: this.gatherUvs(),
      normals: cornerNormals && this.normals.toArray(),
      cornerNormals,
      colours: this.colours.length > 0 ? unitColours(this.colours.toArray()) : undefined,
      lines: this.lines.toArray(),
      points: this.points.toArray(),
      parts: this.parts,
      libraries: this.libraries,
    };
  }

  private readVertex(): void {
    const { scanner, colours } = this;
    for (let k = 0; k < 3; k++) this.positions.push(scanner.number('a coordinate'));
    if (!scanner.hasWord()) return;
    // One more number is a weight; three are a colour.
    const red = scanner.decimal();
    const green = scanner.hasWord() ? scanner.decimal() : NaN;
    const blue = scanner.hasWord() ? scanner.decimal() : NaN;
    if (Number.isNaN(red + green + blue)) return;
    colours.padTo(this.positions.length - 3, NaN);
    colours.push(red);
    colours.push(green);
    colours.push(blue);
  }

  /** Broken normals and old UVs are common, and no reason to refuse a mesh. */
  private readLoosely(list: FloatList, size: number): void {
    for (let k = 0; k < size; k++) list.push(this.scanner.hasWord() ? this.scanner.decimal() : 0);
  }

  private readFace(): void {
    const { scanner, corners } = this;
    const first = corners.length;
    while (scanner.hasWord()) {
      corners.push(this.readVertexNumber());
      if (scanner.byteAt(scanner.at) === SLASH) this.readAttribute(this.cornerUvs, this.uvs.length / 2);
      if (scanner.byteAt(scanner.at) === SLASH) this.readAttribute(this.cornerNormals, this.normals.length / 3);
      if (!scanner.endsWord(scanner.at)) throw scanner.expected('a corner such as 7, 7/2, 7//3 or 7/2/3');
    }
    // A short face within the file is merely degenerate. At its very end, the file was cut.
    if (corners.length - first < 3 && scanner.at >= scanner.bytes.length) throw scanner.expected('a corner');
    if (corners.length > first) this.faceStarts.push(first);
  }

  private readLine(): void {
    for (let last = -1; this.scanner.hasWord();) {
      const vertex = this.readBareVertex();
      if (last >= 0) for (const end of [last, vertex]) this.lines.push(end);
      last = vertex;
    }
  }

  private readBareVertex(): number {
    const vertex = this.readVertexNumber();
    this.scanner.skipWord();
    return vertex;
  }

  private readVertexNumber(): number {
    const start = this.scanner.at;
    const number = this.readInteger();
    if (this.scanner.at === start) throw this.scanner.expected('a vertex number');
    const vertex = number < 0 ? this.positions.length / 3 + number : number - 1;
    if (vertex < 0) throw this.noSuchVertex(number, start);
    if (vertex > this.highestVertex) {
      this.highestVertex = vertex;
      this.highestVertexAt = start;
    }
    return vertex;
  }

  private noSuchVertex(number: number, at: number): Error {
    const count = this.positions.length / 3;
    const range = count === 0 ? 'the file has none' : `they run from 1 to ${count}`;
    return this.scanner.error(`there is no vertex ${number}: ${range}. Mend the line, or export the mesh again.`, at);
  }

  private readAttribute(indices: IntList, count: number): void {
    this.scanner.at++;
    const number = this.readInteger();
    if (number === 0) return;
    indices.padTo(this.corners.length - 1, NONE);
    indices.push(number < 0 ? count + number : number - 1);
  }

  /** 0, without moving, where there are no digits. */
  private readInteger(): number {
    const { scanner } = this;
    const sign = scanner.byteAt(scanner.at);
    let at = sign === MINUS || sign === PLUS ? scanner.at + 1 : scanner.at;
    let value = 0;
    for (let digit = scanner.byteAt(at) - ZERO; digit >= 0 && digit <= 9; digit = scanner.byteAt(at) - ZERO) {
      value = 10 * value + digit;
      scanner.at = ++at;
    }
    return sign === MINUS ? -value : value;
  }

  private startPart(change: Omit<Part, 'firstFace'>): void {
    const firstFace = this.faceStarts.length;
    const last = this.parts.at(-1);
    if (last?.firstFace === firstFace) this.parts.pop();
    this.parts.push({ ...last, ...change, firstFace });
  }

  private validIndices(indices: IntList, count: number): Int32Array | undefined {
    if (indices.length === 0 || count === 0) return undefined;
    indices.padTo(this.corners.length, NONE);
    const valid = indices.toArray();
    for (let c = 0; c < valid.length; c++) if (valid[c] < 0 || valid[c] >= count) valid[c] = NONE;
    return valid;
  }

  private gatherUvs(): Float64Array | undefined {
    const indices = this.validIndices(this.cornerUvs, this.uvs.length / 2);
    return indices && gather(this.uvs.items, 2, indices);
  }
}
