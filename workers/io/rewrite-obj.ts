import type { Context } from '../core/context.js';
import { ByteWriter, NUMBER_BYTES, putInteger, writeRows, WRITING } from './byte-writer.js';
import type { MeshFile } from './mesh-file.js';
import { Scanner } from './scanner.js';
import { shareUvs, type SharedUvs } from './shared-uvs.js';
import { BACKSLASH, COMMA, DOT, HASH, LINE_FEED, plainText, PLUS, RETURN, SLASH, SPACE, ZERO } from './text.js';
import { objName, writeNumbers } from './write-obj.js';

const LETTER_F = 102;
const LETTER_V = 118;
const LONGEST_RUN = 1 << 16;

export interface ObjChanges {
  /** Replace the texture coordinates: u, v for each corner. */
  cornerUvs?: Float64Array;
  /** Move the vertices. The normals, which no longer fit, are dropped. */
  positions?: Float64Array;
  /** The new text of an `mtllib` statement. */
  relink(statement: string): string;
  /** Use this library instead of the file's, and this material until the file names one. */
  restyle?: { library: string; material: string };
}

/**
 * Copies an OBJ file line by line with the given changes, so that even statements that Holoform does not know survive.
 * Spellings that other readers trip over become plain: UTF-16, lone CRs, decimal commas and continued lines.
 */
export function* rewriteObj(file: MeshFile, changes: ObjChanges, context: Context): Generator<Uint8Array> {
  const { corners, positions } = file;
  const shared = changes.cornerUvs && shareUvs(corners, positions.length / 3, changes.cornerUvs);
  const rewriter = new ObjRewriter(plainText(file.bytes), changes, shared);
  const { out } = rewriter;
  if (changes.restyle) rewriter.writeLine(`mtllib ${objName(changes.restyle.library)}`);
  function* copyLines(untilFirstFace: boolean): Generator<Uint8Array> {
    while (rewriter.fillChunk(untilFirstFace)) {
      context.progress(WRITING, rewriter.fraction());
      yield out.take();
    }
  }
  yield* copyLines(true);
  if (shared) yield* writeRows(out, shared.uvs.length / 2, (i) => rewriter.writeUv(shared.uvs, i), context);
  if (changes.restyle && !rewriter.hasMaterial) rewriter.writeLine(`usemtl ${changes.restyle.material}`);
  yield* copyLines(false);
  yield out.take();
}

/** Where the line ends; -1 if it needs respelling. */
function plainLineEnd(bytes: Uint8Array, start: number): number {
  for (let at = start, end = bytes.length; at < end; at++) {
    const byte = bytes[at];
    if (byte > COMMA && byte !== BACKSLASH) continue;
    if (byte === LINE_FEED || byte === RETURN) return at;
    if (byte === COMMA || byte === BACKSLASH || (byte === HASH && bytes[at - 1] > SPACE)) return -1;
  }
  return bytes.length;
}

/** The end of one of the numbers in `v/vt/vn`, which the reader has found to be signs and digits. */
function referenceEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] >= PLUS && bytes[at] <= ZERO + 9 && bytes[at] !== SLASH) at++;
  return at;
}

class ObjRewriter {
  readonly out = new ByteWriter();
  hasMaterial = false;
  private readonly scanner: Scanner;
  private readonly changes: ObjChanges;
  private readonly shared?: SharedUvs;
  private readonly usesReturns: boolean;
  private vertex = 0;
  private corner = 0;

  constructor(text: Uint8Array, changes: ObjChanges, shared?: SharedUvs) {
    this.scanner = new Scanner(text);
    this.changes = changes;
    this.shared = shared;
    const firstEnd = this.scanner.lineEnd();
    this.usesReturns = text[firstEnd] === RETURN && text[firstEnd + 1] === LINE_FEED;
  }

  fraction(): number {
    return this.scanner.at / this.scanner.bytes.length;
  }

  /** Returns true when the chunk is full, and false when it is time to stop. */
  fillChunk(untilFirstFace: boolean): boolean {
    const { scanner } = this;
    while (scanner.at < scanner.bytes.length) {
      if (this.out.isFull()) return true;
      const start = scanner.at;
      if (!scanner.hasWord()) this.copyLine(start);
      else if (scanner.accept('v')) this.rewriteVertex(start);
      else if (!scanner.accept('f')) this.rewriteOther(start);
      else if (!untilFirstFace) this.rewriteFace();
      else {
        scanner.at = start;
        return false;
      }
      scanner.skipLine();
    }
    return false;
  }

  writeLine(text: string): void {
    this.out.text(text);
    this.endLine();
  }

  writeUv(uvs: Float64Array, index: number): void {
    this.out.ascii('vt');
    writeNumbers(this.out, uvs, index, 2);
    this.endLine();
  }

  private endLine(): void {
    if (this.usesReturns) this.out.byte(RETURN);
    this.out.byte(LINE_FEED);
  }

  private copyLine(start: number): void {
    this.scanner.at = this.scanner.lineEnd();
    this.out.copy(this.scanner.bytes, start, this.scanner.at);
    this.endLine();
  }

