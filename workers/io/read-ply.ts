import type { Context } from '../core/context.js';
import { FaceColours, gather, unitColours } from './attributes.js';
import { checkSize, READING, type MeshContent } from './mesh-file.js';
import { FloatList, IntList } from './number-list.js';
import {
  checkRoom,
  checkVertex,
  readCoordinate,
  readListItem,
  readListLength,
  warnOfLeftovers,
  type NumberSource,
} from './number-source.js';
import { readPlyHeader, type PlyElement, type PlyProperty } from './ply-header.js';
import { quoted } from './text.js';

/** The names under which programs store each attribute. */
const POSITION = [['x', 'y', 'z']];
const NORMAL = [
  ['nx', 'ny', 'nz'],
  ['normal_x', 'normal_y', 'normal_z'],
];
const COLOUR = [
  ['red', 'green', 'blue'],
  ['r', 'g', 'b'],
  ['diffuse_red', 'diffuse_green', 'diffuse_blue'],
];
const UV = [
  ['s', 't'],
  ['u', 'v'],
  ['texture_u', 'texture_v'],
  ['texture_s', 'texture_t'],
];
const EDGE = [['vertex1', 'vertex2']];

export function readPly(bytes: Uint8Array, context: Context): MeshContent {
  const { elements, textured, body } = readPlyHeader(bytes);
  const vertexElement = elements.find(({ name }) => name === 'vertex');
  if (!vertexElement) throw body.error('the header lists no vertices. Export the mesh again.');
  const reader = new PlyReader(body, vertexElement.count, context);
  for (const element of elements) {
    if (element.properties.length === 0) continue;
    const row = element.properties.map(({ type, lengthType }) => lengthType ?? type);
    checkRoom(body, element.count, row, element === vertexElement ? 'vertices' : `${quoted(element.name)} rows`);
    if (element === vertexElement) reader.readVertices(element);
    else if (element.name === 'face') reader.readFaces(element);
    else if (element.name === 'tristrips') reader.readStrips(element);
    else reader.readEdges(element);
  }
  warnOfLeftovers(body, context);
  const content = reader.content();
  if (!textured || content.materials.length > 0) return content;
  return {
    ...content,
    parts: [{ firstFace: 0, material: 'textured' }],
    materials: [{ name: 'textured', colour: [1, 1, 1, 1], textured }],
  };
}

/** Where in a row the first complete set of names stands. */
function columnsOf({ properties }: PlyElement, choices: string[][]): number[] | undefined {
  return choices
    .map((names) => names.map((name) => properties.findIndex((p) => p.name === name && !p.lengthType)))
    .find((columns) => !columns.includes(-1));
}

function isIndexList({ name, lengthType }: PlyProperty): boolean {
  return lengthType !== undefined && /^vertex_ind(ex|ices|exes)$/.test(name);
}

/** What a colour channel holds at full strength. Floats do not say. */
function fullStrength({ type }: PlyProperty): number | undefined {
  return type.startsWith('float') ? undefined : type === 'uint16' ? 65535 : 255;
}

class PlyReader {
  private readonly body: NumberSource;
  private readonly vertexCount: number;
  private readonly context: Context;
  private vertices?: Pick<MeshContent, 'positions' | 'normals' | 'colours'>;
  private vertexUvs?: Float64Array;
  private readonly faceStarts = new IntList();
  private readonly corners = new IntList();
  private readonly cornerUvs = new FloatList();
  private readonly lines = new IntList();
  private readonly faceColours = new FaceColours();

  constructor(body: NumberSource, vertexCount: number, context: Context) {
    this.body = body;
    this.vertexCount = vertexCount;
    this.context = context;
  }

  readVertices(element: PlyElement): void {
    checkSize(element.count, 0);
    const [position, normal, colour, uv] = [POSITION, NORMAL, COLOUR, UV].map((names) => {
      const columns = columnsOf(element, names);
      return columns && { columns, values: new Float64Array(columns.length * element.count) };
    });
    if (!position) throw this.body.error('the vertices have no x, y and z. Export the mesh again.');
    const attributes = [position, normal, colour, uv].filter((attribute) => attribute !== undefined);
    this.readRows(element, position.columns, undefined, (row, v) => {
      for (const { columns, values } of attributes) {
        for (let k = 0; k < columns.length; k++) values[columns.length * v + k] = row[columns[k]];
      }
    });
    const full = colour && (fullStrength(element.properties[colour.columns[0]]) ?? 1);
    const colours = full && unitColours(colour.values.map((value) => value / full));
    this.vertices = { positions: position.values, normals: normal?.values, colours: colours || undefined };
    this.vertexUvs = uv?.values;
  }

