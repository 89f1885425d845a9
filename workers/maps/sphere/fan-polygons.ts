import { bucketByKey, type Buckets } from '../../core/buckets.js';
import { embedTriangles } from '../../mesh/metric.js';
import { isDiagonal, type Piece } from '../../mesh/piece.js';
import { faceOf, next, previous, type EmbeddedSurface } from '../../mesh/surface.js';
import { hasDoubleEdges } from './caps.js';

/**
 * The piece with each polygon split as the fan from its first corner. That is how most programs will draw the exported
 * sphere, so those are the triangles that must not fold. A fan that would repeat an edge is not made.
 */
export function fanPolygons(piece: Piece): EmbeddedSurface {
  const { sourceFaces, vertexCount } = piece;
  const polygons: { first: number; outline: number[] }[] = [];
  for (let first = 0, end = 1; first < sourceFaces.length; first = end++) {
    while (end < sourceFaces.length && sourceFaces[end] === sourceFaces[first]) end++;
    const outline = end - first > 1 && outlineUnlessFan(piece, first, end);
    if (outline) polygons.push({ first, outline });
  }
  if (polygons.length === 0 || hasDoubleEdges(piece)) return piece;

  const triangles = piece.triangles.slice();
  const corners = bucketByKey(piece.triangles, vertexCount);
  const added = new Set<number>();
  for (const { first, outline } of polygons) {
    const [hub, ...rim] = outline;
    const taken = neighboursOutside(piece, corners, hub, sourceFaces[first]);
    const keyOf = (v: number): number => Math.min(hub, v) * vertexCount + Math.max(hub, v);
    const spokeEnds = rim.slice(1, -1);
    if (spokeEnds.some((v) => taken.has(v) || added.has(keyOf(v)))) continue;
    for (const v of spokeEnds) added.add(keyOf(v));
    for (let i = 0; i + 1 < rim.length; i++) triangles.set([hub, rim[i], rim[i + 1]], 3 * (first + i));
  }
  return embedTriangles(piece.positions, triangles);
}

/** The vertices around a run of triangles from its first corner; undefined where it is that fan already, or no disk. */
function outlineUnlessFan(piece: Piece, first: number, end: number): number[] | undefined {
  const { triangles, twins, sourceCorners } = piece;
  let start = 3 * first;
  let atHub = 0;
  for (let h = 3 * first; h < 3 * end; h++) if (sourceCorners[h] < sourceCorners[start]) start = h;
  for (let h = 3 * first; h < 3 * end; h++) if (sourceCorners[h] === sourceCorners[start]) atHub++;
  if (atHub === end - first) return undefined;

  const outline: number[] = [];
  for (let h = start, steps = 0; steps < 3 * (end - first); steps++) {
    if (faceOf(h) < first || faceOf(h) >= end) return undefined;
    if (!isDiagonal(piece, h)) outline.push(triangles[h]);
    h = next(isDiagonal(piece, h) ? twins[h] : h);
  }
  const size = end - first + 2;
  return outline.length === size && new Set(outline).size === size ? outline : undefined;
}

function neighboursOutside(piece: Piece, { starts, items }: Buckets, vertex: number, polygon: number): Set<number> {
  const neighbours = new Set<number>();
  for (const h of items.subarray(starts[vertex], starts[vertex + 1])) {
    if (piece.sourceFaces[faceOf(h)] === polygon) continue;
    neighbours.add(piece.triangles[next(h)]).add(piece.triangles[previous(h)]);
  }
  return neighbours;
}
