/** The rows of a table, `width` numbers each, in the given order. */
export function gatherRows(values: Float64Array, indices: ArrayLike<number>, width: number): Float64Array {
  const rows = new Float64Array(width * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < width; k++) rows[width * i + k] = values[width * indices[i] + k];
  }
  return rows;
}
