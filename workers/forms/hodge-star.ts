/** The periods of *ω from those of ω, with *dx = dy. From <η, ω> = ∫ η ∧ *ω follows G = J *, so * = -J G. */
export function hodgeStar(gram: number[][], periods: ArrayLike<number>): number[] {
  const genus = gram.length / 2;
  const products = gram.map((row) => dot(row, periods));
  return products.map((_, k) => (k < genus ? -products[k + genus] : products[k - genus]));
}

export function dot(row: number[], vector: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < row.length; k++) sum += row[k] * vector[k];
  return sum;
}
