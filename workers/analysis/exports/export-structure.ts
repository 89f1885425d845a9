import type { Context } from '../../core/context.js';
import { harmonicForm, holomorphicPeriods } from '../../forms/holomorphic.js';
import type { ConformalStructure } from '../../forms/structure.js';
import { encodeText } from '../../io/text.js';
import { gatherRows } from '../../mesh/gather.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { conformalFactor, formScale, integrateToCorners } from './fields.js';
import { npyChunks } from './npy.js';
import { plyChunks, type Colour, type PaintedMesh } from './ply.js';

/** The bytes are made as they are read, once, so that only one form is in memory at a time. */
export interface ExportedFile {
  name: string;
  chunks: Iterable<Uint8Array>;
}

interface Subject {
  piece: Piece;
  /** In the file's coordinates. */
  positions: Float64Array;
  structure: ConformalStructure;
  context: Context;
}

/**
 * One piece's mesh, conformal factor, forms and loops, as .npy files for NumPy and .ply and .obj files for MeshLab.
 * A sphere or a disk has only the first two. All are in the piece's own numbering: see docs/analysts.md.
 */
export function* exportStructure(
  mesh: RepairedMesh,
  pieceIndex: number,
  structure: ConformalStructure | undefined,
  context: Context,
): Generator<ExportedFile> {
  const piece = mesh.pieces[pieceIndex];
  const { vertexCount, triangles, sourceVertices, sourceFaces } = piece;
  const positions = gatherRows(mesh.source.positions, sourceVertices, 3);
  const factor = conformalFactor(piece, structure, context);
  yield { name: 'vertices.npy', chunks: npyChunks('float64', [vertexCount, 3], [positions]) };
  yield { name: 'triangles.npy', chunks: npyChunks('int32', [sourceFaces.length, 3], [triangles]) };
  yield { name: 'source-vertices.npy', chunks: npyChunks('int32', [vertexCount], [sourceVertices]) };
  yield { name: 'source-faces.npy', chunks: npyChunks('int32', [sourceFaces.length], [sourceFaces]) };
  yield { name: 'conformal-factor.npy', chunks: npyChunks('float64', [vertexCount], [factor]) };
  const painted = { positions, triangles, values: factor, colourOf: scaleColour };
  yield { name: 'conformal-factor.ply', chunks: plyChunks(painted, 'quality: logarithm of the conformal factor') };
  if (!structure || structure.genus === 0) return;

  const subject = { piece, positions, structure, context };
  yield* formArrays(subject);
  yield* loopFiles(subject);
  const { genus } = structure;
  for (let k = 0; k < 2 * genus; k++) {
    const name = `harmonic-${k < genus ? 'a' : 'b'}${(k % genus) + 1}.ply`;
    yield { name, chunks: plyChunks(harmonicMesh(subject, k), 'quality: integral of the form, modulo 1') };
  }
  for (let j = 0; j < genus; j++) {
    const comment = 'texcoord: integral of the form; quality: logarithm of its stretch';
    yield { name: `holomorphic-${j + 1}.ply`, chunks: plyChunks(holomorphicMesh(subject, j), comment) };
  }
}

function harmonicBasisForm({ structure, context }: Subject, k: number): Float64Array {
  context.progress('Writing the harmonic forms', k / (2 * structure.genus));
  return harmonicForm(structure, unitVector(2 * structure.genus, k));
}

/** Its real and its imaginary part. */
function holomorphicBasisForm({ structure, context }: Subject, j: number): Float64Array[] {
  const { genus, periodMatrix } = structure;
  context.progress('Writing the holomorphic forms', j / genus);
  const { re, im } = holomorphicPeriods(periodMatrix, {
    re: unitVector(genus, j),
    im: new Array<number>(genus).fill(0),
  });
  return [harmonicForm(structure, re), harmonicForm(structure, im)];
}

function unitVector(size: number, place: number): number[] {
  return Array.from({ length: size }, (_, i) => (i === place ? 1 : 0));
}

function inPairs([first, second]: ArrayLike<number>[]): Float64Array {
  return new Float64Array(2 * first.length).map((_, i) => (i % 2 === 0 ? first : second)[i >> 1]);
}

