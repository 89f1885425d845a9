import { norm, type Field } from './fields.js';
import type { QuadMesh } from './quad-mesh.js';

/** Every sample's surface lies in the cube of this half width. */
const REACH = 1.25;
const BLOCK = 4;
const RELAXATIONS = 3;

/** Samples a cubic lattice. A block that lies far from the surface takes its middle's value throughout. */
function sampleField(field: Field, size: number, place: (index: number) => number): Float32Array {
  const values = new Float32Array(size ** 3);
  const blocks = size / BLOCK;
  const near = BLOCK * (place(1) - place(0));
  const middle = (BLOCK - 1) / 2;
  for (let block = 0; block < blocks ** 3; block++) {
    const i0 = BLOCK * (block % blocks);
    const j0 = BLOCK * (Math.floor(block / blocks) % blocks);
    const k0 = BLOCK * Math.floor(block / blocks ** 2);
    const rough = field(place(i0 + middle), place(j0 + middle), place(k0 + middle));
    for (let k = k0; k < k0 + BLOCK; k++) {
      for (let j = j0; j < j0 + BLOCK; j++) {
        for (let i = i0; i < i0 + BLOCK; i++) {
          values[i + size * (j + size * k)] = Math.abs(rough) > near ? rough : field(place(i), place(j), place(k));
        }
      }
    }
  }
  return values;
}

/** A lattice square whose inside corners lie crosswise would pinch the mesh, so one more of its corners is filled. */
function fillSaddles(values: Float32Array, strides: number[]): void {
  for (let changed = true; changed;) {
    changed = false;
    for (let node = 0; node + strides[1] + strides[2] < values.length; node++) {
      for (let axis = 0; axis < 3; axis++) {
        const p = strides[axis];
        const q = strides[(axis + 1) % 3];
        const inside = values[node] < 0;
        if (inside === values[node + p] < 0 || inside === values[node + q] < 0) continue;
        if (inside !== values[node + p + q] < 0) continue;
        const [a, b] = inside ? [node + p, node + q] : [node, node + p + q];
        values[values[a] < values[b] ? a : b] = -1;
        changed = true;
      }
    }
  }
}

/** Moves each vertex to its neighbours' mean, then back to the surface by a Newton step along the mesh's normal. */
function relax({ positions, quads }: QuadMesh, field: Field, step: number): void {
  const sums = new Float64Array(positions.length);
  const normals = new Float64Array(positions.length);
  const degrees = new Int32Array(positions.length / 3);
  for (let corner = 0; corner < quads.length; corner++) {
    const first = corner & ~3;
    const [v, after, before] = [
      3 * quads[corner],
      3 * quads[first + ((corner + 1) & 3)],
      3 * quads[first + ((corner + 3) & 3)],
    ];
    const side = (to: number, axis: number): number => positions[to + (axis % 3)] - positions[v + (axis % 3)];
    degrees[v / 3]++;
    for (let k = 0; k < 3; k++) {
      sums[v + k] += positions[after + k];
      normals[v + k] += side(after, k + 1) * side(before, k + 2) - side(after, k + 2) * side(before, k + 1);
    }
  }
  for (let v = 0; v < positions.length; v += 3) {
    const unit = step / norm(normals[v], normals[v + 1], normals[v + 2]);
    const along = (axis: number, t: number): number => sums[v + axis] / degrees[v / 3] + t * unit * normals[v + axis];
    const valueAt = (t: number): number => field(along(0, t), along(1, t), along(2, t));
    const here = valueAt(0);
    const root = -here / Math.max(valueAt(1) - here, step / 2);
    for (let k = 0; k < 3; k++) positions[v + k] = along(k, root);
  }
}

/** Surface nets: a vertex in each cell that the surface crosses, and a quad around each lattice edge that it crosses. */
export function meshField(field: Field, cells: number): QuadMesh {
  const size = BLOCK * Math.ceil(cells / BLOCK);
  const spacing = (2 * REACH) / (size - 1);
  const place = (index: number): number => index * spacing - REACH;
  const values = sampleField(field, size, place);
  const strides = [1, size, size * size];
  fillSaddles(values, strides);
  const vertexOfCell = new Int32Array(values.length).fill(-1);
  const positions: number[] = [];
  const quads: number[] = [];

  function vertexIn(cell: number): number {
    if (vertexOfCell[cell] < 0) {
      vertexOfCell[cell] = positions.length / 3;
      for (const stride of strides) positions.push(place((Math.floor(cell / stride) % size) + 0.5));
    }
    return vertexOfCell[cell];
  }

  for (let node = 0; node + strides[2] < values.length; node++) {
    for (let axis = 0; axis < 3; axis++) {
      const inside = values[node] < 0;
      if (inside === values[node + strides[axis]] < 0) continue;
      const [p, q] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
      const around = [node - p - q, node - q, node, node - p].map(vertexIn);
      quads.push(...(inside ? around : around.reverse()));
    }
  }
  const mesh = { positions: Float64Array.from(positions), quads: Int32Array.from(quads) };
  for (let round = 0; round < RELAXATIONS; round++) relax(mesh, field, spacing / 16);
  return mesh;
}
