import type { Topology } from '../../mesh/surface.js';
import { LATTICE_GENUS_LIMIT } from '../least-energies.js';
import { periodGenus } from '../reduce.js';
import type { CompareReport } from '../report-types.js';

const MOST_KINDS = 4;

export function topologyName({ genus, boundaries }: Topology): string {
  if (boundaries === 0) return `closed, genus ${genus}`;
  return `genus ${genus} with ${boundaries} ${boundaries === 1 ? 'boundary' : 'boundaries'}`;
}

export function explainTopologies(a: Topology[], b: Topology[]): string {
  return `The topology differs, so no conformal map joins them: A ${describePieces(a)}, and B ${describePieces(b)}.`;
}

function describePieces(pieces: Topology[]): string {
  if (pieces.length === 1) return `is one piece (${topologyName(pieces[0])})`;
  const counts = new Map<string, number>();
  for (const name of pieces.map(topologyName)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const kinds = [...counts].map(([name, count]) => `${count} x ${name}`);
  const listed = kinds.length > MOST_KINDS ? [...kinds.slice(0, MOST_KINDS), 'and more'] : kinds;
  return `has ${pieces.length} pieces (${listed.join('; ')})`;
}

type Findings = Omit<CompareReport, 'format' | 'explanation'>;

export function explainVerdict(findings: Findings, pieces: Topology[]): string {
  if (pieces.every((piece) => periodGenus(piece) === 0)) return explainWithoutPeriods(pieces);
  if (findings.verdict === 'same') return explainSame(findings, pieces);
  const lowerBound = rounded(findings.lowerBound ?? 0);
  if (findings.verdict === 'different') {
    return `They are conformally different: proved to be at least ${lowerBound} apart, where the tolerance is ${findings.tolerance}.`;
  }
  const found =
    findings.distance === null ? 'No fit was found' : `The best fit found is ${rounded(findings.distance)} apart`;
  const cause = pieces.some((piece) => periodGenus(piece) > LATTICE_GENUS_LIMIT)
    ? `Changes of basis are only searched up to genus ${LATTICE_GENUS_LIMIT}.`
    : `There are too many ways to line up their ${pieces.length > 1 ? 'pieces and ' : ''}handles to try them all.`;
  return `${found}, but only ${lowerBound} is proved, where the tolerance is ${findings.tolerance}. ${cause}`;
}

function explainWithoutPeriods(pieces: Topology[]): string {
  const kinds = [
    ...(pieces.some(({ boundaries }) => boundaries === 0) ? ['closed surfaces of genus 0'] : []),
    ...(pieces.some(({ boundaries }) => boundaries > 0) ? ['disks'] : []),
  ];
  return (
    `All ${kinds.join(' are conformally the same, and all ')} are conformally the same: each maps onto any other with ` +
    'its angles kept. This says nothing about whether the two look alike.'
  );
}

function explainSame({ pairs, mirrored }: Findings, pieces: Topology[]): string {
  const furthest = pairs.reduce(
    (worst, { distance, errorBounds }) => Math.max(worst, (distance ?? 0) + errorBounds[0] + errorBounds[1]),
    0,
  );
  const subject = mirrored ? 'A and the mirror image of B' : 'They';
  const verdict = `${subject} are conformally the same: proved to be at most ${rounded(furthest)} apart.`;
  if (!pieces.some((piece) => piece.boundaries > 0 && periodGenus(piece) > 0)) return verdict;
  return `${verdict} A surface with a boundary is compared through its double, which does not tell it from its mirror image.`;
}

function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}
