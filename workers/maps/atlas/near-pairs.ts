import { boundsOf } from './island.js';

/** Up to this many segments are simply taken in their given order. */
const FEW = 64;

/** Spreads 12 bits over the even places. */
function spread(bits: number): number {
  bits = (bits | (bits << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** The segments along a Z curve through their middles. */
function curveOrder(segments: Float64Array): Int32Array {
  const count = segments.length / 4;
  const keys = new Float64Array(count);
  const [left, bottom, right, top] = boundsOf(segments);
  const scale = count > FEW ? 4095 / Math.max(right - left, top - bottom) : 0;
  for (let i = 0; i < count; i++) {
    const x = ((segments[4 * i] + segments[4 * i + 2]) / 2 - left) * scale;
    const y = ((segments[4 * i + 1] + segments[4 * i + 3]) / 2 - bottom) * scale;
    keys[i] = (spread(x & 4095) + 2 * spread(y & 4095)) * count + i;
  }
  keys.sort();
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[i] = keys[i] % count;
  return order;
}

/**
 * Visits each two segments (x0, y0, x1, y1) whose bounding boxes come within `reach` of each other, until `visit`
 * returns false. The boxes form a complete binary tree: node n holds 2n and 2n + 1.
 */
export function forEachNearPair(segments: Float64Array, reach: number, visit: (i: number, j: number) => boolean): void {
  const order = curveOrder(segments);
  const leaves = 2 ** Math.ceil(Math.log2(Math.max(1, order.length)));
  // The upper bounds are stored negated, so that a parent is the least of its children in all four places.
  const boxes = new Float64Array(8 * leaves).fill(Infinity);
  for (let i = 0; i < order.length; i++) {
    for (let k = 0; k < 2; k++) {
      const from = segments[4 * order[i] + k];
      const to = segments[4 * order[i] + 2 + k];
      boxes[4 * (leaves + i) + k] = Math.min(from, to);
      boxes[4 * (leaves + i) + 2 + k] = -(Math.max(from, to) + reach);
    }
  }
  for (let at = 4 * leaves - 1; at >= 4; at--) {
    const child = 2 * at - (at & 3);
    boxes[at] = Math.min(boxes[child], boxes[child + 4]);
  }
  const meet = (a: number, b: number): boolean => {
    if (boxes[4 * a] > -boxes[4 * b + 2] || boxes[4 * b] > -boxes[4 * a + 2]) return true;
    if (boxes[4 * a + 1] > -boxes[4 * b + 3] || boxes[4 * b + 1] > -boxes[4 * a + 3]) return true;
    if (a >= leaves) return visit(order[a - leaves], order[b - leaves]);
    return meet(2 * a, 2 * b) && meet(2 * a, 2 * b + 1) && meet(2 * a + 1, 2 * b) && meet(2 * a + 1, 2 * b + 1);
  };
  for (let node = 1; node < leaves; node++) if (!meet(2 * node, 2 * node + 1)) return;
}

/** The squared distance from a point to segment i. */
export function squaredDistance(x: number, y: number, segments: Float64Array, i: number): number {
  const dx = segments[4 * i + 2] - segments[4 * i];
  const dy = segments[4 * i + 3] - segments[4 * i + 1];
  const px = x - segments[4 * i];
  const py = y - segments[4 * i + 1];
  const along = px * dx + py * dy;
  const t = along <= 0 ? 0 : Math.min(1, along / (dx * dx + dy * dy));
  return (px - t * dx) ** 2 + (py - t * dy) ** 2;
}

/** The distance between two segments that do not cross. */
export function gapBetween(segments: Float64Array, i: number, j: number): number {
  return Math.sqrt(
    Math.min(
      squaredDistance(segments[4 * i], segments[4 * i + 1], segments, j),
      squaredDistance(segments[4 * i + 2], segments[4 * i + 3], segments, j),
      squaredDistance(segments[4 * j], segments[4 * j + 1], segments, i),
      squaredDistance(segments[4 * j + 2], segments[4 * j + 3], segments, i),
    ),
  );
}
