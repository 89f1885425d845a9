import { faceOf } from '../../mesh/surface.js';

const LEAF_SIZE = 4;
/** A triangle whose angle has a smaller squared sine than this is searched as its three sides. */
const FLAT = 1e-12;
/** A run of triangles is judged from at most this many of them. */
const AXIS_SAMPLES = 64;

/** Points on a triangle mesh: for each a triangle, and the weights of its three corners. */
export interface SurfacePoints {
  faces: Int32Array;
  weights: Float64Array;
}

export function surfacePoints(count: number): SurfacePoints {
  return { faces: new Int32Array(count), weights: new Float64Array(3 * count) };
}

export function placeAtCorner({ faces, weights }: SurfacePoints, index: number, corner: number): void {
  faces[index] = faceOf(corner);
  weights.fill(0, 3 * index, 3 * index + 3);
  weights[3 * index + (corner % 3)] = 1;
}

/** Values that are given at the vertices, `width` at each, read at the points. */
export function interpolate(
  points: SurfacePoints,
  triangles: Int32Array,
  values: Float64Array,
  width = 3,
): Float64Array {
  const result = new Float64Array(width * points.faces.length);
  for (let i = 0; i < points.faces.length; i++) {
    for (let corner = 0; corner < 3; corner++) {
      const from = width * triangles[3 * points.faces[i] + corner];
      for (let k = 0; k < width; k++) result[width * i + k] += points.weights[3 * i + corner] * values[from + k];
    }
  }
  return result;
}

/** Finds the nearest point on triangles in any dimension, by a tree of boxes. Node n has the children 2n and 2n + 1. */
export class NearestPoint {
  private readonly triangles: Int32Array;
  private readonly dimension: number;
  private points: Float64Array;
  /** The triangles, leaf by leaf. */
  private readonly order: Int32Array;
  /** The number of leaves, a power of 2; also the first leaf's node. */
  private readonly leafCount: number;
  /** For each node and axis, the least and the greatest coordinate. */
  private readonly boxes: Float64Array;
  private readonly stack = new Int32Array(64);
  private readonly stackDistances = new Float64Array(64);
  /** The best of the present query: its squared distance, and the weights of the second and third corners. */
  private readonly best = new Float64Array(3);
  private bestFace = 0;

  constructor(triangles: Int32Array, points: Float64Array, dimension: number) {
    const count = triangles.length / 3;
    this.triangles = triangles;
    this.dimension = dimension;
    this.points = points;
    this.order = new Int32Array(count).map((_, face) => face);
    this.leafCount = 2 ** Math.max(0, Math.ceil(Math.log2(count / LEAF_SIZE)));
    this.boxes = new Float64Array(4 * this.leafCount * dimension);
    const keys = new Float64Array(count);
    for (let leaves = this.leafCount; leaves > 1; leaves /= 2) {
      for (let first = 0; first < this.leafCount; first += leaves) this.halve(first, leaves, keys);
    }
    this.moveTo(points);
  }

  /** Gives the vertices new places. The tree keeps its shape, so it stays quick while neighbours stay near. */
  moveTo(points: Float64Array): void {
    const { boxes, dimension, triangles, order, leafCount } = this;
    this.points = points;
    for (let leaf = 0; leaf < leafCount; leaf++) {
      const [start, end] = [this.leafStart(leaf), this.leafStart(leaf + 1)];
      for (let k = 0; k < dimension; k++) {
        let low = Infinity;
        let high = -Infinity;
        for (let i = start; i < end; i++) {
          for (let h = 3 * order[i]; h < 3 * order[i] + 3; h++) {
            const value = points[dimension * triangles[h] + k];
            if (value < low) low = value;
            if (value > high) high = value;
          }
        }
        boxes[2 * ((leafCount + leaf) * dimension + k)] = low;
        boxes[2 * ((leafCount + leaf) * dimension + k) + 1] = high;
      }
    }
    const size = 2 * dimension;
    for (let node = leafCount - 1; node > 0; node--) {
      for (let k = 0, left = 2 * node * size; k < size; k += 2) {
        boxes[node * size + k] = Math.min(boxes[left + k], boxes[left + size + k]);
        boxes[node * size + k + 1] = Math.max(boxes[left + k + 1], boxes[left + size + k + 1]);
      }
    }
  }

