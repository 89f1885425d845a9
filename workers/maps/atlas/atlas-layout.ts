import { forkEach, inBatches, type Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import type { RepairedMesh } from '../../mesh/piece.js';
import type { AtlasOptions, Layout } from '../layout.js';
import { cornerUvsOf, piecesOf } from './corner-uvs.js';
import type { Island } from './island.js';
import { checkAtlasOptions } from './options.js';
import { packIslands } from './packing/pack.js';
import { roundedIsland } from './rounding.js';
import { edgesBetween, uvSeams } from './seams/user-edges.js';
import { redoIsland, unwrapPiecesTask, type MeshSettings, type PieceJob } from './unwrap-piece.js';
import { collidingIslands } from './validity.js';

/** Small pieces go to other threads in batches of about this many triangles. */
const BATCH_FACES = 8000;
/** Each round halves the islands that fail, and a single polygon cannot. */
const MOST_ROUNDS = 64;

function pieceJobs(mesh: RepairedMesh, options: AtlasOptions, context: Context): PieceJob[] {
  const pieces = piecesOf(mesh);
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

/** The last word is the exact check of the packed, rounded numbers. An island that fails it is split and packed again. */
function packAndCheck(
  first: Island[][],
  redo: (island: Island, piece: number) => Island[],
  options: AtlasOptions,
  context: Context,
): Island[][] {
  for (let round = 0, islands = first; round < MOST_ROUNDS; round++) {
    const warnings: string[] = [];
    const packed = packIslands(islands, options, { ...context, warn: (message) => warnings.push(message) });
    context.progress('Checking the layout');
    const checked = packed.map((list) => list.map(roundedIsland));
    if (checked.every((list) => list.every((island) => island !== undefined))) {
      if (collidingIslands(checked.flat()).includes(1)) break;
      for (const message of warnings) context.warn(message);
      return checked;
    }
    islands = islands.map((list, piece) =>
      list.flatMap((island, i) => (checked[piece][i] ? [island] : redo(island, piece))),
    );
  }
  throw new HoloformError(
    'numerical',
    'No layout without overlaps was found. Please report it, with the mesh if you can.',
  );
}

/**
 * A few large conformal charts for each piece, at one texel density, packed into the unit square. No triangle is
 * flipped and nothing overlaps, by exact predicates on the numbers returned.
 */
export function atlasLayout(mesh: RepairedMesh, options: AtlasOptions, context: Context): Layout {
  checkAtlasOptions(options, mesh.weldedTo.length);
  const jobs = pieceJobs(mesh, options, context);
  const settings: MeshSettings = {
    flatness: options.flatness,
    area: jobs.reduce((sum, { piece }) => sum + piece.area, 0),
    faceCount: jobs.reduce((sum, { piece }) => sum + piece.sourceFaces.length, 0),
  };
  const batches = inBatches(jobs, ({ piece }) => piece.sourceFaces.length, BATCH_FACES);
  const inputs = batches.map((batch) => ({ jobs: batch, settings }));
  const islands = forkEach(context, unwrapPiecesTask, inputs).flat();
  const redo = (island: Island, piece: number): Island[] => redoIsland(island, jobs[piece], settings, context);
  const cornerUvs = cornerUvsOf(mesh, packAndCheck(islands, redo, options, context));
  warnOfCutProtection(jobs, cornerUvs, context);
  return { cornerUvs, pieces: mesh.pieces.map(() => ({})) };
}
