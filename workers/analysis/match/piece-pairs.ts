import { HoloformError } from '../../core/errors.js';
import { cross, dot, pointAt } from '../../linalg/three-dimensions.js';
import type { VertexPair } from '../../maps/layout.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { sameTopology, type Topology } from '../../mesh/surface.js';

/** A piece of A and one of B, by their places in `pieces`, with the landmarks on them in their own vertex numbers. */
export interface PiecePair {
  ofA: number;
  ofB: number;
  landmarks: VertexPair[];
}

function describe({ genus, boundaries }: Topology): string {
  if (boundaries === 0) return `is closed with genus ${genus}`;
  return `has genus ${genus} and ${boundaries} ${boundaries === 1 ? 'boundary' : 'boundaries'}`;
}

/** The pairs that are not open to choice: those that landmarks join, and else the two largest pieces. */
export function givenPairs(a: RepairedMesh, b: RepairedMesh, landmarks: VertexPair[]): PiecePair[] {
  const pairs: PiecePair[] = [];
  const [findOnA, findOnB] = [vertexFinder(a, 'A'), vertexFinder(b, 'B')];
  for (const landmark of landmarks) {
    const [[ofA, vertex], [ofB, partner]] = [findOnA(landmark[0]), findOnB(landmark[1])];
    const pair = pairs.find((other) => other.ofA === ofA || other.ofB === ofB) ?? { ofA, ofB, landmarks: [] };
    if (pair.landmarks.length === 0) pairs.push(pair);
    const earlier = pair.landmarks.find((other) => other[0] === vertex || other[1] === partner);
    if (pair.ofA !== ofA || pair.ofB !== ofB || (earlier && (earlier[0] !== vertex || earlier[1] !== partner))) {
      throw new HoloformError(
        'bad-input',
        `The landmark pair ${landmark.join(' ')} contradicts an earlier one: a vertex or a piece can have only one ` +
          'partner. Remove one of the two.',
      );
    }
    if (!earlier) pair.landmarks.push([vertex, partner]);
  }
  if (!pairs.some(({ ofA, ofB }) => ofA === 0 || ofB === 0)) pairs.push({ ofA: 0, ofB: 0, landmarks: [] });

  for (const { ofA, ofB } of pairs) {
    if (sameTopology(a.pieces[ofA], b.pieces[ofB])) continue;
    const [nameA, nameB] = [nameOf(a, ofA, 'A'), nameOf(b, ofB, 'B')];
    throw new HoloformError(
      'unsupported',
      `No continuous match exists: ${nameA} ${describe(a.pieces[ofA])}, but ${nameB} ${describe(b.pieces[ofB])}. ` +
        'Fill holes or remove handles until the two agree.',
    );
  }
  return pairs.sort((first, second) => first.ofA - second.ofA);
}

function nameOf({ pieces }: RepairedMesh, index: number, side: string): string {
  if (pieces.length === 1) return side;
  return index === 0 ? `${side}'s largest piece` : `${side}'s piece with vertex ${pieces[index].sourceVertices[0]}`;
}

/** Gives a file vertex's piece, and its number there. */
function vertexFinder({ source, pieces, weldedTo }: RepairedMesh, side: string): (vertex: number) => [number, number] {
  const count = source.positions.length / 3;
  return (vertex) => {
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < count)) {
      const range = `${side}'s vertices count from 0 to ${count - 1}`;
      throw new HoloformError('bad-input', `A landmark names vertex ${vertex} of ${side}, but ${range}.`);
    }
    for (const [index, { sourceVertices }] of pieces.entries()) {
      const own = sourceVertices.indexOf(weldedTo[vertex]);
      if (own >= 0) return [index, own];
    }
    throw new HoloformError(
      'bad-input',
      `A landmark names vertex ${vertex} of ${side}, which lies on no face. Choose another.`,
    );
  };
}

/** Six times the volume of a closed piece: negative where it is wound inside out. */
function signedVolume({ positions, triangles }: Piece): number {
  let sum = 0;
  for (let h = 0; h < triangles.length; h += 3) {
    const [p, q] = [pointAt(positions, triangles[h]), pointAt(positions, triangles[h + 1])];
    sum += dot(cross(p, q), pointAt(positions, triangles[h + 2]));
  }
  return sum;
}

/** A match keeps the winding. Where just one of two closed pieces is inside out, that would pair left with right. */
export function woundLike(piece: Piece, model: Piece): Piece {
  if (piece.boundaries > 0 || signedVolume(piece) * signedVolume(model) >= 0) return piece;
  // The last two corners trade places, and so do the first and the last side.
  const corner = (h: number): number => h - (h % 3) + ((3 - (h % 3)) % 3);
  const side = (h: number): number => h + 2 - 2 * (h % 3);
  return {
    ...piece,
    triangles: piece.triangles.map((_, h) => piece.triangles[corner(h)]),
    sourceCorners: piece.sourceCorners.map((_, h) => piece.sourceCorners[corner(h)]),
    twins: piece.twins.map((_, h) => side(piece.twins[side(h)])),
    lengths: piece.lengths.map((_, h) => piece.lengths[side(h)]),
  };
}
