import { isDiagonal, type Piece } from '../../../mesh/piece.js';
import { faceOf, previous } from '../../../mesh/surface.js';
import { shelterOf } from './shelter.js';

/** A seam on a sharp edge hides in the change of shading, and one in a valley is out of sight. */
const CREASE_DISCOUNT = 0.3;
const VALLEY_DISCOUNT = 0.2;
const HIDDEN_DISCOUNT = 0.3;
/** A piece with fewer triangles has no folds to hide a seam in. */
const LEAST_SHELTERED_FACES = 400;
/** The cosines of the folds, 20 and 60 degrees, between which an edge becomes a crease. */
const SMOOTH = 0.94;
const SHARP = 0.5;

function faceNormals({ triangles, positions }: Piece): Float32Array {
  const normals = new Float32Array(triangles.length);
  for (let h = 0; h < triangles.length; h += 3) {
    const a = 3 * triangles[h];
    const b = 3 * triangles[h + 1];
    const c = 3 * triangles[h + 2];
    const px = positions[b] - positions[a];
    const py = positions[b + 1] - positions[a + 1];
    const pz = positions[b + 2] - positions[a + 2];
    const qx = positions[c] - positions[a];
    const qy = positions[c + 1] - positions[a + 1];
    const qz = positions[c + 2] - positions[a + 2];
    const x = py * qz - pz * qy;
    const y = pz * qx - px * qz;
    const z = px * qy - py * qx;
    const length = Math.sqrt(x * x + y * y + z * z) || 1;
    normals[h] = x / length;
    normals[h + 1] = y / length;
    normals[h + 2] = z / length;
  }
  return normals;
}

/** What a seam along each halfedge costs: its length, less on creases and out of sight, infinite on diagonals. */
export function seamCosts(piece: Piece): Float64Array {
  const { triangles, twins, lengths, positions } = piece;
  const normals = faceNormals(piece);
  const shelter = twins.length >= 3 * LEAST_SHELTERED_FACES ? shelterOf(piece) : new Float32Array(piece.vertexCount);
  const costs = lengths.slice();
  for (let h = 0; h < twins.length; h++) {
    const twin = twins[h];
    if (twin < h) continue;
    const left = 3 * faceOf(h);
    const right = 3 * faceOf(twin);
    let cosine = 0;
    let rise = 0;
    for (let k = 0; k < 3; k++) {
      cosine += normals[left + k] * normals[right + k];
      rise += normals[left + k] * (positions[3 * triangles[previous(twin)] + k] - positions[3 * triangles[h] + k]);
    }
    const crease = Math.min(1, Math.max(0, (SMOOTH - cosine) / (SMOOTH - SHARP)));
    const valley = rise > 0 ? Math.min(1, Math.sqrt(Math.max(0, 1 - cosine) / (1 - SMOOTH))) : 0;
    const hidden = Math.min(1, shelter[triangles[h]] + shelter[triangles[twin]]);
    const cost =
      lengths[h] * (1 - CREASE_DISCOUNT * crease) * (1 - VALLEY_DISCOUNT * valley) * (1 - HIDDEN_DISCOUNT * hidden);
    costs[h] = costs[twin] = isDiagonal(piece, h) ? Infinity : cost;
  }
  return costs;
}
