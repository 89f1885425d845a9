import { faceArea } from '../../mesh/metric.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { flatArea, signedArea } from '../flat-map.js';
import type { PieceMap } from './piece-map.js';
import { isSphere } from './punctures.js';
import type { PieceRequest } from './requests.js';

/** A density this many times that asked for is worth a word. */
const NOTABLY_DENSER = 1.4;
/** So is either of these shares of the largest piece getting less than that share of the mean density by area. */
const STARVED = [
  { share: 0.15, density: 0.05 },
  { share: 0.5, density: 0.25 },
];
const SAMPLES = 2000;

/** Where the maps fall short of what was asked: one message of each kind, however many pieces there are. */
export function shortfalls(mesh: RepairedMesh, requests: PieceRequest[], maps: PieceMap[]): string[] {
  const tiled = requests[0].tileArea !== undefined;
  const messages = [folds(maps), slippedZeros(mesh, requests, maps), sharedFaces(mesh)];
  messages.push(lonePuncture(mesh, maps), starvedLimbs(mesh.pieces[0], maps[0]));
  if (tiled) messages.push(openPunctures(mesh, maps), raisedDensity(requests, maps));
  return messages.filter((message) => message !== undefined);
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function folds(maps: PieceMap[]): string | undefined {
  const count = maps.reduce((sum, map) => sum + map.folds, 0);
  if (count === 0) return undefined;
  return (
    `${counted(count, 'triangle')} stayed folded or collapsed in the map. Subdivide the mesh where it is coarse, ` +
    'puncture the tips of thin limbs, or use the atlas layout.'
  );
}

function slippedZeros({ pieces }: RepairedMesh, requests: PieceRequest[], maps: PieceMap[]): string | undefined {
  const missed = requests.flatMap(({ zeros }, i) =>
    zeros
      .filter((pin) => !maps[i].zeros.some(({ vertex }) => vertex === pin))
      .map((pin) => pieces[i].sourceVertices[pin]),
  );
  if (missed.length === 0) return undefined;
  return (
    `The zero pinned to vertex ${missed.join(' and the one to ')} lies near it and not on it, where it would fold ` +
    'triangles. A zero needs a vertex with five or more triangles round it.'
  );
}

function sharedFaces({ duplicates }: RepairedMesh): string | undefined {
  if (duplicates.length === 0) return undefined;
  return 'Duplicate and back-side faces share the texture of the faces that they lie on, so back sides count as flipped.';
}

function lonePuncture({ pieces }: RepairedMesh, maps: PieceMap[]): string | undefined {
  if (!maps.some(({ punctures }, i) => punctures.length === 1 && pieces[i].boundaries === 0)) return undefined;
  return 'A single puncture changes little on a closed surface: what flows in there must flow out. Add a second.';
}

function starvedLimbs(piece: Piece, { map, punctures }: PieceMap): string | undefined {
  if (punctures.length > 0) return undefined;
  const faceCount = piece.sourceFaces.length;
  const faces = Array.from({ length: Math.min(faceCount, SAMPLES) }, (_, i) =>
    Math.floor(i * Math.max(1, faceCount / SAMPLES)),
  );
  const total = (chosen: number[], areaOf: (face: number) => number): number =>
    chosen.reduce((sum, face) => sum + areaOf(face), 0);
  const onSurface = (face: number): number => faceArea(piece.lengths, face);
  const area = total(faces, onSurface);
  const mean = total(faces, (face) => signedArea(map, face)) / area;
  const under = (density: number): number[] =>
    faces.filter((face) => signedArea(map, face) < density * mean * onSurface(face));
  if (STARVED.every(({ share, density }) => total(under(density), onSurface) < share * area)) return undefined;
  return 'Much of the surface gets little texture. Automatic punctures at its extremities (--punctures auto) even that out.';
}

function openPunctures({ pieces }: RepairedMesh, maps: PieceMap[]): string | undefined {
  const spheres = pieces.filter(isSphere).length;
  const punctures = maps.reduce((sum, map) => sum + map.punctures.length, 0);
  const where =
    punctures > 0 ? `${counted(punctures, 'small puncture')}, each two edges long` : 'the edges at the poles';
  if (spheres > 0) {
    const subject = pieces.length > 1 ? ` (${spheres} of the ${pieces.length} pieces)` : '';
    return `A closed surface of genus 0${subject} has no seamless tiling. The texture is seamless but for ${where}.`;
  }
  return punctures > 0 ? `The texture is seamless but for ${where}.` : undefined;
}

function raisedDensity(requests: PieceRequest[], maps: PieceMap[]): string | undefined {
  const factors = maps.map(({ map }, i) => Math.sqrt(flatArea(map) / (requests[i].tileArea ?? Infinity)));
  const raised = factors.filter((factor) => factor > NOTABLY_DENSER);
  if (raised.length === 0) return undefined;
  const most = raised.reduce((a, b) => Math.max(a, b)).toFixed(1);
  const extent = maps.length > 1 ? `on ${raised.length} of the ${maps.length} pieces is up to` : 'is';
  return (
    `The texture ${extent} ${most} times as dense as asked, since whole repeats must fit round every handle and limb. ` +
    'Ask for more repeats, or use the global layout, which has seams but any density.'
  );
}
