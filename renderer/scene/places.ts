import { Vector3 } from 'babylonjs';

/** Where each corner lies in one view: in space, or in the plane z = 0. */
export interface Places {
  values: Float32Array;
  size: 2 | 3;
}

export const inSpace = (values: Float32Array): Places => ({ values, size: 3 });
export const inPlane = (values: Float32Array): Places => ({ values, size: 2 });

/** A point of the mesh, which every view of that mesh can show. */
export interface SurfacePoint {
  triangle: number;
  weights: [number, number, number];
}

export function placeOfCorner({ values, size }: Places, corner: number): Vector3 {
  return new Vector3(values[size * corner], values[size * corner + 1], size === 3 ? values[3 * corner + 2] : 0);
}

export function placeOfPoint(places: Places, { triangle, weights }: SurfacePoint): Vector3 {
  const sum = Vector3.Zero();
  weights.forEach((weight, k) => placeOfCorner(places, 3 * triangle + k).scaleAndAddToRef(weight, sum));
  return sum;
}

export function nearestCorner({ triangle, weights }: SurfacePoint): number {
  return 3 * triangle + weights.indexOf(Math.max(...weights));
}

/** A few thousand of the places, evenly spread: enough to frame a view or to cast a shadow. */
export function samplePlaces(places: Places, most = 6000): Vector3[] {
  const count = places.values.length / places.size;
  const length = Math.min(count, most);
  return Array.from({ length }, (_, i) => placeOfCorner(places, Math.floor((i * count) / length)));
}
