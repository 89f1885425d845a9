import type { Context } from '../../core/context.js';
import { bestRotation, pointAt } from '../../linalg/three-dimensions.js';
import type { VertexPair } from '../../maps/layout.js';
import { topologyOf, type EmbeddedSurface } from '../../mesh/surface.js';
import { badness, measureMatch, type MatchDistortion, type SurfaceMap } from './distortion.js';
import { magnification, type Domain, type Overlay } from './domain.js';
import { Fitting, type Guess } from './fitting.js';
import type { Mark } from './landmark-warp.js';
import { interpolate, placeAtCorner, surfacePoints, type SurfacePoints } from './nearest-point.js';
import { bestRigidFit, NO_ROTATION } from './rigid-fit.js';
import { unitShape, type Shape } from './shape.js';
import { sideOf, type Sides } from './sides.js';
import { sphereDomain } from './sphere-domain.js';
import { SurfaceSearch } from './surface-search.js';
import { torusDomain } from './torus-domain.js';

export interface SurfaceMatch extends SurfaceMap {
  distortion: MatchDistortion;
}

/** Where a rotation lays A this near to B, the two are in one pose; at the second, bending could only do harm. */
const [SAME_POSE_GAP, SAME_SURFACE_GAP] = [0.004, 1e-4];
/** So many overlays are fitted at most, and only those that start within this factor of the best. */
const [MOST_FITS, NEAR_TIE] = [3, 2];
/** A map with less badness than this is not worth trying to beat. */
const GOOD_ENOUGH = 0.2;
/** Nor is a fit with less strain than this: it is rigid but for the meshing. */
const RIGID_STRAIN = 1e-3;
/** The domain is fully trusted where it keeps this share of the area, and the conformal map kept down to the second. */
const [TRUSTED_AREA, KEPT_AREA] = [0.25, 0.003];
/** The pull's smoothing lengths, each with its most rounds: first on the coarse copies, then on the meshes. */
const COARSE_PULLS = [
  { length: 0.06, rounds: 15 },
  { length: 0.025, rounds: 10 },
];
const FINE_PULLS = [
  { length: 0.025, rounds: 5 },
  { length: 0.008, rounds: 3 },
];
/** What an overlay's mean squared distance from B costs, against its strain. */
const GAP_WEIGHT = 10;
/** In the end, facing apart counts only so much as to tell the two sides of a thin sheet apart. */
const FINAL_FACING = 0.002;

interface Pair {
  a: Shape;
  b: Shape;
  marks: Mark[];
}

/** One overlay of the domain, tried on the coarse copies. */
interface Attempt {
  overlay: Domain[number];
  guess: Guess;
}

/** Of two connected surfaces with the same genus and number of boundaries. */
export function matchSurfaces(
  surfaces: [EmbeddedSurface, EmbeddedSurface],
  landmarks: VertexPair[],
  context: Context,
): SurfaceMatch {
  const [a, b] = surfaces.map(unitShape);
  const sides: Sides = [sideOf(a, context), sideOf(b, context)];
  const domain = (topologyOf(a).genus === 0 ? sphereDomain : torusDomain)(sides, landmarks, context);
  const marks = landmarks.map(([vertex, partner]) => ({ vertex, target: pointAt(b.positions, partner) }));
  const matches: SurfaceMatch[] = [];
  for (const map of candidateMaps(sides, domain, marks, context)) {
    for (const [vertex, partner] of landmarks) {
      placeAtCorner(map.forward, vertex, b.triangles.indexOf(partner));
      placeAtCorner(map.inverse, partner, a.triangles.indexOf(vertex));
    }
    const distortion = measureMatch(a, b, map);
    matches.push({ ...map, distortion });
    if (badness(distortion) < GOOD_ENOUGH) break;
  }
  return matches.reduce((best, match) => (badness(match.distortion) < badness(best.distortion) ? match : best));
}

