import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { PieceReport } from '../../../workers/protocol/views.js';
import { Warnings } from '../../controls/feedback.js';
import { Facts, Section, Select } from '../../controls/fields.js';
import { Matrix } from '../../controls/matrix.js';
import { figure, topologyText, whole } from '../../format.js';
import { ask } from '../../host/connection.js';
import { host, isBusy } from '../../host/topics.js';
import { periodGenus } from '../../state/view.js';
import { Waiting } from '../waiting.js';

const MOST_LISTED = 200;
const TOLERANCES = [
  { value: undefined, label: 'The mesh as it is' },
  ...[1e-2, 1e-3, 1e-4, 1e-5].map((value) => ({ value, label: `Refine to ${value.toExponential()}` })),
];

function PiecePeriods({ piece }: { piece: PieceReport }): JSX.Element | null {
  const {
    periodMatrix,
    errorBound = 0,
    paperMatrices: paper,
    intersections = [],
    canonicalBasis = [],
    leastEnergies,
  } = piece;
  if (!periodMatrix) return null;
  // One digit more than the bound vouches for.
  const decimals = Math.max(3, Math.min(8, 1 + Math.ceil(-Math.log10(errorBound))));
  return (
    <>
      {piece.boundaries > 0 && (
        <p class="note">
          This is the period matrix of the double: the piece glued to its mirror image along the boundary.
        </p>
      )}
      <Matrix name="Period matrix" matrix={periodMatrix} decimals={decimals} />
      <Facts
        facts={[
          {
            label: 'Proved error',
            value: figure(errorBound),
            poor: piece.toleranceReached === false,
            tip: 'The true period matrix of this mesh is at most this far away.',
          },
          {
            label: 'Basis',
            value: piece.reduced ? 'Siegel-reduced' : 'Not reduced',
            tip: 'A reduced matrix is the simplest of those that describe the same surface.',
          },
          { label: 'Solved on', value: `${whole(piece.solvedFaces ?? piece.faces)} triangles` },
          leastEnergies && {
            label: 'Least energies',
            value: leastEnergies
              .slice(0, 2)
              .map((energy) => figure(energy, 4))
              .join(', '),
            tip: 'Of harmonic forms with whole periods. No change of basis alters them.',
          },
        ]}
      />
      <details>
        <summary>Loops and the canonical basis</summary>
        <Matrix name="Intersections of the loops" matrix={intersections} decimals={0} />
        <Matrix name="Canonical basis, in loops" matrix={canonicalBasis} decimals={0} />
      </details>
      {paper && (
        <details>
          <summary>The paper’s matrices</summary>
          <Matrix name="C" matrix={paper.C} decimals={0} />
          <Matrix name="S" matrix={paper.S} decimals={decimals} />
          <Matrix name="R" matrix={paper.R} decimals={decimals} />
          <Matrix name="P" matrix={paper.P} decimals={decimals} />
        </details>
      )}
    </>
  );
}

export function PeriodsSection(): JSX.Element {
  const chosen = useSignal(0);
  const analysis = host.analysis.value;
  const pieces = [...(host.model.value?.pieces.entries() ?? [])]
    .filter(([, piece]) => periodGenus(piece) > 0)
    .slice(0, MOST_LISTED);
  if (pieces.length === 0) {
    return (
      <Section title="Conformal structure">
        <p class="note">
          There is no period matrix: all closed surfaces of genus 0 are conformally the same, and so are all disks.
        </p>
      </Section>
    );
  }
  const index = pieces.some(([i]) => i === chosen.value) ? chosen.value : pieces[0][0];
  const exportForms = (
    <button
      class="button quiet"
      data-tip="The forms, the conformal factor and the loops, for NumPy and MeshLab."
      onClick={() => ask('export', { kind: 'forms' })}
    >
      Export Forms…
    </button>
  );
  return (
    <Section title="Conformal structure" aside={exportForms}>
      {pieces.length > 1 && (
        <Select
          label="Piece"
          tip="Pieces are numbered from 0, the largest first."
          options={pieces.map(([value, piece]) => ({ value, label: `${value}: ${topologyText(piece)}` }))}
          value={index}
          onChange={(value) => (chosen.value = value)}
        />
      )}
      <Select
        label="Accuracy"
        tip="Splits triangles inside the same surface, until the proved error is this small."
        options={TOLERANCES}
        value={analysis?.tolerance}
        onChange={(tolerance) => ask('analyze', { method: 'direct', tolerance })}
      />
      <Waiting lane="analysis" />
      {!analysis && !isBusy('analysis') && (
        <button class="button" onClick={() => ask('analyze', { method: 'direct' })}>
          Compute the Period Matrix
        </button>
      )}
      {analysis?.method === 'paper' && <p class="note">By the paper’s method.</p>}
      {analysis && <Warnings messages={analysis.warnings} />}
      {analysis && <PiecePeriods piece={analysis.report.pieces[index]} />}
    </Section>
  );
}
