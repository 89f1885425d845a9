import type { Context } from '../core/context.js';
import type { IntrinsicTriangulation } from '../mesh/intrinsic-triangulation.js';
import { faceArea } from '../mesh/metric.js';
import { faceOf, next } from '../mesh/surface.js';
import { faceErrors } from './error-indicator.js';
import type { HarmonicForms } from './harmonic.js';
import type { Periods } from './period-matrix.js';

export interface RefinementGoal {
  tolerance: number;
  maxFaces: number;
}

/** Between two solves the mesh grows, and the forecast falls, by at most these factors: it is good only so far. */
const [MAX_GROWTH, MAX_GAIN] = [3, 5];
/** Aims a little under the tolerance: falling short would cost another solve at full size. */
const AIM = 0.88;
/**
 * Seen from edges this many times longer than its shortest, a vertex is a point, such as a pinhole, towards which the
 * density grows without bound. Each split beside it then raises its density, so that the splitting goes on inwards.
 */
const [POINT_RATIO, POINT_BOOST] = [8, 1.4];

/** Splits edges where the error is, until it is forecast to meet the tolerance. False if it could split none. */
export function refineWhereWrong(
  mesh: IntrinsicTriangulation,
  solution: HarmonicForms & Periods,
  { tolerance, maxFaces }: RefinementGoal,
  context: Context,
): boolean {
  const facesBefore = mesh.halfedgeCount / 3;
  const faceLimit = Math.min(maxFaces, Math.ceil(MAX_GROWTH * facesBefore));
  if (facesBefore + 2 > faceLimit) return false;
  const measured = faceErrors(mesh.surface(), solution, context);
  mesh.reserve(faceLimit);
  const forecast = new ErrorForecast(mesh, measured, faceLimit);
  const goal = forecast.total * Math.max((AIM * tolerance) / solution.errorBound, 1 / MAX_GAIN);
  const stage = `Refining: the error bound is ${solution.errorBound.toPrecision(2)}`;
  const unfinished = (): boolean => forecast.total > goal && mesh.halfedgeCount / 3 + 2 <= faceLimit;
  for (let swept = 0; swept < mesh.halfedgeCount / 3 && unfinished();) {
    const threshold = forecast.typicalError();
    swept = mesh.halfedgeCount / 3;
    for (let f = 0; f < swept && unfinished(); f++) {
      if ((f & 0xfff) === 0)
        context.progress(stage, (mesh.halfedgeCount / 3 - facesBefore) / (faceLimit - facesBefore));
      if (forecast.errors[f] >= threshold) forecast.split(longestSide(mesh.lengths, f));
    }
  }
  mesh.onChange = undefined;
  return mesh.halfedgeCount / 3 > facesBefore;
}

function longestSide(lengths: Float64Array, face: number): number {
  const longer = lengths[3 * face] >= lengths[3 * face + 1] ? 3 * face : 3 * face + 1;
  return lengths[longer] >= lengths[3 * face + 2] ? longer : 3 * face + 2;
}

/**
 * A linear function misses a smooth one on a triangle by an energy of about area x diameter² x (second derivative)².
 * The last factor, the density, is measured at the vertices, and then forecasts the error of faces not yet solved on.
 */
class ErrorForecast {
  readonly errors: Float64Array;
  total = 0;
  /** Cube roots, so that a face's product is the geometric mean over its corners. */
  private readonly densities: Float64Array;
  private readonly shortestEdges: Float64Array;
  private readonly mesh: IntrinsicTriangulation;

  constructor(mesh: IntrinsicTriangulation, measured: Float64Array, faceLimit: number) {
    this.mesh = mesh;
    this.errors = new Float64Array(faceLimit);
    this.densities = new Float64Array(mesh.vertexCount + faceLimit - measured.length);
    this.shortestEdges = new Float64Array(mesh.vertexCount).fill(Infinity);
    const bulks = new Float64Array(mesh.vertexCount);
    for (let f = 0; f < measured.length; f++) {
      const bulk = this.bulk(f);
      for (let h = 3 * f; h < 3 * f + 3; h++) {
        const vertex = mesh.triangles[h];
        this.densities[vertex] += measured[f];
        this.shortestEdges[vertex] = Math.min(this.shortestEdges[vertex], mesh.lengths[h]);
        bulks[vertex] += bulk;
      }
    }
    for (let v = 0; v < bulks.length; v++) this.densities[v] = Math.cbrt(this.densities[v] / bulks[v]);
    for (let f = 0; f < measured.length; f++) this.update(f);
    mesh.onChange = (face): void => this.update(face);
  }

  /** The mean error of a face, with each weighted by its error; a little less, so that some face reaches it. */
  typicalError(): number {
    let [sum, squares] = [0, 0];
    for (let f = 0; f < this.mesh.halfedgeCount / 3; f++) {
      sum += this.errors[f];
      squares += this.errors[f] ** 2;
    }
    return (0.99 * squares) / sum;
  }

  split(h: number): void {
    const { mesh, densities, shortestEdges } = this;
    if (!mesh.canSplit(h)) {
      this.total -= this.errors[faceOf(h)];
      this.errors[faceOf(h)] = 0;
      return;
    }
    densities[mesh.vertexCount] = Math.sqrt(densities[mesh.triangles[h]] * densities[mesh.triangles[next(h)]]);
    for (const end of [mesh.triangles[h], mesh.triangles[next(h)]]) {
      if (end < shortestEdges.length && mesh.lengths[h] > POINT_RATIO * shortestEdges[end])
        densities[end] *= POINT_BOOST;
    }
    mesh.splitEdge(h);
  }

  private update(face: number): void {
    const { triangles } = this.mesh;
    const { densities } = this;
    const density =
      densities[triangles[3 * face]] * densities[triangles[3 * face + 1]] * densities[triangles[3 * face + 2]];
    const error = density * this.bulk(face);
    this.total += error - this.errors[face];
    this.errors[face] = error;
  }

  private bulk(face: number): number {
    const { lengths } = this.mesh;
    return faceArea(lengths, face) * (lengths[3 * face] ** 2 + lengths[3 * face + 1] ** 2 + lengths[3 * face + 2] ** 2);
  }
}
