import type { Context } from '../core/context.js';
import { factorize, type CholeskyFactor } from '../linalg/cholesky.js';
import { laplacian } from '../mesh/laplacian.js';
import { cotanWeights } from '../mesh/metric.js';
import { next, type Connectivity, type Surface } from '../mesh/surface.js';
import type { Cocycles } from '../topology/cocycles.js';

/** Closed forms in little memory: on the halfedge from u to v, form k is its cocycle plus f_k(v) - f_k(u). */
export interface ClosedForms {
  cocycles: Cocycles;
  /** f_k(v) is at `v * cocycles.width + k`. */
  potentials: Float64Array;
}

export interface HarmonicForms extends ClosedForms {
  /** The inner products ∫ ω_i ∧ *ω_j of these very forms, so at least those of the exact harmonic forms. */
  gram: number[][];
}

/** A closed surface with the weights of its energy. */
export interface WeightedMesh extends Connectivity {
  /** Each halfedge's share of its edge's weight. */
  weights: Float64Array;
}

/** All that diffusing needs and that does not depend on the forms. */
export interface Diffusion extends WeightedMesh {
  factor: CholeskyFactor;
}

const PINNED_VERTEX = 0;
/** Periods and energies do not change with scale, so these bounds on the net flow out of a vertex are pure numbers. */
const SETTLED_FLOW = 1e-9;
const NEGLIGIBLE_WORK = 1e-12;
const MAX_SOLVES = 4;
/** Up to this many forms, every vertex's term of the Gram matrix is cheap enough to add up exactly. */
const FEW_FORMS = 64;

export function prepareDiffusion(surface: Surface, context: Context): Diffusion {
  const { vertexCount, triangles, twins } = surface;
  const weights = cotanWeights(surface);
  const factor = factorize(laplacian(surface, weights, [PINNED_VERTEX]), context);
  return { vertexCount, triangles, twins, weights, factor };
}

/**
 * The steady state of diffusion: adds to each cocycle c the df that leaves no net flow out of any vertex, L f = div c.
 * Where needles make the solve lose digits, the flow that is left over is diffused again.
 */
export function diffuse(diffusion: Diffusion, cocycles: Cocycles, context: Context): HarmonicForms {
  const { width } = cocycles;
  const solve = (flows: Float64Array): Float64Array => {
    context.progress('Smoothing the flows');
    flows.fill(0, PINNED_VERTEX * width, (PINNED_VERTEX + 1) * width);
    diffusion.factor.solve(flows, width);
    return flows;
  };
  const potentials = solve(cocycleOutflows(diffusion, cocycles));
  const forms = { cocycles, potentials };
  for (let solves = 1, before = Infinity; ; solves++) {
    const { outflows, cocycleProducts } = measureFlows(diffusion, forms, context);
    const residual = largestMagnitude(outflows);
    if (residual < SETTLED_FLOW || residual > before / 4 || solves === MAX_SOLVES) {
      return { ...forms, gram: sumByParts(cocycleProducts, potentials, outflows, context) };
    }
    const correction = solve(outflows);
    for (let i = 0; i < potentials.length; i++) potentials[i] += correction[i];
    before = residual;
  }
}

/** The Gram matrix of any closed forms, harmonic or not. */
export function gramMatrix(mesh: WeightedMesh, forms: ClosedForms, context: Context): number[][] {
  const { outflows, cocycleProducts } = measureFlows(mesh, forms, context);
  return sumByParts(cocycleProducts, forms.potentials, outflows, context);
}

