import { faceOf, next, previous, type Surface } from '../surface.js';

/** The two shorter sides must exceed the longest by this share of it. */
const LEAST_SLACK = 1e-12;
/** The shortest side must be this share of the longest. With the slack, it keeps cotangents under about 1e10. */
const LEAST_SIDE = 1e-8;

/**
 * Lengthens short sides, in place, until every triangle keeps the triangle inequality with room for rounding. A side
 * is only ever raised to about half of its triangle's longest, so the changes die out. Returns the triangles widened.
 */
export function mollify({ twins, lengths }: Surface): number[] {
  const pending: number[] = [];
  for (let t = 0; t < lengths.length / 3; t++) if (isNeedle(lengths, t)) pending.push(t);
  const widened = new Set<number>();
  const raise = (h: number, length: number): void => {
    if (length <= lengths[h]) return;
    lengths[h] = length;
    if (twins[h] < 0) return;
    lengths[twins[h]] = length;
    pending.push(faceOf(twins[h]));
  };
  // A triangle that is a single point is no needle yet: it becomes one when a neighbour raises one of its sides.
  for (let i = 0; i < pending.length; i++) {
    const t = pending[i];
    if (!isNeedle(lengths, t)) continue;
    const longest = [3 * t, 3 * t + 1, 3 * t + 2].reduce((a, b) => (lengths[b] > lengths[a] ? b : a));
    const [shortest, middle] = [next(longest), previous(longest)].sort((a, b) => lengths[a] - lengths[b]);
    const sum = lengths[longest] * (1 + 2 * LEAST_SLACK);
    raise(middle, sum / 2);
    raise(shortest, Math.max(sum - lengths[middle], 2 * LEAST_SIDE * lengths[longest]));
    widened.add(t);
  }
  return [...widened];
}

function isNeedle(lengths: Float64Array, triangle: number): boolean {
  const a = lengths[3 * triangle];
  const b = lengths[3 * triangle + 1];
  const c = lengths[3 * triangle + 2];
  const longest = Math.max(a, b, c);
  return a + b + c - 2 * longest < LEAST_SLACK * longest || Math.min(a, b, c) < LEAST_SIDE * longest;
}
