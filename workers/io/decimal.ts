/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

const SPLITTER = 2 ** 27 + 1;

/** Dekker: a * b is exactly the rounded `product` plus this. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/**
 * The double nearest to (leading * 10^trailingDigits + trailing) / 10^places, for up to 15 leading and 7 trailing
 * digits and 22 places. It works in twice the precision, and gives NaN where even that cannot decide the rounding.
 */
export function longDecimal(leading: number, trailing: number, trailingDigits: number, places: number): number {
  const high = leading * POWERS_OF_TEN[trailingDigits];
  const low = productError(leading, POWERS_OF_TEN[trailingDigits], high) + trailing;
  const divisor = POWERS_OF_TEN[places];
  const quotient = high / divisor;
  const back = quotient * divisor;
  const correction = (high - back - productError(quotient, divisor, back) + low) / divisor;
  const doubt = quotient * 1e-27;
  const rounded = quotient + (correction + doubt);
  return rounded === quotient + (correction - doubt) ? rounded : NaN;
}
