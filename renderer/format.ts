import type { PieceSummary } from '../workers/protocol/views.js';

export const whole = (count: number): string => count.toLocaleString('en-US');

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

/** To so many significant digits, with a true minus sign. */
export function figure(value: number, digits = 3): string {
  const size = Math.abs(value);
  const text = size > 0 && size < 1e-3 ? value.toExponential(digits - 2) : String(Number(value.toPrecision(digits)));
  return text.replaceAll('-', '−');
}

/** A share that is not zero never reads as zero. */
export function percent(share: number): string {
  return share > 0 && share < 0.001 ? '< 0.1%' : `${Number((100 * share).toFixed(share < 0.1 ? 1 : 0))}%`;
}

export function topologyText({ genus, boundaries }: Pick<PieceSummary, 'genus' | 'boundaries'>): string {
  return boundaries > 0 ? `Genus ${genus}, ${counted(boundaries, 'boundary', 'boundaries')}` : `Genus ${genus}`;
}

export const GENUS_TIP =
  'The genus is the number of handles: 0 for a ball, 1 for a mug, 2 for a pair of scissors. A boundary is an open border, such as the rim of a hole.';
