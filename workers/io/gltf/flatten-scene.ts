import { MathUtils, type Accessor, type Document, type mat4, type Node, type Primitive } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { polygonsFromTriangles } from '../../mesh/polygon-mesh.js';
import { cross, dot, unit, type Vector } from '../../mesh/repair/geometry.js';
import { gather } from '../attributes.js';
import { checkSize, READING, type MeshContent, type Part } from '../mesh-file.js';
import { FloatList, IntList } from '../number-list.js';
import { quoted } from '../text.js';
import { toSrgb } from './colour-space.js';
import { damaged } from './container.js';

const [POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP] = [0, 1, 2, 3, 4, 5];
const MOST_INSTANCES = 1e6;
const IDENTITY: mat4 = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** One appearance of a mesh in the scene. */
interface Instance {
  name: string;
  primitives: Primitive[];
  matrix: mat4;
}

/** The scene as one mesh in world coordinates: a copy for each node and each instance, in the order of the tree. */
export function flattenScene(document: Document, context: Context): Omit<MeshContent, 'materials'> {
  const builder = new SceneBuilder();
  const instances = listInstances(document);
  instances.forEach((instance, i) => {
    context.progress(READING, i / instances.length);
    builder.add(instance);
  });
  return builder.content();
}

function listInstances(document: Document): Instance[] {
  const root = document.getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  const tops = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode());
  const pending = tops.reverse().map((node): [Node, mat4] => [node, IDENTITY]);
  const seen = new Set<Node>();
  const instances: Instance[] = [];
  let [vertices, triangles] = [0, 0];
  for (let top = pending.pop(); top; top = pending.pop()) {
    const [node, parentMatrix] = top;
    if (seen.has(node)) continue;
    seen.add(node);
    const matrix = multiply(parentMatrix, node.getMatrix());
    for (const child of node.listChildren().reverse()) pending.push([child, matrix]);
    const mesh = node.getMesh();
    if (!mesh) continue;
    const batch = node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');
    const copies = batch?.listAttributes().at(0)?.getCount() ?? 1;
    const primitives = mesh.listPrimitives();
    for (const primitive of primitives) {
      const count = primitive.getAttribute('POSITION')?.getCount() ?? 0;
      vertices += copies * count;
      triangles += copies * Math.ceil((primitive.getIndices()?.getCount() ?? count) / 3);
    }
    checkSize(vertices, triangles);
    if (instances.length + copies > MOST_INSTANCES) {
      throw new HoloformError('limit', 'The scene has over a million instances. Export a part of it.');
    }
    const name = String(node.getName() || mesh.getName() || `node_${seen.size - 1}`);
    for (let i = 0; i < copies; i++) {
      if (batch)
        instances.push({ name: `${name}_${i}`, primitives, matrix: multiply(matrix, instanceMatrix(batch, i)) });
      else instances.push({ name, primitives, matrix });
    }
  }
  if (root.listNodes().length > 0) return instances;
  return root
    .listMeshes()
    .map((mesh) => ({ name: mesh.getName(), primitives: mesh.listPrimitives(), matrix: IDENTITY }));
}

function instanceMatrix(batch: InstancedMesh, index: number): mat4 {
  const read = (name: string): number[] | undefined => batch.getAttribute(name)?.getElement(index, []);
  const [x, y, z] = read('TRANSLATION') ?? [0, 0, 0];
  const [i, j, k, w] = read('ROTATION') ?? [0, 0, 0, 1];
  const [width, height, depth] = read('SCALE') ?? [1, 1, 1];
  return MathUtils.compose([x, y, z], [i, j, k, w], [width, height, depth], [...IDENTITY]);
}

/** Matrices are stored column by column. */
function multiply(a: mat4, b: mat4): mat4 {
  const product: mat4 = [...IDENTITY];
  for (let i = 0; i < 16; i++) {
    const [row, column] = [i % 4, i - (i % 4)];
    product[i] =
      a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
  }
  return product;
}

function columnsOf(m: mat4): Vector[] {
  return [0, 4, 8, 12].map((i) => [m[i], m[i + 1], m[i + 2]]);
}

/** Calls `visit` with each of the first `count` items, as plain numbers whatever their storage. */
function forEachItem(accessor: Accessor | null, count: number, visit: (item: number[]) => void): void {
  if (!accessor) return;
  if (accessor.getCount() < count) throw damaged('meshes', 'an attribute has fewer items than there are vertices');
  const item = [NaN, NaN, NaN, NaN];
  for (let i = 0; i < count; i++) visit(accessor.getElement(i, item));
}

class SceneBuilder {
  private readonly positions = new FloatList();
  private readonly normals = new FloatList();
  private readonly colours = new FloatList();
  private readonly uvs = new FloatList();
  private readonly corners = new IntList();
  private readonly lines = new IntList();
  private readonly points = new IntList();
  private readonly parts: Part[] = [];

