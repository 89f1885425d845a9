import type { Context } from '../core/context.js';
import { addVector, type IntegerVector } from '../linalg/integer-smith.js';
import type { Connectivity } from '../mesh/surface.js';
import { candidateLoops, type Candidate } from './candidate-loops.js';
import { ClassSignatures } from './class-signatures.js';
import { crossingCocycles, integrateCocycles, type Cocycles } from './cocycles.js';

/** Loops that pair up into a canonical basis are taken if they are at most this much longer in all. */
const PAIRING_ALLOWANCE = 1.25;

/** Exchanges the loops of a basis of a closed mesh for shorter whole combinations of them. */
export function shortBasis(
  mesh: Connectivity,
  lengths: Float64Array,
  basis: Int32Array[],
  context: Context,
): Int32Array[] {
  const candidates = candidateLoops(mesh, lengths, basis, context);
  const shortest = greedyBasis(candidates, crossingCocycles(mesh, basis), context);
  if (!shortest) return basis;
  const paired = pairedBasis(mesh, shortest, candidates, context);
  const chosen = paired && totalLength(paired) <= PAIRING_ALLOWANCE * totalLength(shortest) ? paired : shortest;
  return chosen.map(({ loop }) => loop);
}

function totalLength(loops: Candidate[]): number {
  return loops.reduce((sum, { length }) => sum + length, 0);
}

/**
 * Takes each candidate that, with those taken before, is part of a basis over the integers. That is so where the whole
 * linear forms that vanish on the earlier ones take values on it that have no common divisor.
 */
function greedyBasis(candidates: Candidate[], coordinates: Cocycles, context: Context): Candidate[] | undefined {
  const { width } = coordinates;
  const vanishing = new Set(Array.from({ length: width }, (_, k): IntegerVector => new Map([[k, 1]])));
  const taken: Candidate[] = [];
  for (const candidate of candidates) {
    context.progress('Choosing the shortest loops', taken.length / width);
    const values = valuesOn(vanishing, integrateCocycles(coordinates, candidate.loop));
    const [form, divisor] = reduceToOne(values);
    if (!form || Math.abs(divisor) !== 1) continue;
    vanishing.delete(form);
    if (taken.push(candidate) === width) return taken;
  }
  return undefined;
}

function valuesOn(forms: Set<IntegerVector>, point: number[]): Map<IntegerVector, number> {
  const values = new Map<IntegerVector, number>();
  for (const form of forms) {
    let value = 0;
    for (const [k, factor] of form) value += factor * point[k];
    if (value !== 0) values.set(form, value);
  }
  return values;
}

/** Euclid's algorithm: combines the forms in place until only one has a value, the greatest common divisor. */
function reduceToOne(values: Map<IntegerVector, number>): [IntegerVector | undefined, number] {
  while (values.size > 1) {
    const [[pivot, least]] = [...values].sort(([f, a], [g, b]) => Math.abs(a) - Math.abs(b) || f.size - g.size);
    for (const [form, value] of values) {
      if (form === pivot) continue;
      const quotient = Math.round(value / least);
      addVector(form, pivot, -quotient);
      if (value === quotient * least) values.delete(form);
      else values.set(form, value - quotient * least);
    }
  }
  return [...values].at(0) ?? [undefined, 0];
}

/**
 * Pairs that cross once and cross no other pair. It keeps the long loops of the shortest basis, which go round the
 * tunnels, and gives each a short partner that gets in the way of few others.
 */
function pairedBasis(
  mesh: Connectivity,
  shortest: Candidate[],
  candidates: Candidate[],
  context: Context,
): Candidate[] | undefined {
  const crossings = crossingCocycles(
    mesh,
    shortest.map(({ loop }) => loop),
  );
  const burden = ({ loop, length }: Candidate): number =>
    length * integrateCocycles(crossings, loop).reduce((sum, count) => sum + Math.abs(count), 0);
  const partners = candidates
    .map((candidate) => ({ candidate, burden: burden(candidate) }))
    .sort((a, b) => a.burden - b.burden)
    .map(({ candidate }) => candidate);

  const [taken, single] = [new ClassSignatures(mesh), new ClassSignatures(mesh)];
  const pairs: Candidate[] = [];
  for (const first of [...shortest.toReversed(), ...candidates]) {
    if (taken.along(first.loop) !== 0) continue;
    context.progress('Pairing up the loops', pairs.length / shortest.length);
    single.reset([first.loop]);
    const second = partners.find(({ loop }) => Math.abs(single.along(loop)) === 1 && taken.along(loop) === 0);
    if (!second) return undefined;
    taken.add(first.loop);
    taken.add(second.loop);
    if (pairs.push(first, second) === shortest.length) return pairs;
  }
  return undefined;
}
