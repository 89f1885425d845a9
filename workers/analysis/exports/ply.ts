import { encodeText } from '../../io/text.js';

export type Colour = [number, number, number];

export interface PaintedMesh {
  positions: Float64Array;
  triangles: Int32Array;
  /** A number at each vertex, which MeshLab calls its quality. */
  values: Float64Array;
  colourOf(value: number): Colour;
  /** u, v at each corner. */
  cornerUvs?: Float64Array;
}

const VERTEX_BYTES = 3 * 8 + 4 + 3;

/** Binary PLY. Positions are doubles, so that survey coordinates keep their detail. */
export function* plyChunks(mesh: PaintedMesh, comment: string): Generator<Uint8Array> {
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `comment ${comment}`,
    `element vertex ${mesh.values.length}`,
    ...['x', 'y', 'z'].map((axis) => `property double ${axis}`),
    'property float quality',
    ...['red', 'green', 'blue'].map((channel) => `property uchar ${channel}`),
    `element face ${mesh.triangles.length / 3}`,
    'property list uchar int vertex_indices',
    ...(mesh.cornerUvs ? ['property list uchar float texcoord'] : []),
    'end_header\n',
  ];
  yield encodeText(header.join('\n'));
  yield vertexBytes(mesh);
  yield faceBytes(mesh);
}

function vertexBytes({ positions, values, colourOf }: PaintedMesh): Uint8Array {
  const bytes = new Uint8Array(VERTEX_BYTES * values.length);
  const view = new DataView(bytes.buffer);
  for (let v = 0, at = 0; v < values.length; v++, at += VERTEX_BYTES) {
    for (let k = 0; k < 3; k++) view.setFloat64(at + 8 * k, positions[3 * v + k], true);
    view.setFloat32(at + 24, values[v], true);
    bytes.set(colourOf(values[v]), at + 28);
  }
  return bytes;
}

function faceBytes({ triangles, cornerUvs }: PaintedMesh): Uint8Array {
  const size = 1 + 3 * 4 + (cornerUvs ? 1 + 6 * 4 : 0);
  const view = new DataView(new ArrayBuffer((size * triangles.length) / 3));
  for (let h = 0, at = 0; h < triangles.length; h += 3, at += size) {
    view.setUint8(at, 3);
    for (let k = 0; k < 3; k++) view.setInt32(at + 1 + 4 * k, triangles[h + k], true);
    if (!cornerUvs) continue;
    view.setUint8(at + 13, 6);
    for (let k = 0; k < 6; k++) view.setFloat32(at + 14 + 4 * k, cornerUvs[2 * h + k], true);
  }
  return new Uint8Array(view.buffer);
}
