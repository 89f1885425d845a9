import { isDiagonal, type Piece } from '../mesh/piece.js';
import { faceOf, next, previous } from '../mesh/surface.js';

/**
 * A loop of a closed piece in the file's vertex numbers. The file has no edge where triangulating put a diagonal, so
 * there the loop goes round the polygon instead, which keeps its class.
 */
export function loopInFile(piece: Piece, loop: Int32Array): number[] {
  const { twins } = piece;
  const steps: number[] = [];
  for (const halfedge of loop) {
    for (const step of isDiagonal(piece, halfedge) ? shorterWayRound(piece, halfedge) : [halfedge]) {
      if (steps.at(-1) === twins[step]) steps.pop();
      else steps.push(step);
    }
  }
  while (steps.length > 2 && steps.at(-1) === twins[steps[0]]) {
    steps.shift();
    steps.pop();
  }
  return steps.map((step) => piece.sourceVertices[piece.triangles[step]]);
}

function shorterWayRound(piece: Piece, diagonal: number): number[] {
  const left = wayRoundLeft(piece, diagonal);
  const rightBackwards = wayRoundLeft(piece, piece.twins[diagonal]);
  return left.length <= rightBackwards.length ? left : rightBackwards.reverse().map((step) => piece.twins[step]);
}

/** Slides the diagonal over the triangles on its left, until it lies on the polygon's border. */
function wayRoundLeft(piece: Piece, diagonal: number): number[] {
  const way: number[] = [];
  // A polygon that was welded to itself round a hole has no far border to end on.
  const crossed = new Set<number>();
  const waiting = [diagonal];
  for (let step = waiting.pop(); step !== undefined; step = waiting.pop()) {
    if (!isDiagonal(piece, step) || crossed.has(faceOf(step))) way.push(step);
    else {
      crossed.add(faceOf(step));
      waiting.push(piece.twins[next(step)], piece.twins[previous(step)]);
    }
  }
  return way;
}
