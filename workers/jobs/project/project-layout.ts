import type { Context } from '../../core/context.js';
import type { Layout } from '../../maps/layout.js';
import { layoutOptions } from './layout-options.js';
import type { Project } from './read-project.js';
import { arrange } from './arrange.js';
import { layOut } from '../stages/layout.js';
import type { Model } from '../stages/model.js';

/** The UVs that the project stores. Only one that was saved before they were finished is unwrapped again. */
export function projectLayout(model: Model, { layout, recipe }: Omit<Project, 'file'>, context: Context): Layout {
  if (layout) return layout;
  const fresh = layOut(model, layoutOptions(recipe.settings), context);
  return arrange(model, { layout: fresh, applied: 0 }, recipe, context);
}
