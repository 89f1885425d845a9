import type { Context } from '../core/context.js';
import { HoloformError } from '../core/errors.js';
import type { ConformalStructure } from '../forms/structure.js';
import { isDiagonal, type Piece, type RepairedMesh } from '../mesh/piece.js';
import { ShortestPaths, stepTail } from '../mesh/shortest-paths.js';
import { faceOf } from '../mesh/surface.js';
import { integrateCocycles } from '../topology/cocycles.js';
import { periodGenus } from './reduce.js';
import type { CurveReport } from './report-types.js';

/**
 * Joins the waypoints, which are vertices of the file, into a closed curve by shortest paths along the polygons' edges,
 * and integrates the cohomology basis along it. `structureOf` is not called for a sphere or a disk.
 */
export function traceCurve(
  mesh: RepairedMesh,
  waypoints: number[],
  structureOf: (piece: number) => Pick<ConformalStructure, 'cocycles'>,
  context: Context,
): CurveReport {
  const stops = weldedWaypoints(mesh, waypoints);
  const index = pieceHolding(mesh, stops, waypoints);
  const piece = mesh.pieces[index];
  const steps = joinWaypoints(piece, stops, context);
  const coordinates = periodGenus(piece) > 0 ? integrateCocycles(structureOf(index).cocycles, steps) : [];
  const bounds = coordinates.every((coordinate) => coordinate === 0);
  return {
    format: 1,
    piece: index,
    class: coordinates,
    bounds,
    ...(bounds && { faces: facesOnLeft(piece, steps) }),
    walk: steps.map((step) => piece.sourceVertices[stepTail(piece, step)]),
  };
}

function weldedWaypoints({ weldedTo }: RepairedMesh, waypoints: number[]): number[] {
  const stops = waypoints.map((vertex) => {
    if (Number.isInteger(vertex) && vertex >= 0 && vertex < weldedTo.length) return weldedTo[vertex];
    throw new HoloformError('bad-option', `There is no vertex ${vertex}. They count from 0 to ${weldedTo.length - 1}.`);
  });
  if (new Set(stops).size >= 3) return stops;
  throw new HoloformError('bad-option', 'A closed curve needs at least three different vertices to pass through.');
}

/** The largest piece with all the stops. A vertex at which pieces touch lies on each of them. */
function pieceHolding({ pieces }: RepairedMesh, stops: number[], waypoints: number[]): number {
  const piecesAt = new Map(stops.map((stop) => [stop, new Set<number>()]));
  pieces.forEach(({ sourceVertices }, index) => sourceVertices.forEach((vertex) => piecesAt.get(vertex)?.add(index)));
  let candidates = pieces.map((_, index) => index);
  stops.forEach((stop, i) => {
    const holders = piecesAt.get(stop);
    if (!holders?.size) {
      throw new HoloformError(
        'bad-input',
        `Vertex ${waypoints[i]} is on no face with an area. Pick one of its neighbours.`,
      );
    }
    candidates = candidates.filter((index) => holders.has(index));
    if (candidates.length > 0) return;
    throw new HoloformError(
      'bad-input',
      `Vertex ${waypoints[i]} is on another piece of the mesh than the vertices before it, so no path joins them. ` +
        'Pick all vertices on one piece.',
    );
  });
  return candidates[0];
}

function joinWaypoints(piece: Piece, stops: number[], context: Context): number[] {
  // A diagonal costs more than any walk without one, so it is taken only where repairs left no other way.
  const detour = piece.lengths.reduce((sum, length) => sum + length, 0);
  const paths = new ShortestPaths(
    piece,
    piece.lengths.map((length, h) => length + (isDiagonal(piece, h) ? detour : 0)),
  );
  const start = piece.sourceVertices.indexOf(stops[0]);
  let here = start;
  let settled = 0;
  return stops.flatMap((_, leg) => {
    // Where repair split a vertex, the nearest copy will do, but the curve must end on the copy that it began with.
    const isGoal = (v: number): boolean =>
      leg + 1 < stops.length ? piece.sourceVertices[v] === stops[leg + 1] : v === start;
    paths.start([here]);
    do {
      if ((settled++ & 0xffff) === 0) context.progress('Joining the points', leg / stops.length);
      here = paths.settleNext();
    } while (!isGoal(here));
    return paths.walkTo(here);
  });
}

/** Floods from the curve's left without crossing it. An edge walked there and back again is no part of the curve. */
function facesOnLeft({ twins, sourceFaces }: Piece, steps: number[]): number[] {
  const passes = new Int32Array(twins.length);
  for (const step of steps) {
    passes[step < 0 ? ~step : step] += step < 0 ? -1 : 1;
    if (step >= 0 && twins[step] >= 0) passes[twins[step]]--;
  }
  const flooded = new Uint8Array(sourceFaces.length);
  const region: number[] = [];
  const flood = (face: number): void => {
    if (!flooded[face]) region.push(face);
    flooded[face] = 1;
  };
  for (const step of steps) if (step >= 0 && passes[step] > 0) flood(faceOf(step));
  for (const face of region) {
    for (let h = 3 * face; h < 3 * face + 3; h++) if (passes[h] === 0 && twins[h] >= 0) flood(faceOf(twins[h]));
  }
  const polygons = Int32Array.from(region, (face) => sourceFaces[face]).sort();
  return Array.from(polygons.filter((polygon, i) => polygon !== polygons[i - 1]));
}
