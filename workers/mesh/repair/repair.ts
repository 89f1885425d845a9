import { bucketByKey } from '../../core/buckets.js';
import type { Context } from '../../core/context.js';
import { DisjointSets } from '../../core/disjoint-sets.js';
import { HoloformError } from '../../core/errors.js';
import type { Piece, RepairedMesh } from '../piece.js';
import type { PolygonMesh } from '../polygon-mesh.js';
import { findLayers, mayHaveCopies, type Layers } from './duplicates.js';
import { extractPieces, type Placement } from './extract-pieces.js';
import { glueSides } from './glue.js';
import { miswoundSides, orientByMajority, unglue } from './orient.js';
import {
  countingUp,
  edgeRings,
  indicesOf,
  indicesWhere,
  selectPolygons,
  usedVertices,
  type Polygons,
} from './polygons.js';
import { RepairLog } from './repair-log.js';
import { removeSlivers } from './slivers.js';
import { logLeftOut, logPinchedVertices, settleWelds } from './tally.js';
import { triangulate } from './triangulate.js';
import { borderVertices, coincidentVertices, weldCoincident, weldNearby } from './weld.js';

export { describeRepair } from './repair-log.js';

export interface RepairOptions {
  /** How far apart border vertices may be and still be welded, as a share of the bounding box's diagonal. */
  weld?: number | false;
}

/** Wide enough for coordinates that were rounded to six digits. */
const DEFAULT_WELD = 1e-5;

/** Areas are squared on the way, so the fourth power of a length must fit in a double. */
const LARGEST_SIZE = 1e50;

const STAGE = 'Repairing the mesh';

/** The faces that enter the analysis, welded, and what was learnt on the way. */
interface WorkingCopy {
  polygons: Polygons;
  rings: Int32Array;
  welds: DisjointSets;
  /** One vertex for each place, whether or not the vertices there were welded. */
  places: Int32Array;
  copies?: Layers;
}

/** Makes oriented manifold pieces of any polygon soup. The source is left as it is. */
export function repairMesh(source: PolygonMesh, options: RepairOptions, context: Context): RepairedMesh {
  const { weld = DEFAULT_WELD } = options;
  if (weld !== false && !(weld >= 0 && weld < 1)) {
    throw new HoloformError('bad-option', `The weld tolerance is a share of the mesh's size, from 0 to under 1.`);
  }
  context.progress(STAGE, 0);
  const log = new RepairLog(source.positions.length / 3);
  const used = usedVertices(source);
  const unused = indicesOf(used, 0);
  log.add('unused-vertices', unused, unused.length);
  const placement = { positions: source.positions, frame: frameOf(source.positions, used) };
  const working = weldAndUnstack(source, weld === false ? false : 2 * placement.frame.scale * weld, context);
  const { polygons, welds, copies } = working;

  context.progress(STAGE, 0.4);
  const twins = glueSides(polygons, working.rings, log);
  const reversed = orientByMajority(polygons, twins, log);
  context.progress(STAGE, 0.5);
  const triangles = triangulate(polygons, twins, reversed);
  const states = removeSlivers(triangles, source.positions, weld === false ? undefined : welds);
  context.progress(STAGE, 0.6);
  const pieces = extractPieces(triangles, states, placement, log);
  if (pieces.length === 0) throw noArea();

  context.progress(STAGE, 0.9);
  const duplicates = copies ? piecesOfCopies(source, copies, working.places, placement) : [];
  const weldedTo = settleWelds(source, pieces, welds, log);
  logPinchedVertices(pieces, weldedTo, log);
  logLeftOut(source, pieces, copies?.layers, log);
  const reversedFaces = new Uint8Array(source.faceStarts.length - 1);
  for (let f = 0; f < reversed.length; f++) reversedFaces[polygons.sourceFaces[f]] = reversed[f];
  const entries = log.list();
  return {
    source,
    pieces,
    duplicates,
    originalCorners: copies?.originalCorners,
    weldedTo,
    reversedFaces,
    frame: placement.frame,
    repairs: entries.map(({ kind, count }) => ({ kind, count })),
    repairSites: entries.map(({ kind, marks }) => ({
      kind,
      vertices: indicesOf(marks, 1),
    })),
  };
}

function noArea(): HoloformError {
  return new HoloformError('bad-input', 'No face has any area. Check the scale and the precision of the export.');
}

