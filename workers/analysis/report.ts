import type { Piece } from '../mesh/piece.js';
import { leastEnergies } from './least-energies.js';
import { paperMatrices } from './paper-matrices.js';
import { loopInFile } from './polygon-walks.js';
import type { ReducedStructure } from './reduce.js';
import type { PieceReport } from './report-types.js';

const MOST_ENERGIES = 8;

export interface ReportOptions {
  /** The tolerance that the structure was computed for. */
  tolerance?: number;
  /** Adds the paper's C, S, R and P. */
  paperMatrices?: boolean;
}

/** The structure is left out for a piece that has none, or whose genus is past the limit. */
export function pieceReport(
  piece: Piece,
  structure: (ReducedStructure & Pick<PieceReport, 'converged' | 'steps'>) | undefined,
  options: ReportOptions = {},
): PieceReport {
  const { vertexCount, triangles, genus, boundaries } = piece;
  const topology = { vertices: vertexCount, faces: triangles.length / 3, genus, boundaries };
  if (!structure || structure.genus === 0) return topology;

  const { homology, periodMatrix, errorBound, reduced, exactGram, solvedFaces, converged, steps } = structure;
  const { tolerance } = options;
  const energies = leastEnergies(exactGram, Math.min(exactGram.length, MOST_ENERGIES));
  return {
    ...topology,
    ...(boundaries === 0 && { loops: homology.loops.map((loop) => loopInFile(piece, loop)) }),
    intersections: homology.intersections,
    canonicalBasis: homology.canonicalBasis,
    periodMatrix,
    errorBound,
    reduced,
    ...(energies.length > 0 && { leastEnergies: energies }),
    solvedFaces,
    ...(tolerance !== undefined && { tolerance, toleranceReached: errorBound <= tolerance }),
    ...(converged !== undefined && { converged, steps }),
    ...(options.paperMatrices && { paperMatrices: paperMatrices(exactGram) }),
  };
}
