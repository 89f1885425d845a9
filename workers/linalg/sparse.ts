/**
 * Where a symmetric matrix has entries beside its diagonal, as a list of edges in any order. Edge k stands for both
 * (rows[k], columns[k]) and its mirror image, so list a mesh's edge once, or once for each halfedge with that
 * halfedge's share: repeats add up. An edge from i to i thus counts twice on the diagonal. An edge with a negative
 * end is ignored, which is how pinned vertices drop out.
 */
export interface SparsePattern {
  size: number;
  rows: Int32Array;
  columns: Int32Array;
}

export interface SymmetricMatrix extends SparsePattern {
  diagonal: Float64Array;
  /** One for each edge. */
  values: Float64Array;
}

/** A X, where entry (i, c) of X and of the result is at `i * width + c`. */
export function multiply(matrix: SymmetricMatrix, x: Float64Array, width = 1): Float64Array {
  const { size, diagonal, rows, columns, values } = matrix;
  const product = new Float64Array(size * width);
  for (let i = 0; i < size; i++) {
    for (let at = i * width; at < (i + 1) * width; at++) product[at] = diagonal[i] * x[at];
  }
  for (let k = 0; k < values.length; k++) {
    const i = rows[k] * width;
    const j = columns[k] * width;
    if (i < 0 || j < 0) continue;
    for (let c = 0; c < width; c++) {
      product[i + c] += values[k] * x[j + c];
      product[j + c] += values[k] * x[i + c];
    }
  }
  return product;
}
