import type { Context } from '../core/context.js';
import { newFloats, newIntegers } from '../core/reserve.js';
import { enlarged } from '../linalg/integer-rows.js';
import { bluntness, halfTangent, medianLength } from './intrinsic-lengths.js';
import { Routes, STAY } from './intrinsic-routes.js';
import { next, previous, type Surface } from './surface.js';

/** The margin by which an edge must fail Delaunay's test, so that rounding never flips cocircular corners. */
const FLIP_THRESHOLD = 1e-10;
const ROUNDINGS_PER_LENGTH = 4;

/**
 * Another triangulation of the same closed polyhedral surface. Flips and splits draw new straight edges across it and
 * leave its metric as it is. The given vertices keep their numbers; an edge may come to join a vertex to itself.
 */
export class IntrinsicTriangulation {
  vertexCount: number;
  halfedgeCount: number;
  triangles: Int32Array;
  twins: Int32Array;
  lengths: Float64Array;
  readonly routes: Routes;
  /** Told of each face that a flip or a split has changed or added. */
  onChange?: (face: number) => void;
  private readonly suspects: number[] = [];
  private squaredBluntness = 0;

  constructor({ vertexCount, triangles, twins, lengths }: Surface) {
    this.vertexCount = vertexCount;
    this.halfedgeCount = triangles.length;
    this.triangles = newIntegers(triangles.length);
    this.twins = newIntegers(twins.length);
    this.lengths = newFloats(lengths.length);
    this.triangles.set(triangles);
    this.twins.set(twins);
    this.lengths.set(lengths);
    this.routes = new Routes(triangles.length);
  }

  /** A view, good until the next change. */
  surface(): Surface {
    const count = this.halfedgeCount;
    return {
      vertexCount: this.vertexCount,
      triangles: this.triangles.subarray(0, count),
      twins: this.twins.subarray(0, count),
      lengths: this.lengths.subarray(0, count),
    };
  }

  /** By how much rounding the new lengths has changed the heights of triangles, as shares of their bases, in all. */
  get drift(): number {
    return ROUNDINGS_PER_LENGTH * Number.EPSILON * Math.sqrt(this.squaredBluntness);
  }

  /**
   * Flips until no cotangent weight is negative. Of all triangulations on these vertices, that has the least energy.
   */
  makeDelaunay(context: Context): void {
    for (let h = 0; h < this.halfedgeCount; h++) {
      if ((h & 0xfff) === 0) context.progress('Evening out the triangles', h / this.halfedgeCount);
      if (this.twins[h] > h && this.flipIfNeeded(h)) this.flipSuspects();
    }
  }

  /** Room for this many faces, which `splitEdge` needs beforehand. */
  reserve(faceCount: number): void {
    if (3 * faceCount <= this.triangles.length) return;
    const lengths = new Float64Array(3 * faceCount);
    lengths.set(this.lengths);
    this.lengths = lengths;
    this.triangles = enlarged(this.triangles, 3 * faceCount);
    this.twins = enlarged(this.twins, 3 * faceCount);
    this.routes.ofHalfedge = enlarged(this.routes.ofHalfedge, 3 * faceCount);
  }

  /** False where halving the edge would leave a triangle that has no area in doubles. */
  canSplit(halfedge: number): boolean {
    return this.splitBluntness(halfedge) + this.splitBluntness(this.twins[halfedge]) < Infinity;
  }

  /** Adds a vertex, with the next free number, in the middle of an edge, and flips around it to stay Delaunay. */
  splitEdge(halfedge: number): void {
    const { twins } = this;
    // Where a face is glued to itself, splitting the second side must not move the first.
    const h = twins[halfedge] === previous(halfedge) ? twins[halfedge] : halfedge;
    const middle = this.vertexCount++;
    const secondHalf = this.splitSide(h, middle, true);
    const t = twins[h];
    const twinsSecondHalf = this.splitSide(t, middle, false);
    this.glue(h, twinsSecondHalf);
    this.glue(t, secondHalf);
    this.suspects.push(previous(h), previous(t), next(secondHalf), next(twinsSecondHalf));
    for (const changed of this.suspects) this.onChange?.((changed / 3) | 0);
    this.flipSuspects();
  }

