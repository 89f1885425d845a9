/** The rows of a table, `width` numbers each, in the given order. */
export function gatherRows(
  values: Float64Array,
  indices: ArrayLike<number>,
  width: number,
  rows: Float64Array = new Float64Array(width * indices.length),
): Float64Array {
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < width; k++) rows[width * i + k] = values[width * indices[i] + k];
  }
  return rows;
}
