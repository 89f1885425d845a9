import { bucketByKey } from '../../core/buckets.js';
import type { Vector3 } from '../../linalg/three-dimensions.js';
import { vertexNormals } from '../../mesh/normals.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { faceOf, type Connectivity } from '../../mesh/surface.js';

/** Duplicate faces float this far off the faces that they repeat, so that the two do not flicker. */
const DUPLICATE_LIFT = 4e-4;
const MOST_BITS = 7;

/** Surfaces joined into one mesh in the order in which the window draws them, so its halfedges are the window's corners. */
export interface Joined extends Connectivity {
  positions: Float64Array;
  /** For each triangle, numbered through all the surfaces in turn, its place in the joined mesh. */
  places: Int32Array;
  /** The number of each surface's first triangle, in that numbering. */
  firstTriangles: Int32Array;
}

/** All pieces and duplicates of a model, fitted to the unit ball. */
export interface Display extends Joined {
  sourceCorners: Int32Array;
  sourceFaces: Int32Array;
  /** The file's vertex for each vertex. */
  sourceVertices: Int32Array;
  /** A position here is `(position in the file - origin) / scale`. */
  frame: RepairedMesh['frame'];
}

type Placed = Connectivity & { positions: Float64Array };

export function joinedHalfedge(
  { places, firstTriangles }: Pick<Joined, 'places' | 'firstTriangles'>,
  surface: number,
  halfedge: number,
): number {
  return 3 * places[firstTriangles[surface] + faceOf(halfedge)] + (halfedge % 3);
}

/** Sorts by Morton's code of each triangle's first corner. The positions lie within the cube from -1 to 1. */
function spatialOrder(surfaces: Placed[], count: number): Int32Array {
  const bits = Math.min(MOST_BITS, Math.ceil(Math.log2(count + 1) / 2));
  const cells = 2 ** bits;
  const spread = Int32Array.from({ length: cells }, (_, cell) => parseInt(cell.toString(2), 8));
  const codes = new Int32Array(count);
  let t = 0;
  for (const { triangles, positions } of surfaces) {
    for (let h = 0; h < triangles.length; h += 3, t++) {
      for (let k = 0; k < 3; k++) {
        const cell = Math.floor(((positions[3 * triangles[h] + k] + 1) * cells) / 2);
        codes[t] |= spread[Math.max(0, Math.min(cells - 1, cell))] << k;
      }
    }
  }
  return bucketByKey(codes, cells ** 3).items;
}

export function joinSurfaces(surfaces: Placed[]): Joined {
  const firstTriangles = new Int32Array(surfaces.length + 1);
  surfaces.forEach(({ triangles }, i) => (firstTriangles[i + 1] = firstTriangles[i] + triangles.length / 3));
  const count = firstTriangles[surfaces.length];
  const places = new Int32Array(count);
  spatialOrder(surfaces, count).forEach((triangle, place) => (places[triangle] = place));

  const vertexCount = surfaces.reduce((sum, surface) => sum + surface.vertexCount, 0);
  const [triangles, twins] = [new Int32Array(3 * count), new Int32Array(3 * count)];
  const joined = {
    vertexCount,
    triangles,
    twins,
    positions: new Float64Array(3 * vertexCount),
    places,
    firstTriangles,
  };
  let firstVertex = 0;
  surfaces.forEach((surface, i) => {
    joined.positions.set(surface.positions, 3 * firstVertex);
    for (let h = 0; h < surface.triangles.length; h++) {
      const corner = joinedHalfedge(joined, i, h);
      triangles[corner] = firstVertex + surface.triangles[h];
      twins[corner] = surface.twins[h] < 0 ? -1 : joinedHalfedge(joined, i, surface.twins[h]);
    }
    firstVertex += surface.vertexCount;
  });
  return joined;
}

/** The middle of the bounding box, and the farthest that a vertex lies from it. */
function boundingBall(pieces: Piece[]): { centre: Vector3; radius: number } {
  const [low, high] = [new Float64Array(3).fill(Infinity), new Float64Array(3).fill(-Infinity)];
  for (const { positions } of pieces) {
    for (let i = 0; i < positions.length; i++) {
      low[i % 3] = Math.min(low[i % 3], positions[i]);
      high[i % 3] = Math.max(high[i % 3], positions[i]);
    }
  }
  const [x, y, z] = low.map((least, k) => (least + high[k]) / 2);
  let squared = 0;
  for (const { positions: p } of pieces) {
    for (let i = 0; i < p.length; i += 3)
      squared = Math.max(squared, (p[i] - x) ** 2 + (p[i + 1] - y) ** 2 + (p[i + 2] - z) ** 2);
  }
  return { centre: [x, y, z], radius: Math.sqrt(squared) };
}

export function displayOf({ pieces, duplicates, frame }: RepairedMesh): Display {
  const { centre, radius } = boundingBall(pieces);
  const all = [...pieces, ...duplicates];
  const joined = joinSurfaces(
    all.map((piece, i) => {
      const normals = i >= pieces.length ? vertexNormals(piece) : undefined;
      const positions = new Float64Array(piece.positions.length);
      for (let k = 0; k < positions.length; k++) {
        positions[k] = (piece.positions[k] - centre[k % 3]) / radius + (normals ? DUPLICATE_LIFT * normals[k] : 0);
      }
      return { ...piece, positions };
    }),
  );
  const sourceCorners = new Int32Array(joined.triangles.length);
  const sourceFaces = new Int32Array(joined.places.length);
  const sourceVertices = new Int32Array(joined.vertexCount);
  all.forEach((piece, i) => {
    for (let h = 0; h < piece.triangles.length; h++) {
      const corner = joinedHalfedge(joined, i, h);
      sourceCorners[corner] = piece.sourceCorners[h];
      sourceFaces[faceOf(corner)] = piece.sourceFaces[faceOf(h)];
      sourceVertices[joined.triangles[corner]] = piece.sourceVertices[piece.triangles[h]];
    }
  });
  const [x, y, z] = centre.map((middle, k) => frame.origin[k] + frame.scale * middle);
  return {
    ...joined,
    sourceCorners,
    sourceFaces,
    sourceVertices,
    frame: { origin: [x, y, z], scale: frame.scale * radius },
  };
}

/** Row `rows[c]` of the values for each corner c, in the precision that the window draws with. */
export function perCorner(values: Float64Array, rows: Int32Array, width: number): Float32Array {
  const gathered = new Float32Array(width * rows.length);
  for (let c = 0; c < rows.length; c++)
    for (let k = 0; k < width; k++) gathered[width * c + k] = values[width * rows[c] + k];
  return gathered;
}

/** The halfedges for which the test holds. */
export function edgesWhere({ twins }: Connectivity, test: (halfedge: number) => boolean): Int32Array {
  const edges: number[] = [];
  for (let h = 0; h < twins.length; h++) if (test(h)) edges.push(h);
  return Int32Array.from(edges);
}

/** The window draws an edge from both sides, since the two lie apart in the plane where it is a seam. */
export function withTwins({ twins }: Connectivity, edges: Iterable<number>): Int32Array {
  return Int32Array.from([...edges].flatMap((h) => (twins[h] < 0 ? [h] : [h, twins[h]])));
}
