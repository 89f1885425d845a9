import type { Context } from '../../core/context.js';
import { gatherRows } from '../../mesh/gather.js';
import { halfedgeLengths } from '../../mesh/metric.js';
import { topologyOf } from '../../mesh/surface.js';
import { levelAt } from '../../topology/progressive-cursor.js';
import { ancestorsAt, simplify } from '../../topology/progressive-mesh.js';
import { shapeOf, type Shape } from './shape.js';

/** A coarse copy has this many vertices, and some more for each handle. */
const [COARSE_VERTICES, VERTICES_PER_HANDLE] = [3000, 50];

/** One of the two surfaces, with a coarse copy on which to search. */
export interface Side {
  whole: Shape;
  coarse: Shape;
  /** The whole mesh's number for each vertex of the copy. */
  coarseVertices: Int32Array;
  /** The copy's vertex that stands for each vertex of the whole mesh. */
  standIns: Int32Array;
}

export type Sides = [a: Side, b: Side];
export type Detail = 'coarse' | 'whole';

/** A mesh that is not much larger than a copy would be serves as its own. */
export function sideOf(whole: Shape, context: Context): Side {
  const wanted = COARSE_VERTICES + VERTICES_PER_HANDLE * topologyOf(whole).genus;
  const fewestVertices = whole.vertexCount > 1.5 * wanted ? wanted : whole.vertexCount;
  const progressive = simplify(whole, { fewestVertices }, context);
  const level = levelAt(progressive, fewestVertices);
  const coarseVertices = level.originalVertices;
  const positions = gatherRows(whole.positions, coarseVertices, 3);
  const coarse = shapeOf({ ...level, positions, lengths: halfedgeLengths(positions, level.triangles) });
  const numbers = new Int32Array(whole.vertexCount);
  coarseVertices.forEach((v, i) => (numbers[v] = i));
  const standIns = ancestorsAt(progressive, level.vertexCount).map((v) => numbers[v]);
  return { whole, coarse, coarseVertices, standIns };
}

/** Of a table with a row for each vertex of the whole mesh, the rows for that detail. */
export function rowsAt({ whole, coarseVertices }: Side, table: Float64Array, detail: Detail): Float64Array {
  return detail === 'whole' ? table : gatherRows(table, coarseVertices, table.length / whole.vertexCount);
}
