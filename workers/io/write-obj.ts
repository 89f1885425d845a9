import type { Context } from '../core/context.js';
import { ByteWriter, writeRows } from './byte-writer.js';
import type { MeshContent, Part } from './mesh-file.js';
import { shareUvs } from './shared-uvs.js';
import { LINE_FEED, SLASH, SPACE } from './text.js';

/** Keeps a name on its line: a line end in it would start a statement, and a last backslash would swallow one. */
export function objName(name: string): string {
  return name.replace(/[\p{Cc}\u2028\u2029]/gu, '_').replace(/\\\s*$/, '_');
}

export function writeNumbers(out: ByteWriter, values: Float64Array, index: number, size: number): void {
  for (let k = size * index; k < size * (index + 1); k++) {
    out.byte(SPACE);
    out.number(Number.isFinite(values[k]) ? values[k] : 0);
  }
}

/** Writes a mesh from its arrays. Every position and UV reads back to the same double. */
export function* writeObj(mesh: MeshContent, context: Context): Generator<Uint8Array> {
  const { positions, corners, faceStarts, normals, colours, lines = [], points = [] } = mesh;
  const out = new ByteWriter();
  const section = (keyword: string, count: number, write: (index: number) => void): Generator<Uint8Array> => {
    const writeRow = (index: number): void => {
      out.ascii(keyword);
      write(index);
      out.byte(LINE_FEED);
    };
    return writeRows(out, count, writeRow, context);
  };
  const writeVertexNumber = (vertex: number): void => {
    out.byte(SPACE);
    out.integer(vertex + 1);
  };

  for (const library of mesh.libraries ?? []) out.text(`mtllib ${objName(library)}\n`);
  yield* section('v', positions.length / 3, (v) => {
    writeNumbers(out, positions, v, 3);
    for (let k = 0; colours && k < 3; k++) {
      out.byte(SPACE);
      out.number(Math.round(1e6 * colours[3 * v + k]) / 1e6);
    }
  });
  const shared = mesh.cornerUvs && shareUvs(corners, positions.length / 3, mesh.cornerUvs);
  if (shared) yield* section('vt', shared.uvs.length / 2, (i) => writeNumbers(out, shared.uvs, i, 2));
  if (normals) yield* section('vn', normals.length / 3, (i) => writeNumbers(out, normals, i, 3));

  const cornerNormals = normals && (mesh.cornerNormals ?? corners);
  let nextPart = 0;
  const writeFace = (face: number): void => {
    for (; nextPart < mesh.parts.length && mesh.parts[nextPart].firstFace <= face; nextPart++) {
      writePart(out, mesh.parts[nextPart], mesh.parts[nextPart - 1]);
    }
    out.ascii('f');
    for (let c = faceStarts[face]; c < faceStarts[face + 1]; c++) {
      writeVertexNumber(corners[c]);
      writeReferences(out, shared ? shared.indices[c] : -1, cornerNormals ? cornerNormals[c] : -1);
    }
    out.byte(LINE_FEED);
  };
  yield* writeRows(out, faceStarts.length - 1, writeFace, context);
  yield* section('l', lines.length / 2, (i) => [lines[2 * i], lines[2 * i + 1]].forEach(writeVertexNumber));
  yield* section('p', points.length, (i) => writeVertexNumber(points[i]));
  yield out.take();
}

function writeReferences(out: ByteWriter, uv: number, normal: number): void {
  if (uv >= 0 || normal >= 0) out.byte(SLASH);
  if (uv >= 0) out.integer(uv + 1);
  if (normal < 0) return;
  out.byte(SLASH);
  out.integer(normal + 1);
}

/** OBJ cannot end a name or a material but by starting another. */
function writePart(out: ByteWriter, part: Part, last?: Part): void {
  if (part.name !== last?.name) out.text(`o ${objName(part.name || 'unnamed')}\n`);
  if (part.material !== last?.material) out.text(`usemtl ${objName(part.material || 'default')}\n`);
}
