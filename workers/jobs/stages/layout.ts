import { defineTask, forkEach, inBatches, type Context } from '../../core/context.js';
import { atlasLayout } from '../../maps/atlas/atlas-layout.js';
import { globalLayout, layoutOfMaps, type StructureOf } from '../../maps/global/global-layout.js';
import { mapPiece, preparePiece } from '../../maps/global/piece-map.js';
import { pieceRequests, type PieceRequest } from '../../maps/global/requests.js';
import { DEFAULT_LAYOUT_OPTIONS, type Layout, type LayoutKind } from '../../maps/layout.js';
import type { UvQuality } from '../../maps/quality/figures.js';
import type { Piece } from '../../mesh/piece.js';
import type { LayoutOptions, UnwrapReport } from '../public-types.js';
import { meshReport, type Model } from './model.js';
import { SMALL_PIECE, structureOf, type StructureSettings } from './structures.js';

interface MapsInput {
  batch: { piece: Piece; request: PieceRequest }[];
  settings: StructureSettings;
}

const mapsTask = defineTask('piece maps', ({ batch, settings }: MapsInput, context) =>
  batch.map(({ piece, request }) => {
    const prepared = preparePiece(piece, request, () => structureOf(piece, settings, context), context);
    return mapPiece(prepared, request, context);
  }),
);

/** The command and the app both come through here. A caller that keeps structures passes `kept`. */
export function layOut({ mesh }: Model, options: LayoutOptions, context: Context, kept?: StructureOf): Layout {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const settings = { ...DEFAULT_LAYOUT_OPTIONS, ...given };
  const { layout = 'atlas' } = options;
  if (layout === 'atlas') return atlasLayout(mesh, settings, context);
  if (kept) return globalLayout(mesh, { ...settings, layout }, kept, context);
  const requests = pieceRequests(mesh, { ...settings, layout });
  const jobs = mesh.pieces.map((piece, i) => ({ piece, request: requests[i] }));
  const { method, step, threshold } = options;
  const inputs = inBatches(jobs, ({ piece }) => piece.vertexCount, SMALL_PIECE).map((batch) => ({
    batch,
    settings: { method, step, threshold },
  }));
  return layoutOfMaps(mesh, requests, forkEach(context, mapsTask, inputs).flat(), context);
}

export function unwrapReport(model: Model, kind: LayoutKind, layout: Layout, quality: UvQuality): UnwrapReport {
  const { format, file, repairs } = meshReport(model);
  const pieces = model.mesh.pieces.map(({ genus, boundaries }, i) => ({ genus, boundaries, ...layout.pieces[i] }));
  return { format, file, layout: kind, repairs, quality, pieces };
}