/** Σ coefficients[k] ω_k on each halfedge. */
export function combineForms(mesh: Connectivity, forms: ClosedForms, coefficients: ArrayLike<number>): Float64Array {
  const { triangles, vertexCount } = mesh;
  const { width, starts, columns, values } = forms.cocycles;
  const potential = new Float64Array(vertexCount);
  const factors = Float64Array.from(coefficients);
  for (let v = 0; v < vertexCount; v++) {
    let sum = 0;
    for (let k = 0; k < width; k++) sum += factors[k] * forms.potentials[v * width + k];
    potential[v] = sum;
  }
  const form = new Float64Array(triangles.length);
  for (let h = 0; h < form.length; h++) {
    let sum = potential[triangles[next(h)]] - potential[triangles[h]];
    for (let i = starts[h]; i < starts[h + 1]; i++) sum += factors[columns[i]] * values[i];
    form[h] = sum;
  }
  return form;
}

function cocycleOutflows({ vertexCount, triangles, twins, weights }: WeightedMesh, cocycles: Cocycles): Float64Array {
  const { width, starts, columns, values } = cocycles;
  const outflows = new Float64Array(vertexCount * width);
  for (let h = 0; h < triangles.length; h++) {
    for (let i = starts[h]; i < starts[h + 1]; i++) {
      outflows[triangles[h] * width + columns[i]] += (weights[h] + weights[twins[h]]) * values[i];
    }
  }
  return outflows;
}

/** The flow w ω out of each vertex, and the products Σ w c_i ω_j of each cocycle with each form. */
function measureFlows(
  { triangles, twins, weights }: WeightedMesh,
  { cocycles, potentials }: ClosedForms,
  context: Context,
): { outflows: Float64Array; cocycleProducts: Float64Array[] } {
  const { width, starts, columns, values } = cocycles;
  const outflows = new Float64Array(potentials.length);
  const cocycleProducts = Array.from({ length: width }, () => new Float64Array(width));
  const jumps = new Float64Array(width);
  const flows = new Float64Array(width);
  for (let h = 0; h < triangles.length; h++) {
    if ((h & 0x1fff) === 0) context.progress('Measuring the flows', h / triangles.length);
    if (twins[h] < h) continue;
    const weight = weights[h] + weights[twins[h]];
    const tail = triangles[h] * width;
    const head = triangles[next(h)] * width;
    for (let i = starts[h]; i < starts[h + 1]; i++) jumps[columns[i]] += values[i];
    for (let k = 0; k < width; k++) {
      const flow = weight * (potentials[head + k] - potentials[tail + k] + jumps[k]);
      outflows[tail + k] += flow;
      outflows[head + k] -= flow;
      flows[k] = flow;
    }
    for (let i = starts[h]; i < starts[h + 1]; i++) {
      const products = cocycleProducts[columns[i]];
      for (let k = 0; k < width; k++) products[k] += values[i] * flows[k];
      jumps[columns[i]] = 0;
    }
  }
  return { outflows, cocycleProducts };
}

/**
 * <ω_i, ω_j> = <c_i, ω_j> - Σ_v f_i(v) outflow_j(v), whether or not the forms have settled. With many forms, a vertex
 * whose term is mere rounding adds that term's norm to the diagonal instead, which can only raise the matrix.
 */
function sumByParts(
  gram: Float64Array[],
  potentials: Float64Array,
  outflows: Float64Array,
  context: Context,
): number[][] {
  const width = gram.length;
  let allowance = 0;
  for (let at = 0; at < potentials.length; at += width) {
    if ((at & 0x3ff) < width) context.progress('Adding up the energies', at / potentials.length);
    const work = width > FEW_FORMS ? norm(potentials, at, width) * norm(outflows, at, width) : Infinity;
    if (work < NEGLIGIBLE_WORK) {
      allowance += work;
      continue;
    }
    for (let i = 0; i < width; i++) {
      const row = gram[i];
      const potential = potentials[at + i];
      for (let j = 0; j < width; j++) row[j] -= potential * outflows[at + j];
    }
  }
  return gram.map((row, i) => Array.from(row, (value, j) => (value + gram[j][i]) / 2 + (i === j ? allowance : 0)));
}

function norm(values: Float64Array, start: number, count: number): number {
  let sum = 0;
  for (let i = start; i < start + count; i++) sum += values[i] * values[i];
  return Math.sqrt(sum);
}

function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  return largest;
}
