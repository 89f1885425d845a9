import type { Context } from '../../core/context.js';
import { transformPoints } from '../../linalg/three-dimensions.js';
import { vertexNormals } from '../../mesh/normals.js';
import { Deformation } from './deformation.js';
import type { SurfaceMap } from './distortion.js';
import { LandmarkWarp, type Mark } from './landmark-warp.js';
import { interpolate, surfacePoints, type SurfacePoints } from './nearest-point.js';
import { distancesFrom, type Shape } from './shape.js';
import { orientedPoints, SurfaceSearch } from './surface-search.js';

/** Where a map through the domain takes A's vertices on B, and how far that can be trusted at each: 0 to 1. */
export interface Guess {
  points: Float64Array;
  normals: Float64Array;
  trust: Float64Array;
}

/** The length over which a guess is smoothed. A grip of area / length² smooths over that length. */
const GUESS_LENGTH = 0.04;
/** How much facing apart counts against a nearest point, as a share of the smoothing length. */
const FACING = 0.4;
const MOMENTUM = 0.6;
/** Pulling stops once the vertices move less than this in a round, in the mean. */
const AT_REST = 1e-4;
/** The grip that keeps a vertex at its target. */
const PIN = 1000;
/** Limbs are followed outwards in steps of this length, or in this many longer ones. */
const [LIMB_STEP, MOST_LIMB_STEPS] = [0.02, 60];
/** Each step has so many rounds, in which the rings of the last few steps may still slide. */
const [ROUNDS_PER_STEP, LOOSE_STEPS] = [2, 4];

/** Bends A onto B, as rigidly as it can, by drawing the points of each towards the nearest ones of the other. */
export class Fitting {
  readonly deformation: Deformation;
  private readonly a: Shape;
  private readonly b: Shape;
  private readonly context: Context;
  private readonly warp: LandmarkWarp;
  private readonly onB: SurfaceSearch;
  private onA: SurfaceSearch | undefined;
  private readonly forward: SurfacePoints;
  private readonly inverse: SurfacePoints;
  /** Vertices that keep a given place, whatever is nearest. */
  private pins: { isPinned: Uint8Array; points: Float64Array } | undefined;

  constructor(a: Shape, b: Shape, marks: Mark[], context: Context) {
    this.a = a;
    this.b = b;
    this.context = context;
    this.deformation = new Deformation(a, context);
    this.warp = new LandmarkWarp(a, marks);
    this.onB = new SurfaceSearch(a, b, orientedPoints(b.positions, b.normals, 0));
    this.forward = surfacePoints(a.vertexCount);
    this.inverse = surfacePoints(b.vertexCount);
  }

  /** Lays A along the guess where that is trusted; its limbs follow rigidly. Returns the strain that this takes. */
  start({ points, normals, trust }: Guess): number {
    const { deformation } = this;
    const targets = points.slice();
    this.warp.apply(targets);
    const grips = trust.map((share, v) => (share * this.a.masses[v]) / GUESS_LENGTH ** 2);
    deformation.grip(grips);
    deformation.positions.set(points);
    deformation.fitRotations(normals);
    deformation.spreadRotations();
    deformation.moveTowards(targets);
    const miss = targets.reduce(
      (sum, value, at) => sum + grips[(at / 3) | 0] * (value - deformation.positions[at]) ** 2,
      0,
    );
    return deformation.strain() + miss;
  }

  /** Lays A down unbent. */
  turn(rotation: Float64Array): void {
    const { deformation } = this;
    deformation.positions.set(this.a.positions);
    transformPoints(deformation.positions, rotation);
    deformation.fitRotations(this.normals());
  }

  /** Takes over the fit of a coarser copy of A, whose vertices are the given ones of this. */
  startFrom(coarse: Fitting, vertices: Int32Array): void {
    const { deformation } = this;
    const grips = new Float64Array(this.a.vertexCount);
    const targets = new Float64Array(3 * this.a.vertexCount);
    vertices.forEach((v, i) => {
      grips[v] = 1;
      targets.set(coarse.deformation.positions.subarray(3 * i, 3 * i + 3), 3 * v);
      deformation.rotations.set(coarse.deformation.rotations.subarray(9 * i, 9 * i + 9), 9 * v);
    });
    deformation.grip(grips);
    deformation.spreadRotations();
    deformation.moveTowards(targets);
  }

  pin(isPinned: Uint8Array, points: Float64Array): void {
    this.pins = { isPinned, points };
  }

  /** Draws all of A to B, smoothing the pull over the given length, until it rests or the rounds are up. */
  pull(length: number, rounds: number): void {
    const { deformation, a } = this;
    const x = deformation.positions;
    deformation.grip(a.masses.map((mass, v) => mass / length ** 2 + (this.pins?.isPinned[v] ? PIN : 0)));
    const last = x.slice();
    for (let round = 0, moved = Infinity; round < rounds && moved > AT_REST; round++) {
      this.findNearest(FACING * length);
      deformation.moveTowards(this.targets());
      moved = 0;
      for (let at = 0; at < x.length; at++) {
        const move = x[at] - last[at];
        moved += a.masses[(at / 3) | 0] * Math.abs(move);
        last[at] = x[at];
        // Nearest points let the surface slide only a little in each round, so it keeps some of its speed.
        if (round > 0) x[at] += MOMENTUM * move;
      }
      deformation.fitRotations();
    }
    x.set(last);
  }

