import { HoloformError } from '../../core/errors.js';

/** Of the paper's explicit descents: on the sphere, and of the forms. */
export interface DescentOptions {
  /** The paper's δt. By default, the longest step that is sure to be stable. */
  step?: number;
  /** The paper's ε: the change of energy in a step at which to stop. */
  threshold?: number;
}

/** Each value, by the name that the user knows it by, is either not given or above 0. */
export function requirePositive(values: Record<string, number | undefined>): void {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined || (value > 0 && value < Infinity)) continue;
    throw new HoloformError('bad-option', `The ${name} must be a number above 0, but it is ${value}.`);
  }
}
