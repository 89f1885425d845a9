import { forkEach, type Context } from '../../core/context.js';
import type { RepairedMesh } from '../../mesh/piece.js';
import type { AtlasOptions, Layout } from '../layout.js';
import { checkAtlasOptions } from './options.js';
import { cornerUvsOf, placeIslands } from './place-islands.js';
import { edgesBetween, uvSeams } from './seams/user-edges.js';
import { unwrapPiecesTask, type PieceJob } from './unwrap-piece.js';

/** Small pieces go to other threads in batches of about this many triangles. */
const BATCH_FACES = 8000;

function pieceJobs(mesh: RepairedMesh, options: AtlasOptions, context: Context): PieceJob[] {
  const pieces = [...mesh.pieces, ...mesh.duplicates];
  const added = edgesBetween(mesh, pieces, options.seams);
  const protectedEdges = edgesBetween(mesh, pieces, options.protect);
  const oldUvs = options.keepSeams ? mesh.source.cornerUvs : undefined;
  if (options.keepSeams && !oldUvs)
    context.warn('The mesh has no UVs whose seams could be kept, so new ones were chosen.');
  return pieces.map((piece, i) => {
    const [seams, protect] = [added.get(i), protectedEdges.get(i)];
    const isPlanned = !!oldUvs && piece.sourceCorners.every((corner) => !Number.isNaN(oldUvs[2 * corner]));
    const kept = oldUvs && uvSeams(piece, oldUvs).map((isSeam, h) => (protect?.[h] ? 0 : isSeam) | (seams?.[h] ?? 0));
    return { piece, seams: kept ?? seams, protect, isPlanned };
  });
}

function batchesOf(jobs: PieceJob[]): PieceJob[][] {
  const batches: PieceJob[][] = [];
  let faces = Infinity;
  for (const job of jobs) {
    if (faces >= BATCH_FACES) [faces] = [0, batches.push([])];
    batches[batches.length - 1].push(job);
    faces += job.piece.sourceFaces.length;
  }
  return batches;
}

function warnOfCutProtection(jobs: PieceJob[], cornerUvs: Float64Array, context: Context): void {
  let count = 0;
  for (const { piece, protect } of jobs) {
    if (protect) count += uvSeams(piece, cornerUvs).reduce((sum, isSeam, h) => sum + (isSeam & protect[h]), 0) / 2;
  }
  if (count === 0) return;
  context.warn(
    `Seams run along ${count} of the protected edges: they were also given as seams, or the surface cannot lie flat ` +
      'without them. Protect fewer edges, to leave the seams another way.',
  );
}

/**
 * A few large conformal charts for each piece, at one texel density, packed into the unit square. No triangle is
 * flipped and nothing overlaps, by exact predicates on the numbers returned.
 */
export function atlasLayout(mesh: RepairedMesh, options: AtlasOptions, context: Context): Layout {
  checkAtlasOptions(options, mesh.weldedTo.length);
  const jobs = pieceJobs(mesh, options, context);
  const settings = {
    flatness: options.flatness,
    area: jobs.reduce((sum, { piece }) => sum + piece.area, 0),
    faceCount: jobs.reduce((sum, { piece }) => sum + piece.sourceFaces.length, 0),
  };
  const inputs = batchesOf(jobs).map((batch) => ({ jobs: batch, settings }));
  const islands = forkEach(context, unwrapPiecesTask, inputs).flat();
  const cornerUvs = cornerUvsOf(mesh, placeIslands(islands, options, context));
  warnOfCutProtection(jobs, cornerUvs, context);
  return { cornerUvs, pieces: mesh.pieces.map(() => ({})) };
}
