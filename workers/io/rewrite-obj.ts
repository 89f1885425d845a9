import type { Context } from '../core/context.js';
import { ByteWriter, writeRows, WRITING } from './byte-writer.js';
import type { MeshFile } from './mesh-file.js';
import { Scanner } from './scanner.js';
import { shareUvs, type SharedUvs } from './shared-uvs.js';
import { BACKSLASH, COMMA, DOT, HASH, LINE_FEED, plainText, RETURN, SLASH, SPACE } from './text.js';
import { objName, writeNumbers } from './write-obj.js';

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
    if (scanner.accept('vt')) return changes.cornerUvs ? this.skipWords() : this.copyNumbers(start);
    if (scanner.accept('vn')) return changes.positions ? this.skipWords() : this.copyNumbers(start);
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
    }
    this.copyLine(start);
  }

  private skipWords(): void {
    while (this.scanner.hasWord()) this.scanner.skipWord();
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
    let end = scanner.at;
    let isPlain = true;
    for (let byte = scanner.byteAt(end); byte !== LINE_FEED && byte !== RETURN; byte = scanner.byteAt(++end)) {
      if (byte === COMMA || byte === BACKSLASH || (byte === HASH && scanner.byteAt(end - 1) > SPACE)) isPlain = false;
    }
    if (isPlain) scanner.at = end;
    this.out.copy(scanner.bytes, start, scanner.at);
    if (isPlain) this.endLine();
    else this.respellNumbers();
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

  /** Steps over one of the numbers in `v/vt/vn`, and returns where it starts. */
  private skipReference(): number {
    const { scanner } = this;
    const start = scanner.at;
    let at = start;
    for (let byte = scanner.byteAt(at); byte > HASH && byte !== SLASH && byte !== BACKSLASH;) {
      byte = scanner.byteAt(++at);
    }
    scanner.at = at;
    return start;
  }

  private skipSlash(): void {
    if (this.scanner.byteAt(this.scanner.at) === SLASH) this.scanner.at++;
  }

  private rewriteFace(): void {
    const { scanner, out, shared } = this;
    out.ascii('f');
    while (scanner.hasWord()) {
      out.byte(SPACE);
      out.copy(scanner.bytes, this.skipReference(), scanner.at);
      this.skipSlash();
      const uvStart = this.skipReference();
      const uvEnd = scanner.at;
      this.skipSlash();
      const normalStart = this.skipReference();
      const hasNormal = scanner.at > normalStart && !this.changes.positions;
      if (shared || uvEnd > uvStart || hasNormal) out.byte(SLASH);
      if (shared) out.integer(shared.indices[this.corner++] + 1);
      else out.copy(scanner.bytes, uvStart, uvEnd);
      if (hasNormal) {
        out.byte(SLASH);
        out.copy(scanner.bytes, normalStart, scanner.at);
      }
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
      out.copy(scanner.bytes, this.skipReference(), scanner.at);
      scanner.skipWord();
    }
    if (scanner.byteAt(scanner.at) === HASH) out.byte(SPACE);
    this.copyLine(scanner.at);
  }
}