  /** Answers query number `index` into `found`. The triangle that `found` holds there is tried first. */
  find(queries: Float64Array, index: number, found: SurfacePoints): void {
    const { stack, stackDistances, best, leafCount } = this;
    const at = index * this.dimension;
    best[0] = Infinity;
    this.tryFace(found.faces[index], queries, at);
    stack[0] = 1;
    stackDistances[0] = 0;
    for (let depth = 0; depth >= 0; depth--) {
      const node = stack[depth];
      if (stackDistances[depth] >= best[0]) continue;
      if (node >= leafCount) {
        const end = this.leafStart(node - leafCount + 1);
        for (let i = this.leafStart(node - leafCount); i < end; i++) this.tryFace(this.order[i], queries, at);
        continue;
      }
      const left = this.boxDistance(2 * node, queries, at);
      const right = this.boxDistance(2 * node + 1, queries, at);
      stack[depth] = left < right ? 2 * node + 1 : 2 * node;
      stack[depth + 1] = stack[depth] ^ 1;
      stackDistances[depth] = Math.max(left, right);
      stackDistances[depth + 1] = Math.min(left, right);
      depth += 2;
    }
    found.faces[index] = this.bestFace;
    found.weights[3 * index] = Math.max(0, 1 - best[1] - best[2]);
    found.weights[3 * index + 1] = best[1];
    found.weights[3 * index + 2] = best[2];
  }

  private leafStart(leaf: number): number {
    return Math.floor((leaf * this.order.length) / this.leafCount);
  }

  /** Parts a run of leaves at the median along its longest axis, by Hoare's selection. */
  private halve(firstLeaf: number, leaves: number, keys: Float64Array): void {
    const { order, points, triangles, dimension } = this;
    let low = this.leafStart(firstLeaf);
    let high = this.leafStart(firstLeaf + leaves) - 1;
    const middle = this.leafStart(firstLeaf + leaves / 2);
    const axis = this.longestAxis(low, high);
    for (let i = low; i <= high; i++) {
      keys[order[i]] = 0;
      for (let h = 3 * order[i]; h < 3 * order[i] + 3; h++) keys[order[i]] += points[dimension * triangles[h] + axis];
    }
    while (low < high) {
      const pivot = keys[order[(low + high) >> 1]];
      let i = low;
      let j = high;
      while (i <= j) {
        while (keys[order[i]] < pivot) i++;
        while (keys[order[j]] > pivot) j--;
        if (i > j) break;
        const face = order[i];
        order[i++] = order[j];
        order[j--] = face;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }

  private longestAxis(first: number, last: number): number {
    const stride = Math.ceil((last - first + 1) / AXIS_SAMPLES);
    let [axis, longest] = [0, 0];
    for (let k = 0; k < this.dimension; k++) {
      let [low, high] = [Infinity, -Infinity];
      for (let i = first; i <= last; i += stride) {
        const value = this.points[this.dimension * this.triangles[3 * this.order[i]] + k];
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      if (high - low > longest) [axis, longest] = [k, high - low];
    }
    return axis;
  }

  private boxDistance(node: number, queries: Float64Array, at: number): number {
    const { boxes, dimension } = this;
    let sum = 0;
    for (let k = 0, side = 2 * node * dimension; k < dimension; k++, side += 2) {
      const below = boxes[side] - queries[at + k];
      const above = queries[at + k] - boxes[side + 1];
      // |x| + x is twice the positive part, with no branch to mispredict.
      const gap = Math.abs(below) + below + Math.abs(above) + above;
      sum += gap * gap;
    }
    return sum / 4;
  }

  /** The nearest point is a + s u + t w: the foot in the plane where that lies inside, else on the nearest side. */
  private tryFace(face: number, queries: Float64Array, at: number): void {
    const { points, dimension, triangles } = this;
    const a = dimension * triangles[3 * face];
    const b = dimension * triangles[3 * face + 1];
    const c = dimension * triangles[3 * face + 2];
    let uu = 0;
    let uw = 0;
    let ww = 0;
    let up = 0;
    let wp = 0;
    let pp = 0;
    for (let k = 0; k < dimension; k++) {
      const u = points[b + k] - points[a + k];
      const w = points[c + k] - points[a + k];
      const p = queries[at + k] - points[a + k];
      uu += u * u;
      uw += u * w;
      ww += w * w;
      up += u * p;
      wp += w * p;
      pp += p * p;
    }
    const determinant = uu * ww - uw * uw;
    const s = (ww * up - uw * wp) / determinant;
    const t = (uu * wp - uw * up) / determinant;
    if (s >= 0 && t >= 0 && s + t <= 1 && determinant > FLAT * uu * ww) {
      return this.offer(face, pp - s * up - t * wp, s, t);
    }
    const alongU = share(up, uu);
    const alongW = share(wp, ww);
    const vv = uu + ww - 2 * uw;
    const vp = wp - up + uu - uw;
    const alongV = share(vp, vv);
    this.offer(face, pp + alongU * (alongU * uu - 2 * up), alongU, 0);
    this.offer(face, pp + alongW * (alongW * ww - 2 * wp), 0, alongW);
    this.offer(face, pp + uu - 2 * up + alongV * (alongV * vv - 2 * vp), 1 - alongV, alongV);
  }

  private offer(face: number, distance: number, s: number, t: number): void {
    if (!(distance < this.best[0])) return;
    this.bestFace = face;
    this.best[0] = distance;
    this.best[1] = s;
    this.best[2] = t;
  }
}

/** part / whole, kept between 0 and 1. */
function share(part: number, whole: number): number {
  return part <= 0 ? 0 : part >= whole ? 1 : part / whole;
}
