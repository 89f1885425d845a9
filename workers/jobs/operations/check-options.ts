import { HoloformError } from '../../core/errors.js';
import type { LayoutKind } from '../../maps/layout.js';
import type { AnalyzeOptions, LayoutOptions, MethodOptions } from '../public-types.js';

const LAYOUTS_OF_OPTION: [keyof LayoutOptions, LayoutKind[]][] = [
  ['flatness', ['atlas']],
  ['padding', ['atlas']],
  ['seams', ['atlas']],
  ['protect', ['atlas']],
  ['keepSeams', ['atlas']],
  ['coefficients', ['global', 'tile']],
  ['zeros', ['global', 'tile']],
  ['punctures', ['global', 'tile']],
  ['repeats', ['tile']],
];

function refuse(message: string): never {
  throw new HoloformError('bad-option', message);
}

/** An empty list or a switch that is off asks for nothing. */
function isAsked(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
}

export function checkMethod({ method = 'direct', step, threshold }: MethodOptions): void {
  if (method !== 'direct' && method !== 'paper') refuse(`The method is direct or paper, not ${method}.`);
  if (method === 'direct' && (isAsked(step) || isAsked(threshold))) {
    refuse("A step and a threshold belong to the paper's method. Choose that method, or leave them out.");
  }
}

export function checkAnalyzeOptions(options: AnalyzeOptions): void {
  checkMethod(options);
  if (options.tolerance === undefined) return;
  if (!(options.tolerance > 0)) refuse('The tolerance must be a positive number, such as 1e-4.');
  if (options.method === 'paper') refuse("The paper's method does not refine. Leave out the tolerance, or the method.");
}

export function asksForLayout(options: LayoutOptions): boolean {
  return isAsked(options.layout) || LAYOUTS_OF_OPTION.some(([name]) => isAsked(options[name]));
}

/** An option that the layout would ignore is refused, so that nobody believes that it had an effect. */
export function checkLayoutOptions(options: LayoutOptions): void {
  const { layout = 'atlas' } = options;
  if (!['atlas', 'global', 'tile'].includes(layout)) refuse(`The layout is atlas, global or tile, not ${layout}.`);
  checkMethod(options);
  if (layout === 'atlas' && options.method === 'paper') {
    refuse("The paper's method makes no atlas. Choose the global or the tile layout.");
  }
  for (const [name, layouts] of LAYOUTS_OF_OPTION) {
    if (!isAsked(options[name]) || layouts.includes(layout)) continue;
    refuse(`The option ${name} belongs to the ${layouts.join(' or ')} layout, but the layout is ${layout}.`);
  }
}
