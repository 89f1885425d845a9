import { compareMeshes, type ComparedMesh } from '../../analysis/compare/compare.js';
import { matchMeshes, type Correspondence, type Match } from '../../analysis/match/match-meshes.js';
import type { CompareReport } from '../../analysis/report-types.js';
import type { Context } from '../../core/context.js';
import { structureOf } from '../../jobs/stages/structures.js';
import type { VertexPair } from '../../maps/layout.js';
import type { MatchView } from '../../protocol/views.js';
import { perCorner } from './display.js';
import type { Subject } from './loading.js';

export function compareSubjects(
  { a, b, tolerance }: { a: Subject; b: Subject; tolerance?: number },
  context: Context,
): CompareReport {
  const compared = ({ mesh: { pieces } }: Subject): ComparedMesh => ({
    pieces,
    structureOf: (piece, within) => structureOf(pieces[piece], { tolerance: within }, context),
  });
  return compareMeshes(compared(a), compared(b), { tolerance }, context);
}

/** Where each corner of one model lands in the window's picture of the other. */
function landings(from: Subject, { positions }: Correspondence, onto: Subject): Float32Array {
  const { origin, scale } = onto.display.frame;
  const shown = positions.map((value, i) => (value - origin[i % 3]) / scale);
  return perCorner(
    shown,
    from.display.sourceCorners.map((corner) => from.file.corners[corner]),
    3,
  );
}

export function matchSubjects(
  { a, b, landmarks }: { a: Subject; b: Subject; landmarks: VertexPair[] },
  context: Context,
): { match: Match; view: Omit<MatchView, 'warnings'> } {
  const match = matchMeshes(a.mesh, b.mesh, { landmarks }, context);
  return {
    match,
    view: {
      forward: landings(a, match.forward, b),
      inverse: landings(b, match.inverse, a),
      distortion: match.distortion,
    },
  };
}