/** From the stiffest to the loosest: A turned; A bent; the conformal map with its limbs bent; the conformal map. */
function* candidateMaps(sides: Sides, domain: Domain, marks: Mark[], context: Context): Generator<SurfaceMap> {
  const [a, b] = sides.map(({ whole }) => whole);
  const coarse = {
    a: sides[0].coarse,
    b: sides[1].coarse,
    marks: marks.map((mark) => ({ ...mark, vertex: sides[0].standIns[mark.vertex] })),
  };
  const attempts = domain.map((overlay) => ({ overlay, guess: guessFrom(coarse, overlay('coarse'), context) }));
  const fitting = new Fitting(a, b, marks, context);

  const turns = attempts.map(({ guess }) => bestRotation(coarse.a.positions, guess.points, coarse.a.masses));
  const rigid = bestRigidFit({ ...coarse, b }, [NO_ROTATION, ...turns], context);
  if (rigid.gap < SAME_POSE_GAP) {
    fitting.turn(rigid.rotation);
    yield rigid.gap < SAME_SURFACE_GAP ? fitting.result(FINAL_FACING) : finish(fitting);
  }

  const { attempt, fitting: coarseFitting } = bestFit(coarse, likeliest(coarse, attempts, context), context);
  fitting.startFrom(coarseFitting, sides[0].coarseVertices);
  yield finish(fitting);

  const overlay = attempt.overlay('whole');
  const guess = guessFrom({ a, b }, overlay, context);
  fitting.start(guess);
  fitting.pin(
    Uint8Array.from(guess.trust, (trust) => Number(trust * TRUSTED_AREA > KEPT_AREA)),
    guess.points,
  );
  yield finish(fitting);

  // The bare conformal map has too little freedom to meet landmarks.
  if (marks.length > 0) return;
  const reversed = { pointsOfA: overlay.pointsOfB, pointsOfB: overlay.pointsOfA };
  yield {
    forward: throughDomain({ a, b }, overlay, context),
    inverse: throughDomain({ a: b, b: a }, reversed, context),
  };
}

/** The paper's f2⁻¹ ∘ f1: each vertex of A goes to the point of B that lies nearest to it in the domain. */
function throughDomain(
  { a, b }: Omit<Pair, 'marks'>,
  { pointsOfA, pointsOfB }: Overlay,
  context: Context,
): SurfacePoints {
  return new SurfaceSearch(a, b, pointsOfB).findAll(pointsOfA, surfacePoints(a.vertexCount), context);
}

function guessFrom({ a, b }: Omit<Pair, 'marks'>, overlay: Overlay, context: Context): Guess {
  const found = throughDomain({ a, b }, overlay, context);
  return {
    points: interpolate(found, b.triangles, b.positions),
    normals: interpolate(found, b.triangles, b.normals),
    trust: magnification(a, overlay.pointsOfA).map((size) => Math.min(1, size / TRUSTED_AREA)),
  };
}

/** Judges the overlays by the strain that each puts on the trusted part of A, and by how far off it leaves the rest. */
function likeliest({ a, b, marks }: Pair, attempts: Attempt[], context: Context): Attempt[] {
  const fitting = new Fitting(a, b, marks, context);
  const scored = attempts.map((attempt) => {
    const strain = fitting.start(attempt.guess);
    return { ...attempt, score: strain + GAP_WEIGHT * fitting.gap() };
  });
  scored.sort((p, q) => p.score - q.score);
  return scored.slice(0, MOST_FITS).filter(({ score }) => score <= NEAR_TIE * scored[0].score);
}

/** Fits each attempt in two ways: all at once, which suits a like pose, and from the body out along the limbs. */
function bestFit({ a, b, marks }: Pair, attempts: Attempt[], context: Context): { attempt: Attempt; fitting: Fitting } {
  const fits: { attempt: Attempt; fitting: Fitting; badness: number }[] = [];
  for (const attempt of attempts) {
    const trusted = [...attempt.guess.trust.keys()].filter((v) => attempt.guess.trust[v] === 1);
    for (const byLimbs of [false, true]) {
      const fitting = new Fitting(a, b, marks, context);
      fitting.start(attempt.guess);
      if (byLimbs) fitting.followLimbs(trusted);
      for (const { length, rounds } of COARSE_PULLS.slice(byLimbs ? 1 : 0)) fitting.pull(length, rounds);
      const fit = { attempt, fitting, badness: badness(measureMatch(a, b, fitting.result(FINAL_FACING))) };
      if (fitting.deformation.strain() < RIGID_STRAIN) return fit;
      fits.push(fit);
    }
  }
  return fits.reduce((best, fit) => (fit.badness < best.badness ? fit : best));
}

function finish(fitting: Fitting): SurfaceMap {
  for (const { length, rounds } of FINE_PULLS) fitting.pull(length, rounds);
  return fitting.result(FINAL_FACING);
}