  add({ name, primitives, matrix }: Instance): void {
    const [x, y, z] = columnsOf(matrix);
    const isMirrored = dot(x, cross(y, z)) < 0;
    // Primitives often share one list of vertices, and differ in their material alone.
    const firstVertices = new Map<Accessor, { first: number; attributes: Accessor[] }>();
    for (const primitive of primitives) {
      const positions = primitive.getAttribute('POSITION');
      if (!positions) continue;
      const attributes = primitive.listAttributes();
      let entry = firstVertices.get(positions);
      if (!entry || attributes.some((attribute) => !entry?.attributes.includes(attribute))) {
        entry = { first: this.positions.length / 3, attributes };
        firstVertices.set(positions, entry);
        this.addVertices(primitive, positions, { name, matrix, isMirrored });
      }
      const firstFace = this.corners.length / 3;
      this.addElements(
        primitive.getMode(),
        vertexNumbers(primitive, positions.getCount(), entry.first, name),
        isMirrored,
      );
      if (this.corners.length > 3 * firstFace)
        this.parts.push({ firstFace, name, material: primitive.getMaterial()?.getName() });
    }
  }

  content(): Omit<MeshContent, 'materials'> {
    const vertexCount = this.positions.length / 3;
    const finish = (list: FloatList, size: number, missing: number): Float64Array | undefined => {
      if (list.length === 0) return undefined;
      list.padTo(size * vertexCount, missing);
      return list.toArray();
    };
    const corners = this.corners.toArray();
    const [normals, colours, uvs] = [
      finish(this.normals, 3, NaN),
      finish(this.colours, 3, 1),
      finish(this.uvs, 2, NaN),
    ];
    return {
      ...polygonsFromTriangles(this.positions.toArray(), corners),
      cornerUvs: uvs && gather(uvs, 2, corners),
      normals,
      cornerNormals: normals?.includes(NaN) ? corners.map((v) => (Number.isNaN(normals[3 * v]) ? -1 : v)) : undefined,
      colours: colours && new Float32Array(colours),
      lines: this.lines.toArray(),
      points: this.points.toArray(),
      parts: this.parts,
    };
  }

  private addVertices(
    primitive: Primitive,
    positions: Accessor,
    place: { name: string; matrix: mat4; isMirrored: boolean },
  ): void {
    const [first, count] = [this.positions.length / 3, positions.getCount()];
    const [x, y, z, shift] = columnsOf(place.matrix);
    forEachItem(positions, count, (p) => {
      for (let k = 0; k < 3; k++) {
        const value = x[k] * p[0] + y[k] * p[1] + z[k] * p[2] + shift[k];
        if (!Number.isFinite(value)) throw damaged(meshPlace(place.name), `a coordinate is ${value}`);
        this.positions.push(value);
      }
    });
    // Normals turn by the cofactors, which are the inverse transpose times the determinant.
    const [a, b, c] = place.isMirrored
      ? [cross(z, y), cross(x, z), cross(y, x)]
      : [cross(y, z), cross(z, x), cross(x, y)];
    forEachItem(primitive.getAttribute('NORMAL'), count, (n) => {
      const turned = (k: number): number => a[k] * n[0] + b[k] * n[1] + c[k] * n[2];
      this.normals.padTo(3 * first, NaN);
      for (const value of unit([turned(0), turned(1), turned(2)])) this.normals.push(Math.round(1e7 * value) / 1e7);
    });
    forEachItem(primitive.getAttribute('COLOR_0'), count, (colour) => {
      this.colours.padTo(3 * first, 1);
      for (let k = 0; k < 3; k++) this.colours.push(toSrgb(colour[k]));
    });
    forEachItem(primitive.getAttribute('TEXCOORD_0'), count, (uv) => {
      this.uvs.padTo(2 * first, NaN);
      this.uvs.push(uv[0]);
      // In glTF, v runs down the image.
      this.uvs.push(1 - uv[1]);
    });
  }

  /** A mirroring transform turns the winding round, so the triangles are reversed to keep their fronts. */
  private addElements(mode: number, vertices: Int32Array, isMirrored: boolean): void {
    if (mode === POINTS) for (const vertex of vertices) this.points.push(vertex);
    else if (mode <= LINE_STRIP) {
      const last = mode === LINE_LOOP ? vertices.length : vertices.length - 1;
      for (let i = 0; i < last; i += mode === LINES ? 2 : 1) {
        this.lines.push(vertices[i]);
        this.lines.push(vertices[(i + 1) % vertices.length]);
      }
    } else {
      for (let i = 0; i + 2 < vertices.length; i += mode === TRIANGLES ? 3 : 1) {
        const a = vertices[mode <= TRIANGLE_STRIP ? i : 0];
        const swap = Number(isMirrored !== (mode === TRIANGLE_STRIP && i % 2 === 1));
        const b = vertices[i + 1 + swap];
        const c = vertices[i + 2 - swap];
        if (mode === TRIANGLE_STRIP && (a === b || b === c || c === a)) continue;
        this.corners.push(a);
        this.corners.push(b);
        this.corners.push(c);
      }
    }
  }
}

function meshPlace(name: string): string {
  return `Mesh ${quoted(name)}`;
}

function vertexNumbers(primitive: Primitive, count: number, first: number, name: string): Int32Array {
  const indices = primitive.getIndices()?.getArray();
  const numbers = new Int32Array(indices ? indices.length : count);
  for (let i = 0; i < numbers.length; i++) {
    const vertex = indices ? indices[i] : i;
    if (!(vertex >= 0 && vertex < count))
      throw damaged(meshPlace(name), `it has no vertex ${vertex}, but only ${count}`);
    numbers[i] = first + vertex;
  }
  return numbers;
}
