// What the host tells the window about the open model. Corners and edges are numbered as in geometry.ts; vertices
// are the file's.
import type { DistanceMap } from '../analysis/library/ranking.js';
import type { AnalysisReport, SearchReport } from '../analysis/report-types.js';
import type { LayoutKind, Zero } from '../maps/layout.js';
import type { SphereQuality, UvQuality } from '../maps/quality/figures.js';
import type { Body, Heat } from './geometry.js';

export type { CompareReport, ComplexMatrix, PieceReport } from '../analysis/report-types.js';
export type { LayoutKind, UvQuality };

export interface PieceSummary {
  vertices: number;
  triangles: number;
  genus: number;
  boundaries: number;
}

export interface ModelView {
  name: string;
  body: Body;
  /** The file's vertex at each corner. */
  vertices: Int32Array;
  vertexCount: number;
  faceCount: number;
  hasUvs: boolean;
  /** Largest first. */
  pieces: PieceSummary[];
  boundaries: Int32Array;
  /** In plain words. */
  repairs: string[];
  /** False where there was no repair, or only the welding that every STL needs. */
  hadFaults: boolean;
  repairSites: Int32Array;
}

export interface MapView {
  layout: LayoutKind;
  /** u, v for each corner. */
  uvs: Float32Array;
  uvArea: number;
  /** The island of each triangle. */
  islands: Int32Array;
  /** For each corner: its triangle's place on the angle's and the area's scale, from 0 to 255; its island's tint; 0. */
  facts: Uint8Array;
  /** The shares of the surface in equal bins along each scale. */
  histograms: Record<Heat, number[]>;
  /** Both sides of each seam. */
  seams: Int32Array;
  zeros: Zero[];
  punctures: number[];
  /** The largest piece's holomorphic form. */
  coefficients: [number, number][];
  quality: UvQuality;
  warnings: string[];
}

/** The edges that the user marked. They show at once, while the map is still being made. */
export interface MarksView {
  drawn: Int32Array;
  protected: Int32Array;
}

export interface SphereView {
  /** x, y, z for each corner. */
  points: Float32Array;
  quality: SphereQuality;
  converged: boolean;
}

export interface LoopView {
  /** Both sides of each edge, since a loop may be a seam. */
  edges: Int32Array;
  /** The two loops of a handle share this number. */
  pair: number;
  /** Such as a1, where the loop belongs to the canonical basis. */
  label: string;
}

export type Method = 'direct' | 'paper';

export interface AnalysisView {
  report: AnalysisReport;
  loops: LoopView[];
  method: Method;
  tolerance?: number;
  warnings: string[];
}

/** One level of the largest piece's progressive mesh. */
export interface LevelView {
  body: Body;
  vertexCount: number;
  loops: LoopView[];
}

/**
 * The map as a function of one coefficient c of its holomorphic form: `rest + c * form` for each corner, in complex
 * numbers, so that a drag needs no solve. `rest` is NaN on all pieces but the largest.
 */
export interface MixView {
  rest: Float32Array;
  form: Float32Array;
}

export interface CurveView {
  edges: Int32Array;
  /** Whole multiples of a_1..a_g, b_1..b_g. */
  class: number[];
  /** Where the curve bounds: 255 at each corner of the region on its left. */
  region?: Uint8Array;
  regionFaces: number;
}

export interface MatchView {
  /** For each corner of the open model, its place on the second one. */
  forward: Float32Array;
  /** And the other way round. */
  inverse: Float32Array;
  distortion: { angle: number; areaSpread: number; flipped: number };
  warnings: string[];
}

/** The open model's UVs and island tints on the corners of the second one. */
export type CarriedView = Pick<MapView, 'uvs' | 'facts'>;

export interface LibraryView {
  name: string;
  map: DistanceMap;
  failures: { file: string; reason: string }[];
  /** Against the open model. */
  ranking?: SearchReport;
}
