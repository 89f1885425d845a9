// Trigonometry of a triangle with sides a, b and c, in forms that stay accurate on needles.

/** b + c - a, in the order that loses no digits on a needle. */
function slack(a: number, b: number, c: number): number {
  return b > c ? c - (a - b) : b - (a - c);
}

/**
 * The tangent of half the largest angle; infinite or NaN without area. A relative error in a side changes the height,
 * as a share of the base, by about this many times as much.
 */
export function bluntness(a: number, b: number, c: number): number {
  return a >= b && a >= c ? halfTangent(a, b, c) : b >= c ? halfTangent(b, c, a) : halfTangent(c, a, b);
}

/** The tangent of half the angle opposite a. */
export function halfTangent(a: number, b: number, c: number): number {
  return Math.sqrt((slack(b, a, c) * slack(c, a, b)) / ((a + b + c) * slack(a, b, c)));
}

/**
 * From the middle of side a to the opposite corner: 4 m² = 2 b² + 2 c² - a². Halving a needle leaves a triangle that
 * may be too flat for its lengths to tell from a line, so the median is kept a few roundings above that.
 */
export function medianLength(a: number, b: number, c: number): number {
  const median = Math.sqrt((b - c) ** 2 + (a + b + c) * slack(a, b, c)) / 2;
  const flat = Math.max(Math.abs(b - a / 2), Math.abs(c - a / 2));
  return Math.max(median, flat + Number.EPSILON * (a + b + c));
}
