// The library. All that is exported here is kept in every later release.
import { call, run } from './jobs/call.js';
import { indexFolder } from './jobs/library.js';
import type * as Api from './jobs/public-types.js';
import type { RunOptions } from './jobs/run-options.js';

export { HoloformError, type ErrorCode } from './core/errors.js';
export type { ComplexMatrix, PieceReport } from './analysis/report-types.js';
export type { Progress, RunOptions } from './jobs/run-options.js';
export type { SphereQuality, UvQuality } from './maps/quality/figures.js';
export type {
  AnalyzeOptions,
  AnalyzeResult,
  CompareOptions,
  CompareResult,
  CurveResult,
  IndexResult,
  MatchOptions,
  MatchResult,
  MeshArrays,
  MeshInput,
  MetricArrays,
  ReadOptions,
  SearchResult,
  SphereOptions,
  SphereResult,
  SurfaceInput,
  UnwrapOptions,
  UnwrapResult,
} from './jobs/public-types.js';

// Arrays come back in shared memory, which many of the platform's functions refuse; `slice` makes ordinary ones.

/** The topology of each piece, with its homology basis and its period matrix to a proved error. */
export function analyze(
  input: Api.SurfaceInput,
  options: Api.AnalyzeOptions & RunOptions = {},
): Promise<Api.AnalyzeResult> {
  return call('analyze', options, (options, control) => run('analyze', { input, options }, control));
}

/** UVs that keep angles true. */
export async function unwrap(
  input: Api.MeshInput,
  options: Api.UnwrapOptions & RunOptions = {},
): Promise<Api.UnwrapResult> {
  const result = await call('unwrap', options, (options, control) => run('unwrap', { input, options }, control));
  return { ...result, uvs: result.uvs.slice() };
}

/** The conformal map of a surface of genus 0 to the unit sphere. */
export async function sphere(
  input: Api.MeshInput,
  options: Api.SphereOptions & RunOptions = {},
): Promise<Api.SphereResult> {
  const result = await call('sphere', options, (options, control) => run('sphere', { input, options }, control));
  return { ...result, positions: result.positions.slice() };
}

/** The homology class of the closed curve through the given vertices, which are joined by shortest paths. */
export function curve(
  input: Api.SurfaceInput,
  vertices: number[],
  options: Api.ReadOptions & RunOptions = {},
): Promise<Api.CurveResult> {
  return call('curve', options, (options, control) => run('curve', { input, vertices, options }, control));
}

/** Whether two surfaces are conformally the same. */
export function compare(
  a: Api.SurfaceInput,
  b: Api.SurfaceInput,
  options: Api.CompareOptions & RunOptions = {},
): Promise<Api.CompareResult> {
  return call('compare', options, (options, control) => run('compare', { a, b, options }, control));
}

/** A dense map from A to B, which must have the same topology. */
export async function match(
  a: Api.MeshInput,
  b: Api.MeshInput,
  options: Api.MatchOptions & RunOptions = {},
): Promise<Api.MatchResult> {
  const result = await call('match', options, (options, control) => run('match', { a, b, options }, control));
  return { ...result, positions: result.positions.slice() };
}

/** Writes or updates the library file of the meshes in a folder. */
export function index(
  folder: string,
  library: string,
  options: Api.ReadOptions & RunOptions = {},
): Promise<Api.IndexResult> {
  return call('index', options, (options, control) => indexFolder(folder, library, { ...options, ...control }));
}

/** Ranks the meshes of a library file by how near they are to the given one. */
export function search(
  input: Api.MeshInput,
  library: string,
  options: Api.ReadOptions & RunOptions = {},
): Promise<Api.SearchResult> {
  return call('search', options, (options, control) => run('search', { input, library, options }, control));
}
