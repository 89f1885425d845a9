/** z -> (a + ib) z + (u + iv): moves, turns and scales, and never mirrors. */
export type Similarity = [a: number, b: number, u: number, v: number];

export function moveUv(uvs: Float32Array | Float64Array, corner: number, similarity: Similarity): void {
  const u = uvs[2 * corner];
  const v = uvs[2 * corner + 1];
  uvs[2 * corner] = similarity[0] * u - similarity[1] * v + similarity[2];
  uvs[2 * corner + 1] = similarity[1] * u + similarity[0] * v + similarity[3];
}
