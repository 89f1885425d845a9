import { ChartSpline, Play } from 'lucide-preact';
import type { FunctionComponent, JSX } from 'preact';
import type { Plot } from '../../../workers/protocol/events.js';
import type { Method } from '../../../workers/protocol/views.js';
import { Chart, ChartKey } from '../../controls/chart.js';
import { Callout, EmptyState } from '../../controls/feedback.js';
import { Facts, Select, Slider } from '../../controls/fields.js';
import { counted, figure, percent } from '../../format.js';
import { ask } from '../../host/connection.js';
import { host, isBusy } from '../../host/topics.js';
import { fitsOnSphere, formNumber, levelDetail, mainGenus, morph, stage, type Stage } from '../../state/view.js';
import { PaneView } from '../../viewport/pane-view.js';
import { rightPane } from '../../viewport/pane.js';
import { DomainPane } from '../unwrap/panes.js';
import { Waiting } from '../waiting.js';

const MORPH_MS = 2200;

function Simplify(): JSX.Element {
  return (
    <>
      <p class="note">
        Edges collapse until only the topology is left. The loops are found there, and carried back up through every
        split.
      </p>
      <Slider
        live
        label="Detail"
        tip="Slide through the progressive mesh of the largest piece."
        range={[0, 1, 0.005]}
        ends={['Base mesh', 'Original']}
        value={levelDetail.value}
        onChange={(detail) => (levelDetail.value = detail)}
      />
      {mainGenus.value > 0 && host.model.value?.pieces[0].boundaries !== 0 && (
        <p class="note">
          With a boundary, the loops belong to the surface’s double, so they show on the original only.
        </p>
      )}
    </>
  );
}

function Forms(): JSX.Element {
  const genus = mainGenus.value;
  if (genus === 0)
    return (
      <p class="note">
        A sphere or a disk has no loop that cannot shrink to a point, and so no harmonic form. Try a model with a
        handle.
      </p>
    );
  const options = Array.from({ length: 2 * genus }, (_, k) => ({
    value: k,
    label: `${k < genus ? 'a' : 'b'}${(k % genus) + 1}`,
  }));
  return (
    <>
      <p class="note">
        For each loop there is one smoothest way to climb by 1 along it, and by 0 along the others. These are its level
        lines.
      </p>
      <Select
        label="Climbs along"
        tip="The loop along which this form has the period 1."
        options={options}
        value={formNumber.value}
        onChange={(k) => (formNumber.value = k)}
      />
    </>
  );
}

const solvesSphere = (): boolean => mainGenus.value === 0;

function solve(method: Method): void {
  void (solvesSphere()
    ? ask('mapToSphere', { method })
    : ask('analyze', { method, tolerance: method === 'direct' ? 1e-4 : undefined }));
}

function Outcome(): JSX.Element | null {
  const sphere = solvesSphere() ? host.sphere.value : undefined;
  const piece = solvesSphere() ? undefined : host.analysis.value?.report.pieces[0];
  if (isBusy('sphere') || isBusy('analysis')) return <Waiting lane={solvesSphere() ? 'sphere' : 'analysis'} />;
  const converged = sphere?.converged ?? piece?.converged;
  return (
    <>
      {converged === false && <Callout tone="warning">It stopped before it had converged.</Callout>}
      {converged && (
        <Callout tone="done">Converged{piece?.steps ? ` in ${counted(piece.steps, 'step')}` : ''}.</Callout>
      )}
      <Facts
        facts={[
          sphere && { label: 'Angle distortion', value: sphere.quality.angle.toFixed(3) },
          piece?.errorBound !== undefined && { label: 'Proved error', value: figure(piece.errorBound) },
        ]}
      />
    </>
  );
}

