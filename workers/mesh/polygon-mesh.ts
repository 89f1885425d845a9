/** Vertices and polygons exactly as a file has them, faults and all. */
export interface PolygonMesh {
  /** x, y, z for each vertex. */
  positions: Float64Array;
  /** Face f owns the corners from `faceStarts[f]` up to, but without, `faceStarts[f + 1]`. */
  faceStarts: Int32Array;
  /** The vertex at each corner. */
  corners: Int32Array;
  /** u, v for each corner, where the file has texture coordinates; NaN at corners without them. */
  cornerUvs?: Float64Array;
}

export function polygonsFromTriangles(positions: Float64Array, triangles: Int32Array): PolygonMesh {
  const faceStarts = new Int32Array(triangles.length / 3 + 1);
  for (let f = 0; f < faceStarts.length; f++) faceStarts[f] = 3 * f;
  return { positions, faceStarts, corners: triangles };
}
