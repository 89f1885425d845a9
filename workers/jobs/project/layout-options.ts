import type { LayoutOptions } from '../public-types.js';
import type { Settings } from './recipe.js';

/** The app remembers the settings of all layouts. These are the ones that the chosen layout reads, as the command has them. */
export function layoutOptions(settings: Settings): LayoutOptions {
  const { layout, flatness, textureSize, padding, seams, protect, keepSeams, coefficients, zeros, punctures, repeats } =
    settings;
  if (layout === 'atlas') return { layout, flatness, textureSize, padding, seams, protect, keepSeams };
  return { layout, coefficients, zeros, punctures, ...(layout === 'tile' && { repeats }) };
}
