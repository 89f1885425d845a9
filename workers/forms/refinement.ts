import type { Context } from '../core/context.js';
import type { IntrinsicTriangulation } from '../mesh/intrinsic-triangulation.js';
import { faceArea } from '../mesh/metric.js';
import { next } from '../mesh/surface.js';
import { faceErrors } from './error-indicator.js';
import type { HarmonicForms } from './harmonic.js';
import type { Periods } from './period-matrix.js';

export interface RefinementGoal {
  tolerance: number;
  maxFaces: number;
}

/** The mesh grows by at most this factor between two solves, since the forecast of the error is good only so far. */
const MAX_GROWTH = Number(process.env.GROW ?? 2.5);
/** Aims a little under the tolerance: falling short would cost another solve at full size. */
const AIM = Number(process.env.AIM ?? 0.88);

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
  const goal = (forecast.total * AIM * tolerance) / solution.errorBound;
  const stage = `Refining: the error bound is ${solution.errorBound.toPrecision(2)}`;
  const unfinished = (): boolean => forecast.total > goal && mesh.halfedgeCount / 3 + 2 <= faceLimit;
  while (unfinished()) {
    const threshold = forecast.typicalError();
    for (let f = 0, end = mesh.halfedgeCount / 3; f < end && unfinished(); f++) {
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
  private readonly densities: Float64Array;
  private readonly mesh: IntrinsicTriangulation;

  constructor(mesh: IntrinsicTriangulation, measured: Float64Array, faceLimit: number) {
    this.mesh = mesh;
    this.errors = new Float64Array(faceLimit);
    this.densities = new Float64Array(mesh.vertexCount + faceLimit - measured.length);
    const bulks = new Float64Array(mesh.vertexCount);
    for (let f = 0; f < measured.length; f++) {
      const bulk = this.bulk(f);
      for (let h = 3 * f; h < 3 * f + 3; h++) {
        this.densities[mesh.triangles[h]] += measured[f];
        bulks[mesh.triangles[h]] += bulk;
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
    return (Number(process.env.TH ?? 0.99) * squares) / sum;
  }

  split(h: number): void {
    const { mesh, densities } = this;
    densities[mesh.vertexCount] = Math.sqrt(densities[mesh.triangles[h]] * densities[mesh.triangles[next(h)]]);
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
