import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { sampleObj } from '../../assets/samples/sample-obj.js';
import { serialContext } from '../../workers/core/context.js';
import { parseMesh, readMeshFile } from '../../workers/io/read-mesh.js';
import { laplacian } from '../../workers/mesh/laplacian.js';
import { cotanWeights, embedTriangles } from '../../workers/mesh/metric.js';
import { repairMesh } from '../../workers/mesh/repair/repair.js';
import { isSampleId } from '../../workers/protocol/samples.js';
import { sphere, subdivide, torus } from '../support/shapes.js';
import { writeMatrix } from './matrix-file.js';

export interface Mesh {
  name: string;
  positions: Float64Array;
  triangles: Int32Array;
}

export interface Source extends Mesh {
  isSphere: boolean;
}

export const triangleCount = (mesh: Mesh): number => mesh.triangles.length / 3;

export const titleOf = (mesh: Mesh): string => `${mesh.name}, ${triangleCount(mesh).toLocaleString('en')} triangles`;

/** The largest piece of a file, or of a sample by its name, in triangles. */
export async function loadSource(name: string): Promise<Source> {
  const context = serialContext();
  const file =
    isSampleId(name) && !existsSync(name)
      ? await parseMesh(Buffer.from(sampleObj(name)), `${name}.obj`, context)
      : await readMeshFile(name, context);
  const [{ positions, triangles, genus, boundaries }] = repairMesh(file, {}, context).pieces;
  return { name: basename(name), positions, triangles, isSphere: genus === 0 && boundaries === 0 };
}

/** How many subdivisions come nearest to a count of triangles. */
export function levelsFor(mesh: Mesh, triangles: number): number {
  return Math.max(0, Math.round(Math.log(triangles / triangleCount(mesh)) / Math.log(4)));
}

export function loopSubdivision(mesh: Mesh, levels: number): Mesh {
  return { name: mesh.name, ...subdivide(mesh, levels, { smooth: true }) };
}

/** Small spheres and tori in turn, side by side. */
export function manyPieces(count: number): Mesh {
  const kinds = [sphere(1), torus(8, 4)];
  const positions: number[] = [];
  const triangles: number[] = [];
  for (let piece = 0; piece < count; piece++) {
    const shape = kinds[piece % 2];
    const shift = [piece % 100, Math.floor(piece / 100), 0];
    for (const vertex of shape.triangles) triangles.push(positions.length / 3 + vertex);
    shape.positions.forEach((coordinate: number, i: number) => positions.push(coordinate + 8 * shift[i % 3]));
  }
  const name = `${count.toLocaleString('en')} pieces`;
  return { name, positions: new Float64Array(positions), triangles: new Int32Array(triangles) };
}

/** With nine decimals, as exporters write them. */
export function writeMesh(path: string, { positions: p, triangles: t }: Mesh): void {
  const append = (length: number, line: (at: number) => string): void => {
    for (let at = 0; at < length;) {
      const lines: string[] = [];
      for (; at < length && lines.length < 50_000; at += 3) lines.push(line(at));
      appendFileSync(path, lines.join(''));
    }
  };
  writeFileSync(path, '');
  append(p.length, (i) => `v ${p[i].toFixed(9)} ${p[i + 1].toFixed(9)} ${p[i + 2].toFixed(9)}\n`);
  append(t.length, (i) => `f ${t[i] + 1} ${t[i + 1] + 1} ${t[i + 2] + 1}\n`);
}

/** The cotangent Laplacian of a connected mesh, with one vertex pinned. */
export function writeLaplacian(path: string, { positions, triangles }: Mesh): void {
  const surface = embedTriangles(positions, triangles);
  writeMatrix(path, laplacian(surface, cotanWeights(surface), [0]));
}
