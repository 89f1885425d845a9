import { newFloats } from '../core/reserve.js';
import { connectTriangles, next, previous, type EmbeddedSurface, type Surface } from './surface.js';

export function vertexDistance(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function halfedgeLengths(
  positions: Float64Array,
  triangles: Int32Array,
  lengths: Float64Array = new Float64Array(triangles.length),
): Float64Array {
  for (let h = 0; h < triangles.length; h++) lengths[h] = vertexDistance(positions, triangles[h], triangles[next(h)]);
  return lengths;
}

/** For triangles that are already a clean manifold. */
export function embedTriangles(positions: Float64Array, triangles: Int32Array): EmbeddedSurface {
  const connectivity = connectTriangles(positions.length / 3, triangles);
  return { ...connectivity, positions, lengths: halfedgeLengths(positions, triangles) };
}

/** Heron's formula in Kahan's order, which stays accurate on needles. */
export function triangleArea(p: number, q: number, r: number): number {
  const longer = p > q ? p : q;
  const shorter = p > q ? q : p;
  const a = longer > r ? longer : r;
  const c = shorter < r ? shorter : r;
  const b = r > longer ? longer : r < shorter ? shorter : r;
  const product = (a + (b + c)) * (c - (a - b)) * (c + (a - b)) * (a + (b - c));
  return product > 0 ? Math.sqrt(product) / 4 : 0;
}

export function faceArea(lengths: Float64Array, face: number): number {
  return triangleArea(lengths[3 * face], lengths[3 * face + 1], lengths[3 * face + 2]);
}

export function surfaceArea({ lengths }: Surface): number {
  let area = 0;
  for (let f = 0; f < lengths.length / 3; f++) area += faceArea(lengths, f);
  return area;
}

/** A third of the area of the triangles around each vertex. */
export function vertexAreas({ vertexCount, triangles, lengths }: Surface): Float64Array {
  const areas = new Float64Array(vertexCount);
  for (let f = 0; f < lengths.length / 3; f++) {
    const third = faceArea(lengths, f) / 3;
    for (let h = 3 * f; h < 3 * f + 3; h++) areas[triangles[h]] += third;
  }
  return areas;
}

/** The triangle's angle at the tail of the halfedge. */
export function cornerAngle(lengths: Float64Array, halfedge: number): number {
  const a = lengths[halfedge];
  const b = lengths[previous(halfedge)];
  const opposite = lengths[next(halfedge)];
  return Math.atan2(4 * triangleArea(a, b, opposite), a * a + b * b - opposite * opposite);
}

/** b² + c² - a², in the order that keeps the short side of a needle. */
function cosineTerm(a: number, b: number, c: number): number {
  return b > c ? (b - a) * (b + a) + c * c : (c - a) * (c + a) + b * b;
}

/** Half the cotangent of the angle opposite each halfedge. An edge's weight is the sum over its halfedges. */
export function cotanWeights({ lengths }: Surface): Float64Array {
  const weights = newFloats(lengths.length);
  for (let h = 0; h < lengths.length; h += 3) {
    const a = lengths[h];
    const b = lengths[h + 1];
    const c = lengths[h + 2];
    const scale = 1 / (8 * triangleArea(a, b, c));
    weights[h] = cosineTerm(a, b, c) * scale;
    weights[h + 1] = cosineTerm(b, c, a) * scale;
    weights[h + 2] = cosineTerm(c, a, b) * scale;
  }
  return weights;
}

/** 2π minus the angles at each inner vertex, and π minus them at each boundary vertex. */
export function angleDefects({ vertexCount, triangles, twins, lengths }: Surface): Float64Array {
  const defects = new Float64Array(vertexCount).fill(2 * Math.PI);
  for (let h = 0; h < triangles.length; h++) {
    defects[triangles[h]] -= cornerAngle(lengths, h) + (twins[h] < 0 ? Math.PI : 0);
  }
  return defects;
}
