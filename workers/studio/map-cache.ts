import type { Layout } from '../maps/layout.js';
import type { Recipe } from '../jobs/project/recipe.js';
import type { MapView } from '../protocol/views.js';
import { layoutOptions } from '../jobs/project/layout-options.js';
import type { Draft } from './work/mapping.js';

const BUDGET_BYTES = 400 << 20;
/** A map takes about twice the room of its UVs. */
const BYTES_PER_NUMBER = 16;
const MOST_MAPS = 24;

export interface MadeMap {
  draft: Draft;
  view: MapView;
}

const editCount = ({ settings, arrangement }: Recipe): number => (settings.layout === 'atlas' ? arrangement.length : 0);

function keyOf({ settings, arrangement }: Recipe, edits: number): string {
  return JSON.stringify([layoutOptions(settings), arrangement.slice(0, edits)]);
}

/** The last few maps, so that undo is instant and an island edit goes on from the one before. */
export class MapCache {
  private readonly maps = new Map<string, MadeMap>();
  /** A project's own UVs are never let go: a later release might lay the same recipe out otherwise. */
  private readonly stored = new Map<string, Draft>();

  constructor(recipe: Recipe, layout: Layout | undefined) {
    const applied = editCount(recipe);
    if (layout) this.stored.set(keyOf(recipe, applied), { layout, applied, warnings: [] });
  }

  get(recipe: Recipe): MadeMap | undefined {
    const map = this.maps.get(keyOf(recipe, editCount(recipe)));
    if (map) this.set(recipe, map);
    return map;
  }

  /** The furthest that the recipe has been carried out. */
  startFor(recipe: Recipe): Draft | undefined {
    for (let edits = editCount(recipe); edits >= 0; edits--) {
      const key = keyOf(recipe, edits);
      const draft = this.maps.get(key)?.draft ?? this.stored.get(key);
      if (draft) return draft;
    }
    return undefined;
  }

  set(recipe: Recipe, map: MadeMap): void {
    const key = keyOf(recipe, editCount(recipe));
    this.maps.delete(key);
    this.maps.set(key, map);
    const room = Math.min(
      MOST_MAPS,
      Math.max(2, BUDGET_BYTES / (BYTES_PER_NUMBER * map.draft.layout.cornerUvs.length)),
    );
    for (const oldest of this.maps.keys()) if (this.maps.size > room) this.maps.delete(oldest);
  }
}
