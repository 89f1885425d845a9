// One small solid, a pyramid on a square, saved in every format by writers that share no code with the product.
import { Document, WebIO } from '@gltf-transform/core';
import { serialContext } from '../../workers/core/context.js';
import { parseMesh } from '../../workers/io/read-mesh.js';

export const POINTS = [
  [0, 0, 0],
  [1.5, 0, 0],
  [1.5, 1.25, 0],
  [0, 1.25, 0],
  [0.75, 0.5, -2],
];
export const FACES = [
  [0, 1, 2, 3],
  [1, 0, 4],
  [2, 1, 4],
  [3, 2, 4],
  [0, 3, 4],
];
export const TRIANGLES = [[0, 1, 2], [0, 2, 3], ...FACES.slice(1)];

const rows = (list, prefix = '') => list.map((row) => `${prefix}${row.join(' ')}\n`).join('');
const counted = (faces) => faces.map((face) => [face.length, ...face]);

export const VERTEX_LINES = rows(POINTS, 'v ');
export const OBJ =
  VERTEX_LINES +
  rows(
    FACES.map((face) => face.map((v) => v + 1)),
    'f ',
  );
export const OFF = `OFF\n5 5 0\n${rows(POINTS)}${rows(counted(FACES))}`;

const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\nelement vertex 5\nproperty float x\nproperty float y\nproperty float z\n` +
  'element face 5\nproperty list uchar int vertex_indices\nend_header\n';
export const PLY = plyHeader('ascii') + rows(POINTS) + rows(counted(FACES));

export const facets = (triangles) =>
  triangles
    .map(
      (t) =>
        `facet normal 0 0 0\n outer loop\n${rows(
          t.map((v) => POINTS[v]),
          '  vertex ',
        )} endloop\nendfacet\n`,
    )
    .join('');
export const STL = `solid pyramid\n${facets(TRIANGLES)}endsolid pyramid\n`;

/** Items are text, or [type, ...numbers] with a type such as 'Float32'. */
export function pack(littleEndian, items) {
  const pieces = items.map((item) => {
    if (typeof item === 'string') return Buffer.from(item, 'latin1');
    const [type, ...numbers] = item;
    const size = globalThis[`${type}Array`].BYTES_PER_ELEMENT;
    const view = new DataView(new ArrayBuffer(size * numbers.length));
    numbers.forEach((number, i) => view[`set${type}`](size * i, number, littleEndian));
    return Buffer.from(view.buffer);
  });
  return new Uint8Array(Buffer.concat(pieces));
}

export const binaryPly = (little) =>
  pack(little, [
    plyHeader(little ? 'binary_little_endian' : 'binary_big_endian'),
    ['Float32', ...POINTS.flat()],
    ...FACES.flatMap((face) => [
      ['Uint8', face.length],
      ['Int32', ...face],
    ]),
  ]);

export const binaryOff = (little, afterFace = []) =>
  pack(little, [
    'OFF BINARY\n',
    ['Int32', 5, 5, 0],
    ['Float32', ...POINTS.flat()],
    ...counted(FACES).flatMap((face) => [['Int32', ...face], ...afterFace]),
  ]);

export const binaryStl = (header = '', count = 6) =>
  pack(true, [
    header.padEnd(80),
    ['Uint32', count],
    ...TRIANGLES.flatMap((t) => [
      ['Float32', 0, 0, 0, ...t.flatMap((v) => POINTS[v])],
      ['Uint16', 0],
    ]),
  ]);

export function gltfScene(points = POINTS.flat(), indices = TRIANGLES.flat()) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setBuffer(buffer).setType(type).setArray(array);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(points)))
    .setIndices(accessor('SCALAR', Uint16Array.from(indices)));
  const mesh = document.createMesh().addPrimitive(primitive);
  const node = document.createNode('pyramid').setMesh(mesh);
  const scene = document.createScene().addChild(node);
  return { document, accessor, primitive, mesh, node, scene };
}

export const glbOf = (document) => new WebIO().writeBinary(document);

/** The JSON of a .gltf file, with its buffer inside or at the given address. */
export async function gltfOf(document, uri) {
  const { json, resources } = await new WebIO().writeJSON(document);
  const bytes = resources[json.buffers[0].uri];
  json.buffers[0].uri = uri ?? `data:application/octet-stream;base64,${Buffer.from(bytes).toString('base64')}`;
  return { json, bytes };
}

export const bytesOf = (data) => (typeof data === 'string' ? new TextEncoder().encode(data) : data);

export const parse = (data, name, warnings = [], resources = []) =>
  parseMesh(bytesOf(data), name, serialContext(warnings), resources);

export const polygonsIn = ({ faceStarts, corners }) =>
  Array.from(faceStarts.subarray(1), (end, f) => [...corners.subarray(faceStarts[f], end)]);

/** Each polygon as its points, which is the same however the vertices are numbered. */
export const shapeOf = (mesh) =>
  polygonsIn(mesh).map((face) => face.map((v) => [...mesh.positions.subarray(3 * v, 3 * v + 3)]));

export const expectedShape = (faces) => faces.map((face) => face.map((v) => POINTS[v]));