function Convergence(): JSX.Element {
  if (solvesSphere() && !fitsOnSphere.value)
    return <p class="note">This stage needs a model with a handle, or one of a single piece.</p>;
  return (
    <>
      <p class="note">
        {solvesSphere()
          ? 'The paper lets the map slide down its energy in small steps. Holoform takes a few large ones to the same place.'
          : 'The paper lets each form diffuse in small steps. Holoform solves for the end at once, and refines where the error is.'}
      </p>
      <button class="button" onClick={() => solve('paper')}>
        <Play /> Run the Paper’s Method
      </button>
      <button class="button" onClick={() => solve('direct')}>
        <Play /> {solvesSphere() ? 'Run the Default Method' : 'Refine to an Error of 1e−4'}
      </button>
      <Outcome />
    </>
  );
}

/** Runs to the far end, and stops if the user takes the slider. */
function playMorph(): void {
  const [from, start] = [morph.peek(), performance.now()];
  const to = from > 0.5 ? 0 : 1;
  const step = (expected: number): void => {
    if (morph.peek() !== expected) return;
    const t = Math.min(1, (performance.now() - start) / MORPH_MS);
    const share = (morph.value = from + (to - from) * t * t * (3 - 2 * t));
    if (t < 1) requestAnimationFrame(() => step(share));
  };
  step(from);
}

function Morph(): JSX.Element {
  return (
    <>
      <p class="note">
        The surface opens along its seams and travels to its place in the map, taking the pattern along.
      </p>
      <Slider
        live
        label="Morph"
        tip="From the surface to its domain."
        range={[0, 1, 0.005]}
        ends={['Surface', 'Domain']}
        format={percent}
        value={morph.value}
        onChange={(share) => (morph.value = share)}
      />
      <button class="button" onClick={playMorph}>
        <Play /> Play
      </button>
    </>
  );
}

const STAGES: [Stage, string, FunctionComponent][] = [
  ['simplify', 'Simplify and find loops', Simplify],
  ['forms', 'Harmonic forms', Forms],
  ['convergence', 'Convergence', Convergence],
  ['morph', 'From surface to domain', Morph],
];

export function StagesPanel(): JSX.Element {
  return (
    <>
      {STAGES.map(([id, title, Body], i) => (
        <section class="section step" aria-label={title}>
          <button class="step-title" aria-expanded={stage.value === id} onClick={() => (stage.value = id)}>
            <span class="step-number">{i + 1}</span> {title}
          </button>
          {stage.value === id && <Body />}
        </section>
      ))}
    </>
  );
}

/** "Energy of form 1" and "Energy of form 2" share a chart. */
const chartOf = ({ name }: Plot): string => name.replace(/ \d+$/, 's');

/** The forms' energies lie far apart and soon look level, so it takes a logarithmic scale to see them settle. */
function excessOf(plot: Plot): Plot {
  const last = plot.values.at(-1) ?? 0;
  return { ...plot, values: plot.values.map((value) => (value > last ? value - last : NaN)) };
}

function Charts(): JSX.Element {
  const plots = host.plots.value?.filter(({ lane }) => lane === (solvesSphere() ? 'sphere' : 'analysis')) ?? [];
  return (
    <section class="pane sheet charts" aria-label="Convergence plot">
      {[...new Set(plots.map(chartOf))].map((title) => {
        const group = plots.filter((plot) => chartOf(plot) === title);
        group.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
        return (
          <>
            <Chart title={title} plots={group} />
            <ChartKey plots={group} />
            {group.length > 1 && <Chart title="Above its last value" plots={group.map(excessOf)} />}
          </>
        );
      })}
      {plots.length === 0 && (
        <EmptyState icon={ChartSpline} title="Nothing to plot yet" text="Run a method, and watch it converge here." />
      )}
    </section>
  );
}

export function StagePane(): JSX.Element {
  if (stage.value === 'convergence') return <Charts />;
  if (stage.value !== 'simplify') return <DomainPane />;
  return (
    <PaneView
      pane={rightPane}
      title="Original"
      note={counted(host.model.value?.pieces[0].vertices ?? 0, 'vertex', 'vertices')}
    />
  );
}
