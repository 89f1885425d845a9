import type { Context } from '../../core/context.js';
import { cross, dot, pointAt, type Vector3 } from '../../linalg/three-dimensions.js';
import { isDiagonal, type Piece } from '../../mesh/piece.js';
import { ShortestPaths } from '../../mesh/shortest-paths.js';
import { faceOf, next, previous } from '../../mesh/surface.js';
import { domainAlong, seamCosts, type FundamentalDomain } from '../../topology/fundamental-domain.js';
import { TriangleShape } from '../quality/stretch.js';
import { sphereMap } from '../sphere/sphere-map.js';
import { findExtremities } from './extremities.js';
import type { FlatMap } from '../flat-map.js';
import { cutPiece } from './punctures.js';
import { faceAreas, sampleFaces, variance } from './samples.js';

/** North, then south. */
type Poles = [Vector3, Vector3];

/** The piece with each polygon at a pole given a pole of its own. */
export interface Globe {
  opened: Piece;
  /** Absent where the polygons at the two poles touch. `opened` is then a disk, opened at one pole. */
  map?: FlatMap;
}

const UPRIGHT: Poles = [
  [0, 1, 0],
  [0, -1, 0],
];
/** Other poles must bring the variance of the log scale down to this share, to be worth a tilted texture. */
const WORTH_TILTING = 0.7;
const POLE_CANDIDATES = 8;
const SAMPLE_SIZE = 1000;
/** How much dearer an edge of the date line gets for each radian that it strays from the meridian at the back. */
const STRAYING_COST = 4;
const HINGE_COST = 1e4;

/** Longitude and Mercator's latitude, both in turns, on the conformal sphere: the integral of dz / z. */
export function longitudeLatitude(piece: Piece, context: Context): Globe {
  const sphere = sphereMap(piece, context).positions;
  const places = mercator(sphere, choosePoles(piece, sphere, context));
  const [north, south] = [1, -1].map((sense) => poleVertex(piece, places, sense));
  const [northCap, southCap] = [north, south].map((pole) => capOf(piece, pole));
  const northVertices = new Set(northCap.map((h) => piece.triangles[h]));
  const crowded = southCap.some((h) => northVertices.has(piece.triangles[h]));
  const isPole = (vertex: number): boolean => vertex === north || (vertex === south && !crowded);
  const spokes = Uint8Array.from(piece.triangles, (v, h) => (isPole(v) && !isDiagonal(piece, h) ? 1 : 0));
  const opened = cutPiece(piece, spokes);
  if (crowded) return { opened };

  const domain = domainAlong(opened, dateLine(piece, places, [north, south], [...northCap, ...southCap]));
  const { triangles, vertexCount } = domain.cut;
  const uvs = new Float64Array(2 * vertexCount);
  for (let h = 0; h < triangles.length; h++) {
    for (let k = 0; k < 2; k++) uvs[2 * triangles[h] + k] = places[2 * piece.triangles[h] + k];
  }
  const atPole = (corner: number): boolean => isPole(piece.triangles[corner]);
  unwrapLongitudes(domain, uvs, atPole);
  const map = { cut: domain.cut, uvs };
  placePole(piece, map, north, 1);
  placePole(piece, map, south, -1);
  return { opened, map };
}

/** Poles at the tips of two limbs unroll those limbs like sleeves, where upright poles would starve them. */
function choosePoles(piece: Piece, sphere: Float64Array, context: Context): Poles {
  const areas = faceAreas(piece);
  const sample = sampleFaces(areas, SAMPLE_SIZE);
  const image = new TriangleShape();
  const spots = sample.faces.map((face) => {
    const [a, b, c] = piece.triangles.subarray(3 * face, 3 * face + 3);
    image.setInSpace(sphere, a, b, c);
    return { corners: [a, b, c].map((v) => pointAt(sphere, v)), density: (image.pp + image.qq) / areas[face] };
  });
  // |dw / w| is in proportion to 1 / (|x - north| |x - south|).
  const unevenness = (poles: Poles): number => {
    const logs = spots.map(({ corners, density }) => {
      const [toNorth, toSouth] = poles.map((pole) => corners.reduce((sum, x) => sum + squaredDistance(x, pole), 0));
      return Math.log(density / (toNorth * toSouth));
    });
    return variance(logs, sample.areas).variance;
  };
  const tips = findExtremities(piece, context)
    .slice(0, POLE_CANDIDATES)
    .map((tip) => pointAt(sphere, tip));
  let best = { poles: UPRIGHT, value: WORTH_TILTING * unevenness(UPRIGHT) };
  tips.forEach((tip, i) => {
    const opposite: Vector3 = [-tip[0], -tip[1], -tip[2]];
    for (const other of [opposite, ...tips.slice(0, i)]) {
      const poles: Poles = tip[1] > other[1] ? [tip, other] : [other, tip];
      const value = unevenness(poles);
      if (value < best.value) best = { poles, value };
    }
  });
  return best.poles;
}

