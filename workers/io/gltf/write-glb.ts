import {
  Document,
  Logger,
  WebIO,
  type Accessor,
  type Material,
  type Mesh,
  type Primitive,
  type Texture,
} from '@gltf-transform/core';
import { bucketByKey } from '../../core/buckets.js';
import { countingUp, selectPolygons } from '../../mesh/repair/polygons.js';
import { triangulate } from '../../mesh/repair/triangulate.js';
import { gather } from '../attributes.js';
import type { MeshContent, Part } from '../mesh-file.js';
import { IntList } from '../number-list.js';
import { shareUvs } from '../shared-uvs.js';
import { toLinear } from './colour-space.js';

const [POINTS, LINES] = [0, 1] as const;
/** Past this many times its size from the origin, a mesh would lose its shape in 32-bit floats. */
const FAR = 16;

/** One node for each name, and one primitive for each of its materials. With `image`, every material shows it. */
export async function writeGlb(mesh: MeshContent, image?: Uint8Array): Promise<Uint8Array> {
  const builder = new GlbBuilder(mesh, image);
  const { parts, partOfFace } = distinctParts(mesh);
  const faceCount = mesh.faceStarts.length - 1;
  const polygons = selectPolygons(mesh, countingUp(faceCount), countingUp(mesh.positions.length / 3));
  const loose = new Int32Array(polygons.tails.length).fill(-1);
  const { sourceCorners, sourceFaces } = triangulate(polygons, loose, new Uint8Array(faceCount));
  const partOfCorner = sourceCorners.map((_, h) => partOfFace[sourceFaces[Math.floor(h / 3)]]);
  const { starts, items } = bucketByKey(partOfCorner, parts.length);
  parts.forEach((part, i) => {
    const corners = items.subarray(starts[i], starts[i + 1]).map((h) => sourceCorners[h]);
    if (corners.length > 0) builder.addTriangles(part, corners);
  });
  if (mesh.lines?.length) builder.addLoose('lines', LINES, mesh.lines);
  if (mesh.points?.length) builder.addLoose('points', POINTS, mesh.points);
  return new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).writeBinary(builder.document);
}

function distinctParts(mesh: MeshContent): { parts: Part[]; partOfFace: Int32Array } {
  const runs: Part[] = [{ firstFace: 0 }, ...mesh.parts];
  const partOfFace = new Int32Array(mesh.faceStarts.length - 1);
  const parts: Part[] = [];
  const numbers = new Map<string, number>();
  runs.forEach((run, i) => {
    const key = JSON.stringify([run.name, run.material]);
    const number = numbers.get(key) ?? parts.push(run) - 1;
    numbers.set(key, number);
    partOfFace.fill(number, run.firstFace, runs[i + 1]?.firstFace);
  });
  return { parts, partOfFace };
}

/** Zero unless the mesh lies far away; then its centre, which goes into the nodes in full precision. */
function farOrigin(positions: Float64Array): [number, number, number] {
  const [low, high] = [Infinity, -Infinity].map((bound) => new Float64Array(3).fill(bound));
  for (let i = 0; i < positions.length; i++) {
    low[i % 3] = Math.min(low[i % 3], positions[i]);
    high[i % 3] = Math.max(high[i % 3], positions[i]);
  }
  const [x, y, z] = low.map((bound, k) => (bound + high[k]) / 2);
  return Math.hypot(x, y, z) > FAR * Math.hypot(...high.map((bound, k) => bound - low[k])) ? [x, y, z] : [0, 0, 0];
}

class GlbBuilder {
  readonly document = new Document();
  private readonly buffer = this.document.createBuffer();
  private readonly scene = this.document.createScene();
  private readonly texture?: Texture;
  private readonly meshes = new Map<string, Mesh>();
  private readonly materials = new Map<string, Material>();
  private readonly mesh: MeshContent;
  private readonly origin: [number, number, number];
  private readonly cornerNormals?: Int32Array;
  /** For each corner, the lowest that glTF can give the same vertex: it has one normal and one UV for each. */
  private readonly likeCorners: Int32Array;
  /** The number of each such corner in the primitive at hand, or -1. */
  private readonly numbers: Int32Array;

  constructor(mesh: MeshContent, image?: Uint8Array) {
    this.mesh = mesh;
    this.origin = farOrigin(mesh.positions);
    this.cornerNormals = mesh.normals && (mesh.cornerNormals ?? mesh.corners);
    this.likeCorners = likeCorners(mesh, this.cornerNormals);
    this.numbers = new Int32Array(mesh.corners.length).fill(-1);
    this.texture = image && this.document.createTexture('checker').setImage(image).setMimeType('image/png');
    this.document.getRoot().setDefaultScene(this.scene).getAsset().generator = 'Holoform';
  }

