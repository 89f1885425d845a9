import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { share } from '../../jobs/pool/share.js';
import { layOut } from '../../jobs/stages/layout.js';
import type { Model } from '../../jobs/stages/model.js';
import { findIslands, overlappingIslands, repackIslands } from '../../maps/atlas/edit-islands.js';
import type { Layout } from '../../maps/layout.js';
import { measureUvsTask } from '../../maps/quality/uv-quality.js';
import { moveUv } from '../../protocol/geometry.js';
import type { IslandEdit, Recipe, Settings } from '../../protocol/recipe.js';
import type { MapView } from '../../protocol/views.js';
import { layoutOptions } from '../layout-options.js';
import { KeptStructure, type SubjectInput, type WithStructure } from './kept-structure.js';
import { drawingOf } from './map-drawing.js';

/** A layout with the first so many of the recipe's island edits applied. */
export interface Draft {
  layout: Layout;
  applied: number;
  /** Those that making the layout gave. */
  warnings: string[];
}

function moveIslands(
  { file, mesh }: Model,
  uvs: Float64Array,
  { faces, similarity }: IslandEdit & { kind: 'move' },
  context: Context,
): Float64Array {
  const { faceStarts, corners } = file;
  const { faceIslands } = findIslands(mesh, uvs);
  if (faces.some((face) => face >= faceIslands.length))
    throw new HoloformError('bad-input', 'An island edit names a face that the mesh does not have.');
  context.progress('Moving the islands');
  const chosen = new Set(faces.map((face) => faceIslands[face]));
  const moved = uvs.slice();
  const movedAt = new Int32Array(mesh.weldedTo.length).fill(-1);
  const moveFace = (face: number): void => {
    for (let c = faceStarts[face]; c < faceStarts[face + 1]; c++) {
      moveUv(moved, c, similarity);
      movedAt[mesh.weldedTo[corners[c]]] = c;
    }
  };
  faceIslands.forEach((island, face) => island >= 0 && chosen.has(island) && moveFace(face));
  // A face without area is on no island. It goes along with the corner whose UV it borrowed.
  faceIslands.forEach((island, face) => {
    const first = faceStarts[face];
    const lender = island < 0 ? movedAt[mesh.weldedTo[corners[first]]] : -1;
    if (lender >= 0 && uvs[2 * lender] === uvs[2 * first] && uvs[2 * lender + 1] === uvs[2 * first + 1]) moveFace(face);
  });
  return moved;
}

/** Island edits belong to the atlas, and wait while another layout is chosen. */
export function arrange(
  model: Model,
  { layout, applied }: Pick<Draft, 'layout' | 'applied'>,
  recipe: Recipe,
  context: Context,
): Layout {
  const { settings, arrangement } = recipe;
  let { cornerUvs } = layout;
  for (const edit of settings.layout === 'atlas' ? arrangement.slice(applied) : []) {
    cornerUvs =
      edit.kind === 'move'
        ? moveIslands(model, cornerUvs, edit, context)
        : repackIslands(model.mesh, cornerUvs, settings, context);
  }
  return { ...layout, cornerUvs };
}

function arrangementWarnings({ mesh }: Model, uvs: Float64Array, inUnitSquare: boolean): string[] {
  const overlapping = overlappingIslands(mesh, uvs).length;
  return [
    ...(overlapping > 0 ? [`${overlapping} of the islands overlap. Move them apart, or repack.`] : []),
    ...(inUnitSquare ? [] : ['An island reaches outside the square. Move it back, or repack.']),
  ];
}

function freshDraft(kept: KeptStructure, model: Model, settings: Settings, context: Context): Draft {
  const warnings: string[] = [];
  const layout = layOut(
    model,
    layoutOptions(settings),
    { ...context, warn: (message) => warnings.push(message) },
    kept.of,
  );
  return { layout, applied: 0, warnings };
}

/** Goes on from `start` where the host has one. */
export function makeMap(
  input: SubjectInput & { recipe: Recipe; start?: Draft },
  context: Context,
): WithStructure & { draft: Draft; view: MapView } {
  const { subject, recipe } = input;
  const kind = recipe.settings.layout;
  const kept = new KeptStructure(input, context);
  const start = input.start ?? freshDraft(kept, subject, recipe.settings, context);
  const layout = share(arrange(subject, start, recipe, context));
  const applied = kind === 'atlas' ? recipe.arrangement.length : 0;

  const { positions, faceStarts, corners } = subject.file;
  const joinQuality = context.fork(measureUvsTask, { mesh: { positions, faceStarts, corners }, uvs: layout.cornerUvs });
  context.progress('Measuring the map');
  const drawing = drawingOf(subject, layout.cornerUvs);
  const quality = joinQuality();
  const view = {
    ...drawing,
    layout: kind,
    quality,
    zeros: layout.pieces.flatMap(({ zeros = [] }) => zeros),
    punctures: layout.pieces.flatMap(({ punctures = [] }) => punctures),
    coefficients: layout.pieces[0]?.coefficients ?? [],
    warnings: [
      ...start.warnings,
      ...(applied > 0 ? arrangementWarnings(subject, layout.cornerUvs, quality.inUnitSquare) : []),
    ],
  };
  return { draft: { layout, applied, warnings: start.warnings }, view, structure: kept.structure };
}
