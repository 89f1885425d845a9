import { next, type Surface } from './surface.js';

/** A surface that may also know where its vertices lie. */
export interface PlacedSurface extends Surface {
  positions?: Float64Array;
}

/**
 * A surface glued to its mirror image along the boundary: closed, and of genus 2 genus + boundaries - 1. The original's
 * vertices, faces and halfedges come first and keep their numbers. Boundary vertices belong to both sheets.
 */
export interface DoubleCover extends PlacedSurface {
  /** The original's vertex under each vertex. */
  originalVertices: Int32Array;
}

/**
 * The halfedge on the other sheet that lies over the same edge and beside the same face. It runs the opposite way,
 * since the mirror sheet is wound the other way. `halfedgeCount` is the original's.
 */
export function mirrorHalfedge(halfedgeCount: number, halfedge: number): number {
  const reversed = halfedge + 2 - 2 * (halfedge % 3);
  return halfedge < halfedgeCount ? reversed + halfedgeCount : reversed - halfedgeCount;
}

export function doubleCover(surface: PlacedSurface): DoubleCover {
  const count = surface.triangles.length;
  const mirrorVertices = new Int32Array(surface.vertexCount).fill(-1);
  for (let h = 0; h < count; h++) if (surface.twins[h] < 0) mirrorVertices[surface.triangles[h]] = surface.triangles[h];
  let vertexCount = surface.vertexCount;
  for (let v = 0; v < surface.vertexCount; v++) if (mirrorVertices[v] < 0) mirrorVertices[v] = vertexCount++;
  const originalVertices = new Int32Array(vertexCount);
  for (let v = 0; v < surface.vertexCount; v++) originalVertices[v] = originalVertices[mirrorVertices[v]] = v;

  const triangles = new Int32Array(2 * count);
  const twins = new Int32Array(2 * count);
  const lengths = new Float64Array(2 * count);
  for (let h = 0; h < count; h++) {
    const mirror = mirrorHalfedge(count, h);
    const twin = surface.twins[h];
    triangles[h] = surface.triangles[h];
    triangles[mirror] = mirrorVertices[surface.triangles[next(h)]];
    twins[h] = twin < 0 ? mirror : twin;
    twins[mirror] = twin < 0 ? h : mirrorHalfedge(count, twin);
    lengths[h] = lengths[mirror] = surface.lengths[h];
  }
  const positions = surface.positions && gatherPositions(surface.positions, originalVertices);
  return { vertexCount, triangles, twins, lengths, positions, originalVertices };
}

function gatherPositions(positions: Float64Array, vertices: Int32Array): Float64Array {
  const gathered = new Float64Array(3 * vertices.length);
  for (let v = 0; v < vertices.length; v++) {
    for (let k = 0; k < 3; k++) gathered[3 * v + k] = positions[3 * vertices[v] + k];
  }
  return gathered;
}
