/** The Gauss map: at each vertex the unit mean of its triangles' normals, by area. Where they cancel, the z axis. */
export function vertexNormals({
  positions,
  triangles,
}: {
  positions: Float64Array;
  triangles: Int32Array;
}): Float64Array {
  const normals = new Float64Array(positions.length);
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h];
    const b = 3 * triangles[h + 1];
    const c = 3 * triangles[h + 2];
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      const part =
        (positions[b + i] - positions[a + i]) * (positions[c + j] - positions[a + j]) -
        (positions[b + j] - positions[a + j]) * (positions[c + i] - positions[a + i]);
      normals[a + k] += part;
      normals[b + k] += part;
      normals[c + k] += part;
    }
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2);
    if (length > 0) for (let k = 0; k < 3; k++) normals[at + k] /= length;
    else normals[at + 2] = 1;
  }
  return normals;
}