  readFaces(element: PlyElement): void {
    const { body, corners, cornerUvs, faceStarts } = this;
    checkSize(0, element.count);
    const indices = element.properties.find(isIndexList) ?? element.properties.find((p) => p.lengthType);
    if (!indices && element.count > 0) throw body.error('the faces have no list of vertices. Export the mesh again.');
    const colour = columnsOf(element, COLOUR);
    const full = colour && (fullStrength(element.properties[colour[0]]) ?? 1);
    let first = corners.length;
    const readItem = (property: PlyProperty, value: number): void => {
      if (property === indices) corners.push(checkVertex(body, value, this.vertexCount));
      else if (property.name === 'texcoord') {
        cornerUvs.padTo(2 * first, NaN);
        cornerUvs.push(value);
      }
    };
    this.readRows(element, [], readItem, (row) => {
      cornerUvs.length = Math.min(cornerUvs.length, 2 * corners.length);
      if (corners.length === first) return;
      if (full) this.faceColours.set(faceStarts.length, row[colour[0]], row[colour[1]], row[colour[2]], full);
      faceStarts.push(first);
      first = corners.length;
    });
  }

  /** Each vertex makes a triangle with the two before it, wound each way in turn. -1 starts a new strip. */
  readStrips(element: PlyElement): void {
    let [a, b, length] = [0, 0, 0];
    const readItem = (property: PlyProperty, value: number): void => {
      if (!isIndexList(property)) return;
      if (value === -1) return void (length = 0);
      const c = checkVertex(this.body, value, this.vertexCount);
      // Repeated vertices only stitch strips together.
      if (++length >= 3 && a !== b && b !== c && c !== a) {
        this.faceStarts.push(this.corners.length);
        this.corners.push(length % 2 ? a : b);
        this.corners.push(length % 2 ? b : a);
        this.corners.push(c);
      }
      a = b;
      b = c;
    };
    this.readRows(element, [], readItem, () => (length = 0));
  }

  /** Also passes over elements that mean nothing here. */
  readEdges(element: PlyElement): void {
    const ends = (element.name === 'edge' && columnsOf(element, EDGE)) || [];
    this.readRows(element, [], undefined, (row) => {
      for (const column of ends) this.lines.push(checkVertex(this.body, row[column], this.vertexCount));
    });
  }

  content(): MeshContent {
    if (!this.vertices) throw this.body.error('the vertices have no x, y and z. Export the mesh again.');
    const corners = this.corners.toArray();
    this.faceStarts.push(corners.length);
    if (this.cornerUvs.length > 0) this.cornerUvs.padTo(2 * corners.length, NaN);
    return {
      ...this.vertices,
      ...this.faceColours.content(this.context),
      faceStarts: this.faceStarts.toArray(),
      corners,
      cornerUvs:
        this.cornerUvs.length > 0 ? this.cornerUvs.toArray() : this.vertexUvs && gather(this.vertexUvs, 2, corners),
      lines: this.lines.toArray(),
    };
  }

  /** Hands each item of a list to `onItem`, and then the row's single values to `onRow`. */
  private readRows(
    { count, properties }: PlyElement,
    coordinates: number[],
    onItem: ((property: PlyProperty, value: number) => void) | undefined,
    onRow: (row: Float64Array, index: number) => void,
  ): void {
    const { body } = this;
    const row = new Float64Array(properties.length);
    const isCoordinate = properties.map((_, column) => coordinates.includes(column));
    for (let index = 0; index < count; index++) {
      if (index % 65536 === 0) this.context.progress(READING, body.fraction());
      for (let column = 0; column < properties.length; column++) {
        const property = properties[column];
        if (isCoordinate[column]) row[column] = readCoordinate(body, property.type);
        else if (!property.lengthType) row[column] = body.read(property.type);
        else {
          const length = readListLength(body, property.lengthType);
          for (let i = 0; i < length; i++) {
            const value = readListItem(body, property.type, length);
            onItem?.(property, value);
          }
        }
      }
      onRow(row, index);
      body.endRow();
    }
  }
}