function squaredDistance(a: Vector3, b: Vector3): number {
  return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
}

/** arg w and ln |w| in turns, where w is the projection from the north pole, shifted to put the south pole at 0. */
function mercator(sphere: Float64Array, [north, south]: Poles): Float64Array {
  const east = cross(north, Math.abs(north[2]) < 0.9 ? [0, 0, 1] : [0, -north[2], 0]);
  const front = cross(east, north);
  const project = (x: Vector3): [number, number] => {
    const offset: Vector3 = [x[0] - north[0], x[1] - north[1], x[2] - north[2]];
    const size = dot(offset, offset);
    return size > 0 ? [dot(offset, front) / size, dot(offset, east) / size] : [Infinity, 0];
  };
  const origin = project(south);
  const places = new Float64Array((2 * sphere.length) / 3);
  for (let v = 0; v < sphere.length / 3; v++) {
    const [x, y] = project(pointAt(sphere, v));
    places[2 * v] = Math.atan2(y - origin[1], x - origin[0]) / (2 * Math.PI);
    places[2 * v + 1] = Math.log(Math.hypot(x - origin[0], y - origin[1])) / (2 * Math.PI);
  }
  return places;
}

/** The whole turns to add to a longitude to bring it within half a turn of another. */
function turnsTowards(longitude: number, other: number): number {
  return Math.sign(other - longitude) * Math.round(Math.abs(other - longitude));
}

/** The corner nearest the pole of the face that longitude winds round, which would otherwise span the whole texture. */
function poleVertex({ triangles }: Piece, places: Float64Array, sense: number): number {
  const turns = (h: number): number => turnsTowards(places[2 * triangles[next(h)]], places[2 * triangles[h]]);
  let best = { vertex: 0, winds: false, height: -Infinity };
  for (let h = 0; h < triangles.length; h++) {
    const height = sense * places[2 * triangles[h] + 1];
    const winds = height === Infinity || turns(h) + turns(next(h)) + turns(previous(h)) === sense;
    if (winds === best.winds ? height > best.height : winds) best = { vertex: triangles[h], winds, height };
  }
  return best.vertex;
}

/** The halfedges of the polygons round a vertex. */
function capOf({ triangles, sourceFaces }: Piece, pole: number): number[] {
  const polygons = new Set<number>();
  for (let h = 0; h < triangles.length; h++) if (triangles[h] === pole) polygons.add(sourceFaces[faceOf(h)]);
  const cap: number[] = [];
  for (let h = 0; h < triangles.length; h++) if (polygons.has(sourceFaces[faceOf(h)])) cap.push(h);
  return cap;
}

/** A polygon at a pole hangs on by the sides that do not reach the pole, so the line must keep off those. */
function dateLine(piece: Piece, places: Float64Array, poles: number[], caps: number[]): Uint8Array {
  const straying = (corner: number): number => Math.PI * (1 - 2 * Math.abs(places[2 * piece.triangles[corner]]));
  const costs = seamCosts(piece).map((cost, h) => cost * (1 + (STRAYING_COST * (straying(h) + straying(next(h)))) / 2));
  for (const h of caps) {
    if (poles.includes(piece.triangles[h]) || poles.includes(piece.triangles[next(h)])) continue;
    costs[h] *= HINGE_COST;
    costs[piece.twins[h]] *= HINGE_COST;
  }
  const seams = new Uint8Array(costs.length);
  for (const h of new ShortestPaths(piece, costs).walkBetween(poles[0], poles[1]) ?? []) seams[h] = 1;
  return seams;
}

function unwrapLongitudes({ cut, steps }: FundamentalDomain, uvs: Float64Array, atPole: (h: number) => boolean): void {
  for (const h of steps) {
    const [from, to] = [cut.triangles[atPole(h) ? previous(h) : h], cut.triangles[next(h)]];
    uvs[2 * to] += turnsTowards(uvs[2 * to], uvs[2 * from]);
  }
}

/** The pole lies at infinity. Each polygon gets a tip one radian beyond its other corners, which is about its own shape. */
function placePole({ triangles }: Piece, { cut, uvs }: FlatMap, pole: number, sense: number): void {
  const others = new Map<number, number[]>();
  triangles.forEach((vertex, h) => {
    if (vertex !== pole) return;
    const tip = cut.triangles[h];
    others.set(tip, [...(others.get(tip) ?? []), cut.triangles[next(h)], cut.triangles[previous(h)]]);
  });
  for (const [tip, corners] of others) {
    uvs[2 * tip] = corners.reduce((sum, v) => sum + uvs[2 * v], 0) / corners.length;
    uvs[2 * tip + 1] = sense * (Math.max(...corners.map((v) => sense * uvs[2 * v + 1])) + 1 / (2 * Math.PI));
  }
}