/** Centred on the bounding box of the vertices in use, with half its diagonal as the unit. */
function frameOf(positions: Float64Array, used: Uint8Array): RepairedMesh['frame'] {
  const low = Float64Array.of(Infinity, Infinity, Infinity);
  const high = low.map((x) => -x);
  for (let v = 0; v < used.length; v++) {
    for (let k = 0; k < 3 && used[v]; k++) {
      low[k] = Math.min(low[k], positions[3 * v + k]);
      high[k] = Math.max(high[k], positions[3 * v + k]);
    }
  }
  const diagonal = Math.hypot(...high.map((x, k) => x - low[k]));
  if (!used.includes(1) || diagonal === 0) throw noArea();
  if (!(diagonal < LARGEST_SIZE && diagonal > 1 / LARGEST_SIZE)) {
    const size = diagonal.toPrecision(2);
    throw new HoloformError('bad-input', `The mesh is ${size} across. Scale it to between 1e-50 and 1e50.`);
  }
  const middle = (k: number): number => (low[k] + high[k]) / 2;
  return { origin: [middle(0), middle(1), middle(2)], scale: diagonal / 2 };
}

/**
 * Copies are set aside before welding, or a back side would be sewn to its front. Exact welds come before near ones,
 * so that the tolerance acts only on the cracks that are left, and not on every small feature of an STL file.
 */
function weldAndUnstack(source: PolygonMesh, tolerance: number | false, context: Context): WorkingCopy {
  const vertexCount = source.positions.length / 3;
  const welds = new DisjointSets(vertexCount);
  const places = tolerance === false ? countingUp(vertexCount) : coincidentVertices(source.positions);
  let working = unstack(source, places, welds, context);
  if (tolerance === false) return working;
  let border = borderVertices(working.polygons, working.rings);
  if (weldCoincident(border, places, welds)) {
    working = weldOriginals(source, working, context);
    border = borderVertices(working.polygons, working.rings);
  }
  if (tolerance === 0 || border.length === 0 || !weldNearby(working.polygons, border, tolerance, welds)) return working;

  const joined = new DisjointSets(vertexCount);
  for (let v = 0; v < vertexCount; v++) joined.union(places[v], places[welds.find(v)]);
  return unstack(
    source,
    places.map((place) => joined.find(place)),
    welds,
    context,
  );
}

function unstack(source: PolygonMesh, places: Int32Array, welds: DisjointSets, context: Context): WorkingCopy {
  context.progress(STAGE, 0.1);
  const polygons = selectPolygons(source, countingUp(source.faceStarts.length - 1), places);
  const rings = edgeRings(polygons);
  context.progress(STAGE, 0.2);
  const copies = mayHaveCopies(polygons, rings) ? findLayers(polygons, places) : undefined;
  let isWeldedByPlace = true;
  for (let v = 0; v < places.length && isWeldedByPlace; v++) isWeldedByPlace = places[v] === welds.find(v);
  const working = { polygons, rings, welds, places, copies };
  return !copies && isWeldedByPlace ? working : weldOriginals(source, working, context);
}

function weldOriginals(source: PolygonMesh, working: WorkingCopy, context: Context): WorkingCopy {
  context.progress(STAGE, 0.3);
  const { copies, welds, places } = working;
  const originals = indicesWhere(source.faceStarts.length - 1, (f) => !copies?.layers[f]);
  const polygons = selectPolygons(
    source,
    originals,
    places.map((_, v) => welds.find(v)),
  );
  return { ...working, polygons, rings: edgeRings(polygons) };
}

/** Each layer of copies as pieces of its own, wound as in the file: where the winding breaks, they are cut. */
function piecesOfCopies(source: PolygonMesh, { layers }: Layers, places: Int32Array, placement: Placement): Piece[] {
  const { starts, items } = bucketByKey(layers, layers.reduce((most, layer) => Math.max(most, layer), 0) + 1);
  const polygons = selectPolygons(source, items.subarray(starts[1]), places);
  const twins = glueSides(polygons, edgeRings(polygons, layers));
  for (const side of miswoundSides(polygons, twins)) unglue(twins, side);
  const triangles = triangulate(polygons, twins, new Uint8Array(polygons.sourceFaces.length));
  return extractPieces(triangles, removeSlivers(triangles, source.positions), placement);
}
