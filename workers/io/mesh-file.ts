import { HoloformError } from '../core/errors.js';
import type { PolygonMesh } from '../mesh/polygon-mesh.js';

export type MeshFormat = 'obj' | 'ply' | 'stl' | 'off' | 'gltf';

/** A file that a mesh file refers to, under the name that it uses: a glTF buffer or image, or an MTL library. */
export interface Resource {
  name: string;
  bytes: Uint8Array;
}

/** A run of faces with one name and material. It lasts until the next part's first face. */
export interface Part {
  firstFace: number;
  name?: string;
  material?: string;
}

export interface Material {
  name: string;
  /** Red, green, blue and opacity from 0 to 1, the colour in sRGB. */
  colour: [number, number, number, number];
  /** Whether it uses an image, which relies on the file's own UVs. */
  textured: boolean;
  /** What glTF knows beyond the colour. */
  finish?: { metallic: number; roughness: number; doubleSided: boolean };
}

/** What a reader finds in a file. */
export interface MeshContent extends PolygonMesh {
  /** x, y, z for each normal. */
  normals?: Float64Array;
  /** The normal at each corner, or -1. Where it is absent, normals are numbered as the vertices are. */
  cornerNormals?: Int32Array;
  /** Red, green and blue for each vertex, in sRGB from 0 to 1. */
  colours?: Float32Array;
  /** Vertices to be joined by lines, two for each segment. */
  lines?: Int32Array;
  /** Vertices to be shown as points. */
  points?: Int32Array;
  parts: Part[];
  materials: Material[];
  /** The text after each `mtllib`. */
  libraries?: string[];
}

/** A mesh with all that is needed to write it again. `parseMesh(bytes, name, context, resources)` rebuilds it. */
export interface MeshFile extends MeshContent {
  /** The file's name without its folder. */
  name: string;
  /** The absolute path, if it was read from disk. */
  path?: string;
  /** `arrays` for a mesh that a program handed over, which has no bytes. */
  format: MeshFormat | 'arrays';
  bytes: Uint8Array;
  resources: Resource[];
}

/** Finds a file that the mesh refers to. Undefined if it is missing or out of bounds. */
export type ResourceLoader = (name: string) => Uint8Array | undefined;

export const READING = 'Reading the file';

/** Numbers of corners, times the doubles that each needs later, must stay within one typed array. */
const MOST_TRIANGLES = 40_000_000;
export const MOST_VERTICES = 3 * MOST_TRIANGLES;
export const MOST_BYTES = 2 ** 31 - 1;

export function checkSize(vertices: number, triangles: number): void {
  if (vertices <= MOST_VERTICES && triangles <= MOST_TRIANGLES) return;
  const [count, most, what] =
    triangles > MOST_TRIANGLES ? [triangles, MOST_TRIANGLES, 'triangles'] : [vertices, MOST_VERTICES, 'vertices'];
  const [has, limit] = [count, most].map((n) => n.toLocaleString('en-US'));
  throw new HoloformError('limit', `The mesh has ${has} ${what}, and the limit is ${limit}. Decimate or split it.`);
}

/** `place` is such as "Line 12" or "Byte 84". */
export function badInput(place: string, cause: string): HoloformError {
  return new HoloformError('bad-input', `${place}: ${cause}`);
}

export const CUT_SHORT = 'The file is cut short or damaged: copy or export it again.';
