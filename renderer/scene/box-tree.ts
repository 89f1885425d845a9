import { Vector3, type Ray } from 'babylonjs';
import { placeOfCorner, type Places, type SurfacePoint } from './places.js';
import { rememberFor } from './remember.js';

const LEAF_TRIANGLES = 16;

export interface RayHit extends SurfacePoint {
  distance: number;
}

/**
 * Boxes around runs of triangles, as a complete binary tree: node n has the children 2n and 2n + 1. The triangles come
 * in spatial order, so building it is one pass.
 */
class BoxTree {
  private readonly places: Places;
  private readonly triangles: number;
  private readonly firstLeaf: number;
  /** Least and greatest x, then y, then z, for each node. */
  private readonly boxes: Float32Array;

  constructor(places: Places) {
    const { values, size } = places;
    this.places = places;
    this.triangles = values.length / size / 3;
    this.firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, this.triangles / LEAF_TRIANGLES)));
    const boxes = (this.boxes = new Float32Array(12 * this.firstLeaf));
    const run = 3 * size * LEAF_TRIANGLES;
    for (let leaf = 0; leaf < this.firstLeaf; leaf++) {
      const end = Math.min(values.length, (leaf + 1) * run);
      for (let axis = 0; axis < size; axis++) {
        let low = Infinity;
        let high = -Infinity;
        for (let i = leaf * run + axis; i < end; i += size) {
          if (values[i] < low) low = values[i];
          if (values[i] > high) high = values[i];
        }
        boxes[6 * (this.firstLeaf + leaf) + 2 * axis] = low;
        boxes[6 * (this.firstLeaf + leaf) + 2 * axis + 1] = high;
      }
    }
    for (let node = this.firstLeaf - 1; node > 0; node--) {
      for (let k = 0; k < 6; k += 2) {
        boxes[6 * node + k] = Math.min(boxes[12 * node + k], boxes[12 * node + 6 + k]);
        boxes[6 * node + k + 1] = Math.max(boxes[12 * node + k + 1], boxes[12 * node + 7 + k]);
      }
    }
  }

  /** The nearest hit; of several in one plane, the last triangle, which is drawn on top. */
  cast(ray: Ray): RayHit | undefined {
    const origin = ray.origin.asArray();
    const direction = ray.direction.asArray();
    const waiting = [1];
    let best: RayHit | undefined;
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (!(this.entry(node, origin, direction) < (best?.distance ?? Infinity))) continue;
      if (node < this.firstLeaf) {
        waiting.push(2 * node, 2 * node + 1);
        continue;
      }
      const first = (node - this.firstLeaf) * LEAF_TRIANGLES;
      for (let t = Math.min(this.triangles, first + LEAF_TRIANGLES) - 1; t >= first; t--) {
        const hit = this.intersect(t, ray);
        if (hit && this.places.size === 2) return hit;
        if (hit && hit.distance < (best?.distance ?? Infinity)) best = hit;
      }
    }
    return best;
  }

  /** How far along the ray it enters a box; infinite where it misses. */
  private entry(node: number, origin: number[], direction: number[]): number {
    let enters = 0;
    let leaves = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const backwards = 1 / direction[axis] < 0 ? 1 : 0;
      const near = (this.boxes[6 * node + 2 * axis + backwards] - origin[axis]) / direction[axis];
      const far = (this.boxes[6 * node + 2 * axis + 1 - backwards] - origin[axis]) / direction[axis];
      if (near > enters) enters = near;
      if (far < leaves) leaves = far;
    }
    return enters <= leaves ? enters : Infinity;
  }

  /** Möller and Trumbore's test. It divides by the area, so tiny triangles count as much as large ones. */
  private intersect(triangle: number, { origin, direction }: Ray): RayHit | undefined {
    const a = placeOfCorner(this.places, 3 * triangle);
    const p = placeOfCorner(this.places, 3 * triangle + 1).subtractInPlace(a);
    const q = placeOfCorner(this.places, 3 * triangle + 2).subtractInPlace(a);
    const from = origin.subtract(a);
    const acrossQ = Vector3.Cross(direction, q);
    const acrossP = Vector3.Cross(from, p);
    const volume = p.dot(acrossQ);
    const [u, v, distance] = [from.dot(acrossQ) / volume, direction.dot(acrossP) / volume, q.dot(acrossP) / volume];
    return u >= 0 && v >= 0 && u + v <= 1 && distance > 0
      ? { triangle, weights: [1 - u - v, u, v], distance }
      : undefined;
  }
}

const treeInPlane = rememberFor((values: Float32Array) => new BoxTree({ values, size: 2 }));
const treeInSpace = rememberFor((values: Float32Array) => new BoxTree({ values, size: 3 }));

export function castRay({ values, size }: Places, ray: Ray): RayHit | undefined {
  return (size === 2 ? treeInPlane : treeInSpace)(values).cast(ray);
}
