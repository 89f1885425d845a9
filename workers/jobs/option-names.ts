import { HoloformError } from '../core/errors.js';
import type * as Api from './public-types.js';

const COMMON = ['weld', 'signal', 'onProgress', 'onWarning'];
const METHOD = ['method', 'step', 'threshold'] as const;
const OUTPUT = ['output', 'overwriteInput', 'repaired'] as const;
const ATLAS = ['flatness', 'textureSize', 'padding', 'seams', 'protect', 'keepSeams'] as const;
const GLOBAL = ['coefficients', 'zeros', 'punctures', 'repeats'] as const;

const OPTION_NAMES = {
  analyze: [...METHOD, 'tolerance', 'paperMatrices', 'exportFolder'] satisfies (keyof Api.AnalyzeOptions)[],
  unwrap: [
    'layout',
    ...ATLAS,
    ...GLOBAL,
    ...METHOD,
    ...OUTPUT,
    'checker',
    'pictures',
  ] satisfies (keyof Api.UnwrapOptions)[],
  sphere: [...METHOD, ...OUTPUT] satisfies (keyof Api.SphereOptions)[],
  compare: ['tolerance'] satisfies (keyof Api.CompareOptions)[],
  match: [...OUTPUT, 'landmarks'] satisfies (keyof Api.MatchOptions)[],
  curve: [],
  index: [],
  search: [],
};

export type CallName = keyof typeof OPTION_NAMES;

/** Plain JavaScript has no checker to catch a misspelt option, which would otherwise be ignored in silence. */
export function checkOptionNames(call: CallName, options: unknown): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new HoloformError('bad-option', `The options of ${call} are an object, such as { weld: false }.`);
  }
  const known = [...OPTION_NAMES[call], ...COMMON];
  const stray = Object.entries(options).find(([name, value]) => value !== undefined && !known.includes(name));
  if (stray) throw new HoloformError('bad-option', `${call} has no option ${stray[0]}. It takes ${known.join(', ')}.`);
}
