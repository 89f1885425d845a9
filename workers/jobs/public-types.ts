// What the library takes and returns, and so what the command prints. Programs rely on it: add, but never change.
import type {
  AnalysisReport,
  CompareReport,
  CurveReport,
  IndexReport,
  SearchReport,
} from '../analysis/report-types.js';
import type { AtlasOptions, GlobalOptions, LayoutKind, PieceLayout, VertexPair } from '../maps/layout.js';
import type { SphereQuality, UvQuality } from '../maps/quality/figures.js';

/** Either one list for each row, or rows of three laid end to end. */
export type Rows = ArrayLike<number> | readonly ArrayLike<number>[];

/** A mesh in memory. It is repaired as a file would be. */
export interface MeshArrays {
  positions: Rows;
  /** Vertex numbers from 0, counter-clockwise from the front. As lists, faces may have any number of corners. */
  faces: Rows;
}

/** One connected, oriented, manifold surface of triangles, known by its metric alone. */
export interface MetricArrays {
  faces: Rows;
  /** For the face [a, b, c], the lengths of ab, bc and ca. */
  edgeLengths: Rows;
}

/** The path of a mesh file or a `.holoform` project, or a mesh in memory. */
export type MeshInput = string | MeshArrays;
export type SurfaceInput = MeshInput | MetricArrays;

export interface ReadOptions {
  /** How far apart border vertices may be and still be welded, as a share of the mesh's size; false for no welding. */
  weld?: number | false;
}

export interface MethodOptions {
  /** `paper` runs Gu and Yau's algorithms as printed. Default `direct`. */
  method?: 'direct' | 'paper';
  /** The paper's step length. */
  step?: number;
  /** The change of energy under which the paper's iterations stop. */
  threshold?: number;
}

export interface OutputOptions {
  /** An `.obj` or `.glb` file to write. Without it, nothing is written. */
  output?: string;
  /** Allows `output` to be the input. */
  overwriteInput?: boolean;
  /** Writes the repaired mesh instead of the input's own polygons. */
  repaired?: boolean;
}

export interface AnalyzeOptions extends ReadOptions, MethodOptions {
  /** Refines until `errorBound` is at most this. */
  tolerance?: number;
  /** Adds the paper's C, S, R and P to each piece. */
  paperMatrices?: boolean;
  /** A folder for the forms, the conformal factor and the loops, in files that NumPy and MeshLab read. */
  exportFolder?: string;
}

export interface LayoutOptions extends Partial<AtlasOptions>, Partial<GlobalOptions>, MethodOptions {
  /** Default `atlas`. */
  layout?: LayoutKind;
}

export interface UnwrapOptions extends ReadOptions, LayoutOptions, OutputOptions {
  /** Gives the output a checkerboard material, so that the result shows in any viewer. */
  checker?: boolean;
  /** `.svg` and `.png` files in which to draw the layout. */
  pictures?: string[];
}

export interface SphereOptions extends ReadOptions, MethodOptions, OutputOptions {}

export interface CompareOptions extends ReadOptions {
  /** Surfaces this near count as the same. Default 0.01. */
  tolerance?: number;
}

export interface MatchOptions extends ReadOptions, OutputOptions {
  /** Pairs of a vertex of A and a vertex of B, or the path of a file that lists them. */
  landmarks?: VertexPair[] | string;
}

export interface Warned {
  /** Whatever fell short of what was asked, in plain words. */
  warnings: string[];
}

export interface MeshReport {
  format: 1;
  /** The path as it was given; empty for a mesh in memory. */
  file: string;
  repairs: { kind: string; count: number }[];
}

export interface UnwrapReport extends MeshReport {
  layout: LayoutKind;
  quality: UvQuality;
  pieces: ({ genus: number; boundaries: number } & PieceLayout)[];
}

export interface SphereReport extends MeshReport {
  quality: SphereQuality;
  converged: boolean;
}

export interface MatchDistortion {
  /** Mean of a triangle's larger stretch over its smaller, each capped at 10. A conformal map has 1. */
  angle: number;
  /** Standard deviation of log2(area on B / area on A). */
  areaSpread: number;
  /** Triangles of A that land on B face down, or collapsed. */
  flipped: number;
}

export interface MatchReport {
  format: 1;
  a: Omit<MeshReport, 'format'>;
  b: Omit<MeshReport, 'format'>;
  distortion: MatchDistortion;
}

export type AnalyzeResult = AnalysisReport & Warned;
export type CurveResult = CurveReport & Warned;
export type CompareResult = CompareReport & Warned;
export type IndexResult = IndexReport & Warned;
export type SearchResult = SearchReport & Warned;

export interface UnwrapResult extends UnwrapReport, Warned {
  /** u, v for each corner of each of the input's faces, in order. */
  uvs: Float64Array;
}

export interface SphereResult extends SphereReport, Warned {
  /** x, y, z on the unit sphere for each of the input's vertices. */
  positions: Float64Array;
}

export interface MatchResult extends MatchReport, Warned {
  /** x, y, z on B for each of A's vertices. */
  positions: Float64Array;
}
