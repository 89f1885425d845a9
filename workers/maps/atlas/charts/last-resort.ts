import { boundaryLoops, faceOf } from '../../../mesh/surface.js';
import type { Chart } from '../chart.js';
import { SeamSet } from '../seams/seam-set.js';

/** A fold that stays lies on a spike of curvature. These seams join each to a boundary, where the spike can open. */
export function relievingSeams(chart: Chart, folds: number[]): Uint8Array {
  const seams = new SeamSet(chart);
  const { paths, isOnSeam } = seams;
  for (const loop of boundaryLoops(chart)) seams.add({ nodes: [chart.triangles[loop[0]]], edges: [] });
  for (const face of folds) {
    const path = paths.between(chart.triangles.subarray(3 * face, 3 * face + 3), (v) => isOnSeam[v] === 1);
    if (path) seams.add(path);
  }
  return seams.marks;
}

/** Breadth first over whole polygons: the triangles in the order reached, and the seed that reached each. */
function spread({ twins, costs }: Chart, seeds: number[]): { order: number[]; sides: Int32Array } {
  const sides = new Int32Array(twins.length / 3).fill(-1);
  const order: number[] = [];
  const claim = (face: number, side: number): void => {
    if (sides[face] >= 0) return;
    sides[face] = side;
    for (let i = order.push(face) - 1; i < order.length; i++) {
      for (let h = 3 * order[i]; h < 3 * order[i] + 3; h++) {
        if (twins[h] < 0 || costs[h] < Infinity || sides[faceOf(twins[h])] >= 0) continue;
        sides[faceOf(twins[h])] = side;
        order.push(faceOf(twins[h]));
      }
    }
  };
  seeds.forEach(claim);
  for (const face of order) {
    for (let h = 3 * face; h < 3 * face + 3; h++) if (twins[h] >= 0) claim(faceOf(twins[h]), sides[face]);
  }
  return { order, sides };
}

/** Seams that halve a chart, whatever its shape, with the given triangle deep in one half. None on a single polygon. */
export function halvingSeams(chart: Chart, face: number): Uint8Array {
  const { order } = spread(chart, [face]);
  const { sides } = spread(chart, [face, order[order.length - 1]]);
  return Uint8Array.from(chart.twins, (twin, h) => Number(twin >= 0 && sides[faceOf(twin)] !== sides[faceOf(h)]));
}

/** A single polygon as a regular one of the given area, which every triangulation of it fits. */
export function regularPolygon(chart: Chart, area: number): Float64Array {
  const [loop] = boundaryLoops(chart);
  const turn = (2 * Math.PI) / loop.length;
  const radius = Math.sqrt((2 * area) / (loop.length * Math.sin(turn)));
  const uvs = new Float64Array(2 * chart.vertexCount);
  loop.forEach((h, i) => uvs.set([radius * Math.cos(i * turn), radius * Math.sin(i * turn)], 2 * chart.triangles[h]));
  return uvs;
}
