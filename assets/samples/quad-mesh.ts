import { vertexDistance } from '../../workers/mesh/metric.js';

export type Point = [number, number, number];

export interface QuadMesh {
  /** x, y, z for each vertex. */
  positions: Float64Array;
  /** Four vertices for each face, counter-clockwise from the front. */
  quads: Int32Array;
}

interface Grid {
  columns: number;
  rows: number;
  /** Joins both pairs of opposite sides, which makes a torus. */
  closed: boolean;
}

/** Samples `point` over the unit square. */
export function quadGrid({ columns, rows, closed }: Grid, point: (s: number, t: number) => Point): QuadMesh {
  const width = closed ? columns : columns + 1;
  const height = closed ? rows : rows + 1;
  const at = (i: number, j: number): number => (i % width) * height + (j % height);
  const positions = new Float64Array(3 * width * height);
  const quads = new Int32Array(4 * columns * rows);
  for (let i = 0; i < width; i++) {
    for (let j = 0; j < height; j++) {
      positions.set(point(i / columns, j / rows), 3 * at(i, j));
      if (i < columns && j < rows) {
        quads.set([at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)], 4 * (i * rows + j));
      }
    }
  }
  return { positions, quads };
}

/** With `split`, each quad is cut along its shorter diagonal, which lets seams run smoothly over an irregular mesh. */
export function quadsAsObj({ positions, quads }: QuadMesh, { split = false } = {}): string {
  const lines: string[] = [];
  for (let i = 0; i < positions.length; i += 3) {
    lines.push(`v ${positions[i].toFixed(6)} ${positions[i + 1].toFixed(6)} ${positions[i + 2].toFixed(6)}`);
  }
  const face = (...vertices: number[]): string => `f ${vertices.map((vertex) => vertex + 1).join(' ')}`;
  for (let i = 0; i < quads.length; i += 4) {
    const [a, b, c, d] = quads.subarray(i, i + 4);
    if (!split) lines.push(face(a, b, c, d));
    else if (vertexDistance(positions, a, c) <= vertexDistance(positions, b, d))
      lines.push(face(a, b, c), face(a, c, d));
    else lines.push(face(a, b, d), face(b, c, d));
  }
  return lines.join('\n') + '\n';
}