function* oneByOne<T>(count: number, make: (index: number) => T): Generator<T> {
  for (let index = 0; index < count; index++) yield make(index);
}

function* formArrays(subject: Subject): Generator<ExportedFile> {
  const { genus, periodMatrix } = subject.structure;
  const faceCount = subject.piece.sourceFaces.length;
  const harmonic = oneByOne(2 * genus, (k) => harmonicBasisForm(subject, k));
  const holomorphic = oneByOne(genus, (j) => inPairs(holomorphicBasisForm(subject, j)));
  const periods = inPairs([periodMatrix.re.flat(), periodMatrix.im.flat()]);
  yield { name: 'harmonic-forms.npy', chunks: npyChunks('float64', [2 * genus, faceCount, 3], harmonic) };
  yield { name: 'holomorphic-forms.npy', chunks: npyChunks('complex128', [genus, faceCount, 3], holomorphic) };
  yield { name: 'period-matrix.npy', chunks: npyChunks('complex128', [genus, genus], [periods]) };
}

/** On a double, both sheets of a loop are drawn on the one surface. */
function* loopFiles({ positions, structure }: Subject): Generator<ExportedFile> {
  const { homology, closed, double } = structure;
  const size = homology.loops.length;
  const loops = homology.loops.map((loop) =>
    loop.map((h) => double?.originalVertices[closed.triangles[h]] ?? closed.triangles[h]),
  );
  const starts = new Int32Array(size + 1);
  loops.forEach((loop, k) => (starts[k + 1] = starts[k] + loop.length));
  const basis = Int32Array.from(homology.canonicalBasis.flat());
  yield { name: 'loop-starts.npy', chunks: npyChunks('int32', [size + 1], [starts]) };
  yield { name: 'loop-vertices.npy', chunks: npyChunks('int32', [starts[size]], loops) };
  if (!double) yield { name: 'loop-halfedges.npy', chunks: npyChunks('int32', [starts[size]], homology.loops) };
  yield { name: 'canonical-basis.npy', chunks: npyChunks('int32', [size, size], [basis]) };

  // One segment a line, since MeshLab reads only the first two vertices of a longer one.
  const objects = loops.map((loop, k) => {
    const points = Array.from(loop, (v) => `v ${positions.subarray(3 * v, 3 * v + 3).join(' ')}\n`);
    const segments = Array.from(loop, (_, i) => `l ${starts[k] + i + 1} ${starts[k] + ((i + 1) % loop.length) + 1}\n`);
    return encodeText(`o loop-${k}\n${points.join('')}${segments.join('')}`);
  });
  yield { name: 'loops.obj', chunks: objects };
}

/** The form's periods are whole, so its integral is one angle at each vertex. */
function harmonicMesh(subject: Subject, k: number): PaintedMesh {
  const { piece, positions } = subject;
  const values = new Float64Array(piece.vertexCount);
  integrateToCorners(piece, harmonicBasisForm(subject, k)).forEach(
    (value, h) => (values[piece.triangles[h]] = value - Math.floor(value)),
  );
  return { positions, triangles: piece.triangles, values, colourOf: angleColour };
}

function holomorphicMesh(subject: Subject, j: number): PaintedMesh {
  const { piece, positions } = subject;
  const parts = holomorphicBasisForm(subject, j);
  const cornerUvs = inPairs(parts.map((part) => integrateToCorners(piece, part)));
  return { positions, triangles: piece.triangles, values: formScale(piece, parts), colourOf: scaleColour, cornerUvs };
}

/** Blue where the map shrinks, white where it keeps the size, and orange where it enlarges. */
function scaleColour(logarithm: number): Colour {
  const strength = Math.tanh(Math.abs(logarithm));
  const [red, green, blue] = logarithm < 0 ? [30, 90, 180] : [220, 110, 10];
  return [255 + strength * (red - 255), 255 + strength * (green - 255), 255 + strength * (blue - 255)];
}

function angleColour(turns: number): Colour {
  const channel = (phase: number): number => 150 + 100 * Math.cos(2 * Math.PI * (turns - phase));
  return [channel(0), channel(1 / 3), channel(2 / 3)];
}
