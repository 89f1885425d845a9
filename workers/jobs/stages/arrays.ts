import { DisjointSets } from '../../core/disjoint-sets.js';
import { HoloformError } from '../../core/errors.js';
import type { MeshFile } from '../../io/mesh-file.js';
import { faceArea, surfaceArea } from '../../mesh/metric.js';
import type { RepairedMesh } from '../../mesh/piece.js';
import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import {
  connectTriangles,
  faceOf,
  next,
  outgoingHalfedges,
  previous,
  topologyOf,
  type Connectivity,
} from '../../mesh/surface.js';
import type { MeshArrays, MetricArrays, Rows } from '../public-types.js';

/** The two faces on an edge may differ by this share of its length, as they would after rounding to singles. */
const LENGTH_SLACK = 1e-6;

const bad = (message: string): HoloformError => new HoloformError('bad-input', message);

function flatten(
  rows: Rows,
  name: string,
  widths: (width: number) => boolean,
): { values: Float64Array; starts: Int32Array } {
  if (!(rows?.length > 0)) throw bad(`\`${name}\` is missing or empty.`);
  const items = Array.from<number | ArrayLike<number>>(rows);
  const nested = typeof items[0] !== 'number';
  if (!nested && items.length % 3 !== 0)
    throw bad(`\`${name}\` has ${items.length} numbers, which is no multiple of 3.`);
  const starts = new Int32Array((nested ? items.length : items.length / 3) + 1);
  for (let row = 0; row + 1 < starts.length; row++) {
    const item = items[row];
    const width = !nested ? 3 : typeof item === 'number' ? 1 : (item?.length ?? 0);
    if (!widths(width)) throw bad(`Row ${row} of \`${name}\` has ${width} numbers, where 3 are expected.`);
    starts[row + 1] = starts[row] + width;
  }
  const values = Float64Array.from(
    items.flatMap((item) => (typeof item === 'number' ? item : Array.from(item ?? [NaN]))),
  );
  const broken = values.findIndex((value) => !Number.isFinite(value));
  if (broken >= 0 || values.length !== starts.at(-1))
    throw bad(`\`${name}\` holds something other than finite numbers.`);
  return { values, starts };
}

const isThree = (width: number): boolean => width === 3;

function vertexNumbers(values: Float64Array, vertexCount: number): Int32Array {
  const wrong = values.find((v) => !Number.isInteger(v) || v < 0 || v >= vertexCount);
  if (wrong !== undefined) throw bad(`A face names vertex ${wrong}, but they count from 0 to ${vertexCount - 1}.`);
  return Int32Array.from(values);
}

function fileOf(mesh: PolygonMesh): MeshFile {
  return { ...mesh, parts: [], materials: [], name: 'mesh', format: 'arrays', bytes: new Uint8Array(), resources: [] };
}

export function fileFromArrays(arrays: MeshArrays): MeshFile {
  const positions = flatten(arrays.positions, 'positions', isThree).values;
  const faces = flatten(arrays.faces, 'faces', (width) => width >= 3);
  return fileOf({ positions, faceStarts: faces.starts, corners: vertexNumbers(faces.values, positions.length / 3) });
}

/** Repair needs positions, so a metric must be sound as it is. */
function checkManifold(mesh: Connectivity): void {
  const { vertexCount, triangles, twins } = mesh;
  const degrees = new Int32Array(vertexCount);
  const parts = new DisjointSets(vertexCount);
  for (let h = 0; h < triangles.length; h++) {
    degrees[triangles[h]]++;
    parts.union(triangles[h], triangles[next(h)]);
  }
  outgoingHalfedges(mesh).forEach((start, v) => {
    if (start < 0) throw bad(`Vertex ${v} is on no face. Number the vertices without gaps.`);
    let fan = 1;
    for (let h = twins[previous(start)]; h >= 0 && h !== start; h = twins[previous(h)]) fan++;
    if (fan !== degrees[v]) throw bad(`Two fans of faces meet at vertex ${v}. Give each fan a vertex of its own.`);
    if (parts.find(v) !== 0) throw bad(`Vertex ${v} is not connected to vertex 0. Pass one piece at a time.`);
  });
}

/** Twins take their mean, and the scale is brought near 1 by a power of two, which rounds nothing. */
function agreedLengths({ triangles, twins }: Connectivity, given: Float64Array): Float64Array {
  if (given.length !== triangles.length) throw bad('`edgeLengths` needs three lengths for each face.');
  const unit = 2 ** Math.round(Math.log2(Math.abs(given[0]) || 1));
  const lengths = given.map((length, h) => {
    const other = twins[h] < 0 ? length : given[twins[h]];
    const edge = (): string => `The edge from vertex ${triangles[h]} to vertex ${triangles[next(h)]}`;
    if (!(length > 0)) throw bad(`${edge()} has the length ${length}, which must be above 0.`);
    if (Math.abs(length - other) > LENGTH_SLACK * length) {
      throw bad(`${edge()} has the lengths ${length} and ${other}. For a face [a, b, c], list ab, bc, ca.`);
    }
    return (length + other) / 2 / unit;
  });
  for (let f = 0; f < lengths.length / 3; f++) {
    if (!(faceArea(lengths, f) > 0)) throw bad(`The lengths of face ${f} break the triangle inequality.`);
  }
  return lengths;
}

/** One piece in the caller's own numbering. Its positions are empty, so only its conformal structure can be had. */
export function meshFromMetric(arrays: MetricArrays): { file: MeshFile; mesh: RepairedMesh } {
  const faces = flatten(arrays.faces, 'faces', isThree);
  const triangles = vertexNumbers(faces.values, faces.values.length);
  const pinched = triangles.findIndex((v, h) => v === triangles[next(h)]);
  if (pinched >= 0) throw bad(`Face ${faceOf(pinched)} has vertex ${triangles[pinched]} twice. Subdivide the surface.`);
  const connectivity = connectTriangles(triangles.reduce((most, v) => Math.max(most, v)) + 1, triangles);
  checkManifold(connectivity);
  const surface = {
    ...connectivity,
    lengths: agreedLengths(connectivity, flatten(arrays.edgeLengths, 'edgeLengths', isThree).values),
  };

  const identity = (count: number): Int32Array => new Int32Array(count).map((_, i) => i);
  const positions = new Float64Array();
  const file = fileOf({ positions, faceStarts: faces.starts, corners: triangles });
  const piece = {
    ...surface,
    ...topologyOf(surface),
    positions,
    area: surfaceArea(surface),
    sourceVertices: identity(surface.vertexCount),
    sourceCorners: identity(triangles.length),
    sourceFaces: identity(triangles.length / 3),
  };
  const mesh: RepairedMesh = {
    source: file,
    pieces: [piece],
    duplicates: [],
    weldedTo: piece.sourceVertices,
    reversedFaces: new Uint8Array(triangles.length / 3),
    frame: { origin: [0, 0, 0], scale: 1 },
    repairs: [],
    repairSites: [],
  };
  return { file, mesh };
}
