// The JSON of `analyze`, `curve`, `compare`, `index` and `search`. Scripts rely on it: add fields, but never change one.
// Vertices and faces count from 0 in the file's order, and matrices are lists of rows.

export interface ComplexMatrix {
  re: number[][];
  im: number[][];
}

/** The matrices of Gu and Yau's paper, each 2g x 2g, in the canonical basis e = a_1..a_g, b_1..b_g. */
export interface PaperMatrices {
  /** The standard symplectic matrix: the real parts of the periods of the holomorphic forms dual to e. */
  C: number[][];
  /** The imaginary parts of those periods: symmetric and positive definite. */
  S: number[][];
  /** The complex structure, with C R = S and R^2 = -I. */
  R: number[][];
  /** `P[i][j]` is the period along e_i of w_j + i *w_j, where the harmonic form w_j has period 1 along e_j alone. */
  P: ComplexMatrix;
}

/**
 * One connected piece after repair. The optional fields are there where it has a period matrix. A piece with a
 * boundary reports that of its double, whose genus g is 2 genus + boundaries - 1.
 */
export interface PieceReport {
  vertices: number;
  /** Triangles, after polygons are split. */
  faces: number;
  genus: number;
  boundaries: number;
  /**
   * 2g closed walks along the polygons' edges; the first vertex is not repeated. Vertices that were welded go by the
   * lowest of their numbers. Left out for a piece with a boundary, as the loops run over both sheets of its double.
   */
  loops?: number[][];
  /** `loops[i] . loops[j]`, which is +1 where the first runs along +x and the second along +y, seen from the front. */
  intersections?: number[][];
  /** Rows a_1..a_g, b_1..b_g, as whole multiples of the loops. */
  canonicalBasis?: number[][];
  /** g x g. Entry [i][j] is the period along b_i of the holomorphic form with period 1 along a_j and 0 along other a. */
  periodMatrix?: ComplexMatrix;
  /** Proved: the true period matrix of the polyhedral surface is at most this far away. */
  errorBound?: number;
  /** Whether the period matrix is Siegel-reduced, as it is up to genus 64. */
  reduced?: boolean;
  /**
   * The 2g, at most 8, least energies of harmonic forms with whole periods, counting a form and its negative once. They
   * do not depend on the basis, and each is within a factor exp(errorBound) of the truth. Up to genus 64.
   */
  leastEnergies?: number[];
  /** The faces of the triangulation on which the forms were solved. */
  solvedFaces?: number;
  /** The tolerance, where one was asked for. */
  tolerance?: number;
  /** Whether `errorBound` is within that tolerance. */
  toleranceReached?: boolean;
  /** With the paper's method: whether the diffusion of every form met its threshold. `errorBound` holds either way. */
  converged?: boolean;
  /** With the paper's method: the most steps of diffusion that a form took. */
  steps?: number;
  /** On request. */
  paperMatrices?: PaperMatrices;
}

export interface AnalysisReport {
  format: 1;
  file: string;
  repairs: { kind: string; count: number }[];
  /** Largest area first. */
  pieces: PieceReport[];
}

export interface CurveReport {
  format: 1;
  /** The piece that the curve lies on, by its place in the analysis. */
  piece: number;
  /** The curve as whole multiples of that piece's a_1..a_g, b_1..b_g, as `analyze` gives them with no options. */
  class: number[];
  /** Whether the class is zero, so that the curve is the whole border of a region. */
  bounds: boolean;
  /** Where it bounds: the faces on its left, in rising order. */
  faces?: number[];
  /** The vertices that the curve passes; the first is not repeated. */
  walk: number[];
}

export type Verdict = 'same' | 'different' | 'undecided';

/** A piece of A and its partner in B, by their places in the analyses. */
export interface PiecePair {
  a: number;
  b: number;
  /** Null where no change of basis was found that keeps the boundary in place. */
  distance: number | null;
  /**
   * Symplectic, 2g x 2g. Row i is the cycle of B that answers to the i-th of A's a_1..a_g, b_1..b_g, in whole multiples
   * of B's, both as `analyze` gives them with no options. Where `mirrored`, B's basis is read as a_1..a_g, -b_1..-b_g.
   */
  basisChange: number[][] | null;
  /** Of A's period matrix, and of B's. */
  errorBounds: [number, number];
}

export interface CompareReport {
  format: 1;
  /**
   * `different` where the topology differs or `lowerBound` exceeds the tolerance, `same` where `distance` is within the
   * tolerance plus both error bounds, and otherwise `undecided`.
   */
  verdict: Verdict;
  /** The least found over changes of basis; with several pieces, that of the worst pair. Null where none was found. */
  distance: number | null;
  /** Proved, for B and its mirror image alike, with both error bounds taken off. Null where the topology differs. */
  lowerBound: number | null;
  /** Whether B's mirror image fits better than B, by more than the error. `distance` is then the mirror image's. */
  mirrored: boolean;
  /** That of the first of `pairs`, which holds A's largest piece. Null where the topology differs. */
  basisChange: number[][] | null;
  tolerance: number;
  pairs: PiecePair[];
  /** The verdict in plain words. The wording may change. */
  explanation: string;
}

export interface SearchHit {
  /** As the library names it: relative to the indexed folder, with forward slashes. */
  file: string;
  genus: number;
  boundaries: number;
  /** How far apart the two spread their curvature: 0 for surfaces that differ by bending and scale. A guide, no proof. */
  shapeDistance: number;
}

export interface SearchMatch extends SearchHit {
  /**
   * The largest |ln| of a ratio of least energies, which the distance of `compare` cannot be less than. It is 0 between
   * spheres, between disks, and where the genus is too high for least energies.
   */
  distance: number;
}

/** A mesh of several pieces is known by its largest. */
export interface SearchReport {
  format: 1;
  /** The files of the mesh's own topology, nearest first: by `distance`, then by `shapeDistance`. */
  matches: SearchMatch[];
  /** The files of any other topology, which no conformal map reaches, by `shapeDistance`. */
  others: SearchHit[];
}

export interface FailedFile {
  file: string;
  reason: string;
}

export interface IndexReport {
  format: 1;
  /** The meshes now in the library. */
  files: number;
  /** Those of them that were new or had changed. */
  updated: number;
  /** The meshes that were in the library before, and are no longer. */
  removed: number;
  /** The files that could not be indexed. They are tried again each time. */
  failures: FailedFile[];
}
