import type { Context } from '../../core/context.js';
import { HoloformError, toErrorData } from '../../core/errors.js';
import { readMeshFile, type MeshFile } from '../../io/read-mesh.js';
import type { RepairedMesh } from '../../mesh/piece.js';
import { describeRepair, repairMesh } from '../../mesh/repair/repair.js';
import type { Project } from '../project/read-project.js';
import { share } from '../pool/share.js';
import type { MeshReport, ReadOptions, SurfaceInput } from '../public-types.js';
import { fileFromArrays, meshFromMetric } from './arrays.js';
import { reserveForSolver, wakeSecondThread } from './warm-up.js';

/** A mesh as it was read, and its working copy. */
export interface Model {
  /** What reports and messages call it: the path as the user gave it, or nothing for arrays. */
  label: string;
  file: MeshFile;
  mesh: RepairedMesh;
  /** Where it came from a project file: the settings, the edits and the UVs. */
  project?: Omit<Project, 'file'>;
}

export function labelOf(input: SurfaceInput): string {
  return typeof input === 'string' ? input : '';
}

/** The same failure, with the file that it concerns in front. */
function aboutFile(label: string, error: unknown): unknown {
  const { code, message } = toErrorData(error);
  if (!label || code === 'cancelled') return error;
  return Object.assign(new HoloformError(code, `${label}: ${message}`), { cause: error });
}

/** Does work on one file, whose name then starts any error. */
export async function concerning<Result>(label: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw aboutFile(label, error);
  }
}

/** The working copy goes to shared memory here, once, for all threads to read. */
export function modelOf(label: string, file: MeshFile, options: ReadOptions, context: Context): Model {
  const mesh = repairMesh(file, { weld: options.weld }, context);
  return { label, file, mesh: { ...mesh, ...share({ pieces: mesh.pieces, duplicates: mesh.duplicates }) } };
}

async function loadProject(path: string, options: ReadOptions, context: Context): Promise<Model> {
  const { readProject } = await import('../project/read-project.js');
  const { file, ...project } = await readProject(path, context);
  return { ...modelOf(path, file, options, context), project };
}

/** `solvesWhole` is for a job that goes on to solve for the whole mesh's forms, and that keeps nothing afterwards. */
export async function loadModel(
  input: SurfaceInput,
  options: ReadOptions,
  context: Context,
  { solvesWhole = false } = {},
): Promise<Model> {
  if (typeof input === 'string' && /\.holoform$/i.test(input)) return loadProject(input, options, context);
  if (typeof input === 'string') {
    wakeSecondThread(input, context);
    const file = await readMeshFile(input, context);
    if (solvesWhole) reserveForSolver(file, context);
    return modelOf(input, file, options, context);
  }
  if (typeof input !== 'object' || input === null || !('faces' in input)) {
    throw new HoloformError(
      'bad-option',
      'A mesh is the path of one file as a string, or an object with `faces` and `positions`.',
    );
  }
  if ('edgeLengths' in input) return { label: '', ...meshFromMetric(input) };
  return modelOf('', fileFromArrays(input), options, context);
}

export function requirePositions({ file }: Model): void {
  if (file.positions.length === 0)
    throw new HoloformError('unsupported', 'This needs positions, not only edge lengths.');
}

const CUTTING_REPAIRS = ['non-manifold-edges', 'non-manifold-vertices', 'non-orientable-edges'];

/** For reports that list no repairs, and whose answer is about the repaired surface. */
export function warnOfCuts({ label, mesh }: Model, context: Context): void {
  const cuts = mesh.repairs.filter(({ kind }) => CUTTING_REPAIRS.includes(kind)).map(describeRepair);
  if (cuts.length === 0) return;
  context.warn(`The answer is for ${label || 'the mesh'} as repaired, which changed its topology: ${cuts.join('; ')}.`);
}

export function meshReport({ label, mesh }: Model): MeshReport {
  return { format: 1, file: label, repairs: mesh.repairs };
}
