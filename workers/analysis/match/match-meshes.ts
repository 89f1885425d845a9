import type { Context } from '../../core/context.js';
import { pointAt, type Vector3 } from '../../linalg/three-dimensions.js';
import type { VertexPair } from '../../maps/layout.js';
import { roundFigure } from '../../maps/quality/figures.js';
import { centreOfMass, vertexMasses } from '../../maps/sphere/moebius.js';
import type { Piece, RepairedMesh } from '../../mesh/piece.js';
import { sameTopology } from '../../mesh/surface.js';
import { fileCorrespondence, type Correspondence } from './correspondence.js';
import type { MatchDistortion } from './distortion.js';
import { matchSurfaces, type SurfaceMatch } from './match-surfaces.js';
import { interpolate } from './nearest-point.js';
import { givenPairs, woundLike, type PiecePair } from './piece-pairs.js';

export type { Correspondence, MatchDistortion };

export interface MatchOptions {
  /** Vertices of A's file, each with its partner in B's. The match meets them exactly. */
  landmarks?: VertexPair[];
}

export interface Match {
  /** A's vertices on B. */
  forward: Correspondence;
  /** B's vertices on A. */
  inverse: Correspondence;
  /** Means are over the matched pieces, by area. */
  distortion: MatchDistortion;
  matchedPieces: number;
}

/** Only so many of A's largest pieces look for a partner. */
const MOST_PIECES = 32;
/** Past either of these the user is told that the match is poor. */
const [POOR_FLIPPED_SHARE, POOR_ROUND_TRIP] = [0.01, 0.01];

interface MatchedPieces extends SurfaceMatch {
  ofA: Piece;
  ofB: Piece;
}

/** A dense map between two meshes whose largest pieces have the same genus and number of boundaries. */
export function matchMeshes(a: RepairedMesh, b: RepairedMesh, options: MatchOptions, context: Context): Match {
  const matchPair = (pair: PiecePair): MatchedPieces => {
    const [ofA, ofB] = [a.pieces[pair.ofA], woundLike(b.pieces[pair.ofB], a.pieces[pair.ofA])];
    return { ofA, ofB, ...matchSurfaces([ofA, ofB], pair.landmarks, context) };
  };
  const given = givenPairs(a, b, options.landmarks ?? []);
  const matches = given.map(matchPair);
  matches.push(...furtherPairs(a, b, given, matches[0]).map(matchPair));

  const [leftOfA, leftOfB] = [a, b].map(({ pieces }) => pieces.length - matches.length);
  if (leftOfA + leftOfB > 0) {
    context.warn(
      `${leftOfA} of A's pieces and ${leftOfB} of B's have no partner. Their vertices go where the nearest matched ones go.`,
    );
  }
  const distortion = meanDistortion(matches);
  if (distortion.flippedShare > POOR_FLIPPED_SHARE || distortion.roundTrip > POOR_ROUND_TRIP) {
    context.warn('The match folds, or leaves parts of B uncovered. Add landmarks where the shapes differ most.');
  }
  const forward = matches.map(({ ofA, ofB, forward: points }) => ({ from: ofA, onto: ofB, points }));
  const inverse = matches.map(({ ofA, ofB, inverse: points }) => ({ from: ofB, onto: ofA, points }));
  return {
    forward: fileCorrespondence(a.source, b.source, forward),
    inverse: fileCorrespondence(b.source, a.source, inverse),
    distortion,
    matchedPieces: matches.length,
  };
}

function distanceBetween(p: Vector3, q: Vector3): number {
  return Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
}

/** Where a piece lies against the main one, with its area and its distance in that one's measure. */
interface Berth {
  /** The main piece's vertex that is nearest to its centre. */
  anchor: number;
  distance: number;
  area: number;
}

function berthOf(piece: Piece, main: Piece): Berth {
  const centre = centreOfMass(piece.positions, vertexMasses(piece));
  let [anchor, least] = [0, Infinity];
  for (let v = 0; v < main.vertexCount; v++) {
    const distance = distanceBetween(pointAt(main.positions, v), centre);
    if (distance < least) [anchor, least] = [v, distance];
  }
  return { anchor, distance: least / Math.sqrt(main.area), area: piece.area / main.area };
}

/** Pairs the other pieces by their topology, their size, and where they lie against the main match. */
function furtherPairs(a: RepairedMesh, b: RepairedMesh, given: PiecePair[], main: MatchedPieces): PiecePair[] {
  const unpaired = ({ pieces }: RepairedMesh, side: 'ofA' | 'ofB'): number[] =>
    [...pieces.slice(0, MOST_PIECES).keys()].filter((index) => !given.some((pair) => pair[side] === index));
  const free = new Map(unpaired(b, 'ofB').map((index) => [index, berthOf(b.pieces[index], main.ofB)]));
  const image = interpolate(main.forward, main.ofB.triangles, main.ofB.positions);
  const costOf = (onA: Berth, onB: Berth): number =>
    Math.abs(Math.log(onB.area / onA.area)) +
    Math.abs(onB.distance - onA.distance) +
    distanceBetween(pointAt(image, onA.anchor), pointAt(main.ofB.positions, onB.anchor)) / Math.sqrt(main.ofB.area);
  return unpaired(a, 'ofA').flatMap((ofA) => {
    const berth = berthOf(a.pieces[ofA], main.ofA);
    const [best] = [...free]
      .filter(([ofB]) => sameTopology(a.pieces[ofA], b.pieces[ofB]))
      .map(([ofB, other]) => ({ ofB, cost: costOf(berth, other) }))
      .sort((first, second) => first.cost - second.cost);
    if (!best) return [];
    free.delete(best.ofB);
    return [{ ofA, ofB: best.ofB, landmarks: [] }];
  });
}

function meanDistortion(matches: MatchedPieces[]): MatchDistortion {
  const area = matches.reduce((sum, { ofA }) => sum + ofA.area, 0);
  const mean = (name: keyof MatchDistortion): number =>
    roundFigure(matches.reduce((sum, { ofA, distortion }) => sum + ofA.area * distortion[name], 0) / area);
  return {
    angle: mean('angle'),
    areaSpread: mean('areaSpread'),
    flipped: matches.reduce((sum, { distortion }) => sum + distortion.flipped, 0),
    flippedShare: mean('flippedShare'),
    roundTrip: mean('roundTrip'),
  };
}