  addTriangles(part: Part, corners: Int32Array): void {
    const { mesh, numbers, cornerNormals } = this;
    const list = new IntList();
    const indices = new Uint32Array(corners.length);
    for (let i = 0; i < corners.length; i++) {
      const corner = this.likeCorners[corners[i]];
      if (numbers[corner] < 0) {
        numbers[corner] = list.length;
        list.push(corner);
      }
      indices[i] = numbers[corner];
    }
    const used = list.toArray();
    for (const corner of used) numbers[corner] = -1;
    const primitive = this.addPrimitive(
      part.name ?? 'mesh',
      used.map((c) => mesh.corners[c]),
    );
    primitive.setIndices(this.document.createAccessor('', this.buffer).setArray(indices));
    primitive.setMaterial(this.material(part.material));
    if (mesh.cornerUvs) {
      const uvs = gather(mesh.cornerUvs, 2, used).map((value, i) => (i % 2 === 0 ? value : 1 - value) || 0);
      primitive.setAttribute('TEXCOORD_0', this.floats('VEC2', uvs));
    }
    const normals =
      mesh.normals &&
      cornerNormals &&
      gather(
        mesh.normals,
        3,
        used.map((c) => cornerNormals[c]),
      );
    if (normals && normalize(normals)) primitive.setAttribute('NORMAL', this.floats('VEC3', normals));
  }

  addLoose(name: string, mode: typeof POINTS | typeof LINES, vertices: Int32Array): void {
    this.addPrimitive(name, vertices).setMode(mode);
  }

  private addPrimitive(name: string, vertices: Int32Array): Primitive {
    const { positions, colours } = this.mesh;
    const placed = gather(positions, 3, vertices).map((value, i) => value - this.origin[i % 3]);
    const primitive = this.document.createPrimitive().setAttribute('POSITION', this.floats('VEC3', placed));
    if (colours) primitive.setAttribute('COLOR_0', this.floats('VEC3', gather(colours, 3, vertices).map(toLinear)));
    let mesh = this.meshes.get(name);
    if (!mesh) {
      this.meshes.set(name, (mesh = this.document.createMesh(name)));
      this.scene.addChild(this.document.createNode(name).setMesh(mesh).setTranslation(this.origin));
    }
    mesh.addPrimitive(primitive);
    return primitive;
  }

  private floats(type: 'VEC2' | 'VEC3', values: Float64Array): Accessor {
    return this.document.createAccessor('', this.buffer).setType(type).setArray(new Float32Array(values));
  }

  private material(name = 'default'): Material {
    const known = this.materials.get(name);
    if (known) return known;
    const source = this.texture ? undefined : this.mesh.materials.find((material) => material.name === name);
    const [red, green, blue, opacity] = source?.colour ?? [1, 1, 1, 1];
    const { metallic, roughness, doubleSided } = source?.finish ?? { metallic: 0, roughness: 1, doubleSided: false };
    const material = this.document
      .createMaterial(name)
      .setBaseColorFactor([toLinear(red), toLinear(green), toLinear(blue), opacity])
      .setBaseColorTexture(this.texture ?? null)
      .setAlphaMode(opacity < 1 ? 'BLEND' : 'OPAQUE')
      .setMetallicFactor(metallic)
      .setRoughnessFactor(roughness)
      .setDoubleSided(doubleSided);
    this.materials.set(name, material);
    return material;
  }
}

function likeCorners({ corners, positions, cornerUvs }: MeshContent, cornerNormals?: Int32Array): Int32Array {
  const vertexCount = positions.length / 3;
  const pairs = new Float64Array(2 * corners.length);
  const uvIndices = cornerUvs && shareUvs(corners, vertexCount, cornerUvs).indices;
  for (let c = 0; c < corners.length; c++) {
    pairs[2 * c] = uvIndices ? uvIndices[c] : 0;
    pairs[2 * c + 1] = cornerNormals ? cornerNormals[c] : 0;
  }
  const { indices } = shareUvs(corners, vertexCount, pairs);
  const lowest = new Int32Array(corners.length);
  for (let c = corners.length - 1; c >= 0; c--) lowest[indices[c]] = c;
  return indices.map((index) => lowest[index]);
}

/** glTF allows unit normals only. Returns false if one is missing or has no direction. */
function normalize(normals: Float64Array): boolean {
  for (let i = 0; i < normals.length; i += 3) {
    const length = Math.sqrt(normals[i] ** 2 + normals[i + 1] ** 2 + normals[i + 2] ** 2);
    if (!(length > 0 && length < Infinity)) return false;
    for (let k = i; k < i + 3; k++) normals[k] /= length;
  }
  return true;
}
