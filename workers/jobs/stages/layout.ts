import type { Context } from '../../core/context.js';
import { atlasLayout } from '../../maps/atlas/atlas-layout.js';
import { globalLayout, type StructureOf } from '../../maps/global/global-layout.js';
import { DEFAULT_LAYOUT_OPTIONS, type Layout, type LayoutKind } from '../../maps/layout.js';
import type { UvQuality } from '../../maps/quality/figures.js';
import type { LayoutOptions, UnwrapReport } from '../public-types.js';
import { meshReport, type Model } from './model.js';
import { structureOf } from './structures.js';

/** The command and the app both come through here. A caller that keeps structures passes `kept`. */
export function layOut({ mesh }: Model, options: LayoutOptions, context: Context, kept?: StructureOf): Layout {
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const settings = { ...DEFAULT_LAYOUT_OPTIONS, ...given };
  const { layout = 'atlas' } = options;
  if (layout === 'atlas') return atlasLayout(mesh, settings, context);
  const structures = kept ?? ((piece) => structureOf(mesh.pieces[piece], options, context));
  return globalLayout(mesh, { ...settings, layout }, structures, context);
}

export function unwrapReport(model: Model, kind: LayoutKind, layout: Layout, quality: UvQuality): UnwrapReport {
  const { format, file, repairs } = meshReport(model);
  const pieces = model.mesh.pieces.map(({ genus, boundaries }, i) => ({ genus, boundaries, ...layout.pieces[i] }));
  return { format, file, layout: kind, repairs, quality, pieces };
}
