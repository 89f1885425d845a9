import { compareMeshes, type ComparedMesh } from '../../analysis/compare/compare.js';
import { parseLandmarks } from '../../analysis/match/landmarks.js';
import { matchMeshes } from '../../analysis/match/match-meshes.js';
import type { CompareReport } from '../../analysis/report-types.js';
import type { Context } from '../../core/context.js';
import { readBytes } from '../../io/read-mesh.js';
import type { JobContext } from '../pool/thread-context.js';
import type {
  CompareOptions,
  MatchOptions,
  MatchReport,
  MeshInput,
  ReadOptions,
  SurfaceInput,
} from '../public-types.js';
import { concerning, labelOf, loadModel, requirePositions, warnOfCuts, type Model } from '../stages/model.js';
import { checkOutput, meshFiles, writeFiles } from '../stages/output.js';
import { structureOf } from '../stages/structures.js';

interface Pair<Input, Options> {
  a: Input;
  b: Input;
  options: Options;
}

/** Loads both meshes. An error names the one that it concerns, or both where it comes from the work. */
async function withBoth<Result>(
  { a, b, options }: Pair<SurfaceInput, ReadOptions>,
  context: Context,
  work: (a: Model, b: Model) => Result | Promise<Result>,
): Promise<Result> {
  const load = (input: SurfaceInput): Promise<Model> =>
    concerning(labelOf(input), () => loadModel(input, options, context));
  const [first, second] = [await load(a), await load(b)];
  return concerning([first.label, second.label].filter(Boolean).join(' and '), () => work(first, second));
}

export function compare(pair: Pair<SurfaceInput, CompareOptions>, context: JobContext): Promise<CompareReport> {
  const compared = ({ mesh: { pieces } }: Model): ComparedMesh => ({
    pieces,
    structureOf: (piece, tolerance) => structureOf(pieces[piece], { tolerance }, context),
  });
  return withBoth(pair, context, (a, b) => {
    for (const model of [a, b]) warnOfCuts(model, context);
    return compareMeshes(compared(a), compared(b), pair.options, context);
  });
}

export async function match(
  pair: Pair<MeshInput, MatchOptions>,
  context: JobContext,
): Promise<MatchReport & { positions: Float64Array }> {
  const { options } = pair;
  const given = options.landmarks;
  checkOutput(options, [pair.a, pair.b, ...(typeof given === 'string' ? [given] : [])]);
  const landmarks = typeof given === 'string' ? await concerning(given, () => parseLandmarks(readBytes(given))) : given;
  return withBoth(pair, context, async (a, b) => {
    [a, b].forEach(requirePositions);
    const { forward, distortion } = matchMeshes(a.mesh, b.mesh, { landmarks }, context);
    const { positions } = forward;
    const { angle, areaSpread, flipped } = distortion;
    writeFiles(await meshFiles(a, { positions }, options, context), context);
    const describe = ({ label, mesh }: Model): MatchReport['a'] => ({ file: label, repairs: mesh.repairs });
    return { format: 1, a: describe(a), b: describe(b), distortion: { angle, areaSpread, flipped }, positions };
  });
}
