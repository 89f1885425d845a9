import type { Context } from '../../core/context.js';
import { share } from '../../jobs/pool/share.js';
import { arrange } from '../../jobs/project/arrange.js';
import { layoutOptions } from '../../jobs/project/layout-options.js';
import type { Recipe, Settings } from '../../jobs/project/recipe.js';
import { layOut } from '../../jobs/stages/layout.js';
import type { Model } from '../../jobs/stages/model.js';
import { overlappingIslands } from '../../maps/atlas/edit-islands.js';
import type { Layout } from '../../maps/layout.js';
import { measureUvsTask } from '../../maps/quality/uv-quality.js';
import type { MapView } from '../../protocol/views.js';
import { KeptStructure, type SubjectInput, type WithStructure } from './kept-structure.js';
import { drawingOf } from './map-drawing.js';

/** A layout with the first so many of the recipe's island edits applied. */
export interface Draft {
  layout: Layout;
  applied: number;
  /** Those that making the layout gave. */
  warnings: string[];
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
  const drawing = drawingOf(subject, layout.cornerUvs, kind);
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