  private rewriteOther(start: number): void {
    const { scanner, changes } = this;
    if (scanner.accept('vt')) return changes.cornerUvs ? scanner.skipWords() : this.copyNumbers(start);
    if (scanner.accept('vn')) return changes.positions ? scanner.skipWords() : this.copyNumbers(start);
    if (changes.cornerUvs && scanner.accept('l')) return this.rewriteLine(start);
    if (changes.restyle && scanner.accept('usemtl')) {
      this.hasMaterial = true;
      return this.writeLine(`usemtl ${objName(scanner.name() || changes.restyle.material)}`);
    }
    if (scanner.accept('mtllib')) {
      if (changes.restyle) return;
      const statement = scanner.name();
      const relinked = changes.relink(statement);
      if (relinked !== statement) return this.writeLine(`mtllib ${objName(relinked)}`);
    } else if (scanner.accept('o') || scanner.accept('g') || scanner.accept('usemtl')) scanner.name();
    else scanner.skipWords();
    this.copyLine(start);
  }

  private rewriteVertex(start: number): void {
    const { scanner, changes, out } = this;
    if (!changes.positions) return this.copyNumbers(start);
    out.ascii('v');
    writeNumbers(out, changes.positions, this.vertex++, 3);
    for (let k = 0; k < 3 && scanner.hasWord(); k++) scanner.skipWord();
    this.respellNumbers();
  }

  /** A line of numbers is copied as it stands, unless it has commas, continuations or a comment that touches it. */
  private copyNumbers(start: number): void {
    const { scanner } = this;
    const end = plainLineEnd(scanner.bytes, scanner.at);
    if (end < 0) {
      this.out.copy(scanner.bytes, start, scanner.at);
      return this.respellNumbers();
    }
    scanner.at = this.changes.positions ? end : this.endOfVertexRun(end);
    this.out.copy(scanner.bytes, start, scanner.at);
    this.endLine();
  }

  /** Takes in the plain vertex lines that follow a line's end, so that they are copied in one go. */
  private endOfVertexRun(end: number): number {
    const { bytes } = this.scanner;
    const gap = this.usesReturns ? 2 : 1;
    for (const limit = Math.min(bytes.length - 4, end + LONGEST_RUN); end < limit;) {
      const next = end + gap;
      if (bytes[next - 1] !== LINE_FEED || bytes[next] !== LETTER_V || bytes[next + 1] !== SPACE) break;
      const nextEnd = plainLineEnd(bytes, next);
      if (nextEnd < 0) break;
      end = nextEnd;
    }
    return end;
  }

  private respellNumbers(): void {
    const { scanner, out } = this;
    while (scanner.hasWord()) {
      out.byte(SPACE);
      for (; !scanner.endsWord(scanner.at); scanner.at++) {
        const byte = scanner.byteAt(scanner.at);
        if (byte !== COMMA) out.byte(byte);
        else if (!scanner.endsWord(scanner.at + 1)) out.byte(DOT);
      }
    }
    if (scanner.byteAt(scanner.at) === HASH) out.byte(SPACE);
    this.copyLine(scanner.at);
  }

  private rewriteFace(): void {
    const { scanner, out, shared } = this;
    const { bytes } = scanner;
    const keepsNormals = !this.changes.positions;
    out.byte(LETTER_F);
    while (scanner.hasWord()) {
      const start = scanner.at;
      const vertexEnd = referenceEnd(bytes, start);
      const uvEnd = bytes[vertexEnd] === SLASH ? referenceEnd(bytes, vertexEnd + 1) : vertexEnd;
      const end = bytes[uvEnd] === SLASH ? referenceEnd(bytes, uvEnd + 1) : uvEnd;
      const hasNormal = keepsNormals && end > uvEnd + 1;
      const keptEnd = shared || !(hasNormal || uvEnd > vertexEnd + 1) ? vertexEnd : uvEnd;

      out.reserve(end - start + NUMBER_BYTES);
      const { buffer } = out;
      let at = out.length;
      buffer[at++] = SPACE;
      for (let i = start; i < keptEnd; i++) buffer[at++] = bytes[i];
      if (shared) {
        buffer[at++] = SLASH;
        at = putInteger(buffer, at, shared.indices[this.corner++] + 1);
      }
      for (let i = uvEnd; hasNormal && i < end; i++) buffer[at++] = bytes[i];
      out.length = at;
      scanner.at = end;
    }
    this.endLine();
    // Many readers take a comment after a face for more corners, so it gets a line of its own.
    if (scanner.byteAt(scanner.at) === HASH) this.copyLine(scanner.at);
  }

  /** A polyline's references to the old texture coordinates go with them. */
  private rewriteLine(start: number): void {
    const { scanner, out } = this;
    out.copy(scanner.bytes, start, scanner.at);
    while (scanner.hasWord()) {
      out.byte(SPACE);
      out.copy(scanner.bytes, scanner.at, referenceEnd(scanner.bytes, scanner.at));
      scanner.skipWord();
    }
    if (scanner.byteAt(scanner.at) === HASH) out.byte(SPACE);
    this.copyLine(scanner.at);
  }
}