  /**
   * Draws A to B from the trusted vertices outwards. What lies beyond the front swings along rigidly, so each new ring
   * of a limb starts beside its partner, however differently the limb is bent.
   */
  followLimbs(trusted: number[]): void {
    const { deformation, a, b } = this;
    const depths = distancesFrom(a, [...trusted, ...this.warp.vertices]);
    const deepest = depths.reduce((most, depth) => Math.max(most, depth));
    const step = Math.max(LIMB_STEP, deepest / MOST_LIMB_STEPS);
    for (let front = 0; front < deepest + step; front += step) {
      const isBehind = Uint8Array.from(depths, (depth) => Number(depth <= front));
      deformation.grip(a.masses.map((mass, v) => (isBehind[v] * mass) / (LIMB_STEP / 2) ** 2));
      for (let round = 0; round < ROUNDS_PER_STEP; round++) {
        const facing = LIMB_STEP / 2;
        const queries = orientedPoints(deformation.positions, this.normals(), facing);
        this.onB.moveTo(orientedPoints(b.positions, b.normals, facing));
        this.context.progress('Following the limbs', front / (deepest + step));
        for (let v = 0; v < a.vertexCount; v++) {
          if (isBehind[v] && (front === 0 || depths[v] > front - LOOSE_STEPS * step))
            this.onB.find(queries, v, this.forward);
        }
        const targets = interpolate(this.forward, b.triangles, b.positions);
        this.warp.apply(targets);
        deformation.moveTowards(targets);
        deformation.fitRotations(interpolate(this.forward, b.triangles, b.normals));
        deformation.spreadRotations();
        deformation.moveTowards(targets);
      }
    }
  }

  /** The mean squared distance from A, as it lies now, to B. */
  gap(): number {
    const x = this.deformation.positions;
    this.onB.moveTo(orientedPoints(this.b.positions, this.b.normals, 0));
    this.onB.findAll(orientedPoints(x, x, 0), this.forward, this.context);
    const nearest = interpolate(this.forward, this.b.triangles, this.b.positions);
    return nearest.reduce((sum, value, at) => sum + this.a.masses[(at / 3) | 0] * (value - x[at]) ** 2, 0);
  }

  /** The map that the present fit gives. `facing` keeps the two sides of a thin sheet apart. */
  result(facing: number): SurfaceMap {
    const x = this.deformation.positions;
    const kept = x.slice();
    this.findNearest(facing);
    x.set(interpolate(this.forward, this.b.triangles, this.b.positions));
    this.warp.apply(x);
    this.findNearest(facing);
    x.set(kept);
    return structuredClone({ forward: this.forward, inverse: this.inverse });
  }

  private normals(): Float64Array {
    return vertexNormals({ positions: this.deformation.positions, triangles: this.a.triangles });
  }

  private findNearest(facing: number): void {
    const pointsOfA = orientedPoints(this.deformation.positions, this.normals(), facing);
    const pointsOfB = orientedPoints(this.b.positions, this.b.normals, facing);
    this.onA ??= new SurfaceSearch(this.b, this.a, orientedPoints(this.a.positions, this.a.normals, 0));
    this.onA.moveTo(pointsOfA);
    this.onB.moveTo(pointsOfB);
    this.onB.findAll(pointsOfA, this.forward, this.context);
    this.onA.findAll(pointsOfB, this.inverse, this.context);
  }

  /** Each vertex's mean of two pulls: to its nearest point of B, and from the points of B that are nearest to it. */
  private targets(): Float64Array {
    const { a, b, inverse, pins } = this;
    const x = this.deformation.positions;
    const sums = interpolate(this.forward, b.triangles, b.positions).map(
      (value, at) => a.masses[(at / 3) | 0] * (value - x[at]),
    );
    const weights = a.masses.slice();
    const feet = interpolate(inverse, a.triangles, x);
    for (let w = 0; w < b.vertexCount; w++) {
      for (let corner = 0; corner < 3; corner++) {
        const v = a.triangles[3 * inverse.faces[w] + corner];
        const weight = b.masses[w] * inverse.weights[3 * w + corner];
        weights[v] += weight;
        for (let k = 0; k < 3; k++) sums[3 * v + k] += weight * (b.positions[3 * w + k] - feet[3 * w + k]);
      }
    }
    const targets = sums.map((sum, at) => {
      const v = (at / 3) | 0;
      return pins?.isPinned[v] ? pins.points[at] : x[at] + sum / weights[v];
    });
    this.warp.apply(targets);
    return targets;
  }
}