  /**
   * Cuts the face of h in two, and returns the halfedge from m to b. For the routes, m stands at a or else at b.
   *
   *          c
   *        / | \
   *      a - m - b
   *        h
   */
  private splitSide(h: number, middle: number, standsAtTail: boolean): number {
    const { triangles, lengths } = this;
    const routes = this.routes.ofHalfedge;
    const [bc, ca] = [next(h), previous(h)];
    const added = this.halfedgeCount;
    this.halfedgeCount += 3;
    const median = medianLength(lengths[h], lengths[bc], lengths[ca]);
    const toApex = standsAtTail ? -routes[ca] : routes[bc];
    const half = lengths[h] / 2;
    this.squaredBluntness += this.splitBluntness(h);
    this.write(added, middle, half, standsAtTail ? routes[h] : STAY);
    this.write(added + 1, triangles[bc], lengths[bc], routes[bc]);
    this.write(added + 2, triangles[ca], median, -toApex);
    this.glue(added + 1, this.twins[bc]);
    this.write(h, triangles[h], half, standsAtTail ? STAY : routes[h]);
    this.write(bc, middle, median, toApex);
    this.glue(bc, added + 2);
    return added;
  }

  /** Squared, and summed over the two halves of the face of h. */
  private splitBluntness(h: number): number {
    const { lengths } = this;
    const median = medianLength(lengths[h], lengths[next(h)], lengths[previous(h)]);
    const half = lengths[h] / 2;
    return bluntness(half, lengths[next(h)], median) ** 2 + bluntness(half, lengths[previous(h)], median) ** 2;
  }

  private flipSuspects(): void {
    for (let h = this.suspects.pop(); h !== undefined; h = this.suspects.pop()) this.flipIfNeeded(h);
  }

  /**
   * The edge ab becomes dc. Of the sides, ca and db stay in their places, and bc and ad change faces.
   *
   *          c                c
   *        /   \            / | \
   *      a - h - b   =>   a   |   b
   *        \   /            \ | /
   *          d                d
   */
  private flipIfNeeded(h: number): boolean {
    const { triangles, twins, lengths } = this;
    const t = twins[h];
    const bc = next(h);
    const ca = previous(h);
    const ad = next(t);
    const db = previous(t);
    const square = lengths[h] * lengths[h];
    const cosineC = (lengths[bc] ** 2 + lengths[ca] ** 2 - square) / (lengths[bc] * lengths[ca]);
    const cosineD = (lengths[ad] ** 2 + lengths[db] ** 2 - square) / (lengths[ad] * lengths[db]);
    if (cosineC + cosineD > 0 || t === bc || t === ca) return false;
    const diagonal = this.flippedLength(h, t);
    if (diagonal === 0) return false;

    const routes = this.routes.ofHalfedge;
    const route = this.routes.join(routes[ca], routes[ad]);
    const [outsideBc, outsideAd] = [twins[bc], twins[ad]];
    this.write(h, triangles[ad], lengths[ad], routes[ad]);
    this.write(t, triangles[bc], lengths[bc], routes[bc]);
    this.write(bc, triangles[db], diagonal, -route);
    this.write(ad, triangles[ca], diagonal, route);
    this.glue(h, outsideAd === bc ? t : outsideAd);
    this.glue(t, outsideBc === ad ? h : outsideBc);
    this.glue(bc, ad);
    this.suspects.push(h, t, ca, db);
    this.onChange?.((h / 3) | 0);
    this.onChange?.((t / 3) | 0);
    return true;
  }

  /** The other diagonal, or 0 where the edge is Delaunay or rounding would leave a triangle without area. */
  private flippedLength(h: number, t: number): number {
    const { lengths } = this;
    const ab = lengths[h];
    const bc = lengths[next(h)];
    const ca = lengths[previous(h)];
    const ad = lengths[next(t)];
    const db = lengths[previous(t)];
    // The angles at c and d exceed π just where the tangents of their halves multiply to more than 1.
    if (!(halfTangent(ab, bc, ca) * halfTangent(ab, ad, db) > 1 + FLIP_THRESHOLD)) return 0;
    const [p, q] = [halfTangent(bc, ab, ca), halfTangent(db, ab, ad)];
    const halfSineSquared = (p + q) ** 2 / ((1 + p * p) * (1 + q * q));
    // The law of cosines at a, in the form that does not cancel.
    const diagonal = Math.sqrt((ca - ad) ** 2 + 4 * ca * ad * halfSineSquared);
    const squaredBluntness = bluntness(ca, ad, diagonal) ** 2 + bluntness(db, bc, diagonal) ** 2;
    if (!(squaredBluntness < Infinity)) return 0;
    this.squaredBluntness += squaredBluntness;
    return diagonal;
  }

  private write(h: number, tail: number, length: number, route: number): void {
    this.triangles[h] = tail;
    this.lengths[h] = length;
    this.routes.ofHalfedge[h] = route;
  }

  private glue(first: number, second: number): void {
    this.twins[first] = second;
    this.twins[second] = first;
  }
}
