import { Blend, FolderOpen, MapPin, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { canMatch } from '../../../workers/protocol/matching.js';
import { SAMPLE_IDS, SAMPLES } from '../../../workers/protocol/samples.js';
import type { CompareReport } from '../../../workers/protocol/views.js';
import { runAction } from '../../commands.js';
import { EmptyState, Warnings } from '../../controls/feedback.js';
import { Facts, Section, Select } from '../../controls/fields.js';
import { Matrix } from '../../controls/matrix.js';
import { counted, figure, GENUS_TIP, topologyText, whole } from '../../format.js';
import { SampleCard } from '../../frame/opening-screen.js';
import { ask } from '../../host/connection.js';
import { chooseModel } from '../../host/picking-files.js';
import { host, isBusy } from '../../host/topics.js';
import { toolId } from '../../state/editing.js';
import { landmarks, matchModels, setLandmarks } from '../../state/landmarks.js';
import { PaneView } from '../../viewport/pane-view.js';
import { rightPane } from '../../viewport/pane.js';
import { Waiting } from '../waiting.js';

const VERDICTS = { same: 'Conformally the same', different: 'Conformally different', undecided: 'Undecided' };
const TOLERANCES = [0.1, 0.03, 0.01, 0.003, 0.001].map((value) => ({ value, label: String(value) }));

export function PartnerPane(): JSX.Element {
  const partner = host.partner.value;
  if (partner) return <PaneView pane={rightPane} title="Second model (B)" note={partner.name} />;
  const piece = host.model.value?.pieces[0];
  const alike = SAMPLE_IDS.filter((id) => piece && canMatch(SAMPLES[id], piece));
  return (
    <section class="pane sheet" aria-label="Second model">
      <EmptyState
        icon={Blend}
        title="Pick a second model"
        text="See whether the two are conformally the same, and carry this one’s texture over to it."
      >
        <button class="button primary" onClick={() => chooseModel('openPartner')}>
          <FolderOpen /> Choose a Model…
        </button>
      </EmptyState>
      <div class="samples small">
        {alike.map((id) => (
          <SampleCard id={id} request="openPartner" />
        ))}
      </div>
    </section>
  );
}

function Comparison({ report }: { report: CompareReport }): JSX.Element {
  const { verdict, explanation, distance, lowerBound, mirrored, basisChange, tolerance } = report;
  const hasPeriods = Boolean(basisChange?.length);
  return (
    <>
      <div class={`verdict ${verdict}`}>
        <strong>{VERDICTS[verdict]}</strong>
        <p>{explanation}</p>
      </div>
      {hasPeriods && (
        <>
          <Facts
            facts={[
              distance !== null && {
                label: 'Distance',
                value: figure(distance),
                tip: 'The least found over all ways to line up the handles.',
              },
              lowerBound !== null && {
                label: 'Proved at least',
                value: figure(lowerBound),
                tip: 'With both error bounds taken off.',
              },
              {
                label: 'Mirror image',
                value: mirrored ? 'Yes' : 'No',
                tip: 'Whether the second model fits better in a mirror.',
              },
            ]}
          />
          <Select
            label="Tolerance"
            tip="Surfaces this near count as the same."
            options={TOLERANCES}
            value={tolerance}
            onChange={(value) => ask('compare', { tolerance: value })}
          />
          <details>
            <summary>Change of basis</summary>
            <Matrix name="Change of basis" matrix={basisChange ?? []} decimals={0} />
          </details>
        </>
      )}
    </>
  );
}

function Landmarks(): JSX.Element {
  const [here, there] = landmarks.value;
  const pairs = Math.min(here.length, there.length);
  const add = (
    <button class="button quiet" disabled={toolId.value === 'landmark'} onClick={() => runAction('tool-landmark')}>
      <MapPin /> Add
    </button>
  );
  return (
    <Section title="Landmarks" aside={add}>
      {here.length !== there.length && (
        <p class="note">Now click the same point on the {here.length > there.length ? 'second' : 'first'} model.</p>
      )}
      {here.length + there.length === 0 && (
        <p class="note">Optional. Add a few pairs where the texture smears, or where one limb is taken for another.</p>
      )}
      <div class="row wrap">
        {here.slice(0, pairs).map((_, i) => (
          <button
            class="button chip"
            aria-label={`Remove pair ${i + 1}`}
            onClick={() => setLandmarks(here.slice(0, pairs).toSpliced(i, 1), there.slice(0, pairs).toSpliced(i, 1))}
          >
            Pair {i + 1} <X />
          </button>
        ))}
      </div>
    </Section>
  );
}

function MatchSection({ possible }: { possible: boolean }): JSX.Element {
  const match = host.match.value;
  const exportMatch = match && (
    <button
      class="button quiet"
      data-tip="This model’s polygons, moved onto the second model, with the UVs on view."
      onClick={() => ask('export', { kind: 'match' })}
    >
      Export Match…
    </button>
  );
  return (
    <Section title="Match" aside={exportMatch}>
      <Waiting lane="match" />
      {match && <Warnings messages={match.warnings} />}
      {match && (
        <Facts
          facts={[
            {
              label: 'Angle distortion',
              value: match.distortion.angle.toFixed(3),
              tip: 'Of the map from one model to the other. 1 is perfect.',
            },
            {
              label: 'Area spread',
              value: match.distortion.areaSpread.toFixed(2),
              tip: 'How unevenly the map stretches, in doublings.',
            },
            { label: 'Flipped triangles', value: whole(match.distortion.flipped) },
          ]}
        />
      )}
      {!possible && (
        <p class="note">
          These two cannot be matched. Both need the same number of handles, and the same number of borders.
        </p>
      )}
      {possible && !match && !isBusy('match') && (
        <button class="button" onClick={matchModels}>
          Match
        </button>
      )}
    </Section>
  );
}

export function MatchPanel(): JSX.Element {
  const [model, partner, comparison] = [host.model.value, host.partner.value, host.comparison.value];
  if (!model || !partner) {
    return (
      <Section title="Match">
        <p class="note">
          Both models are mapped to one domain, which pairs every point of the first with a point of the second.
        </p>
        <Waiting lane="partner" />
      </Section>
    );
  }
  const change = (
    <button class="button quiet" onClick={() => chooseModel('openPartner')}>
      Change…
    </button>
  );
  return (
    <>
      <Section title="Second model" aside={change}>
        <Facts
          facts={[
            { label: counted(partner.faceCount, 'face'), value: topologyText(partner.pieces[0]), tip: GENUS_TIP },
          ]}
        />
        <Waiting lane="compare" />
        {comparison && <Comparison report={comparison} />}
        {!comparison && !isBusy('compare') && (
          <button class="button" onClick={() => ask('compare', {})}>
            Compare
          </button>
        )}
      </Section>
      <MatchSection possible={canMatch(model.pieces[0], partner.pieces[0])} />
      {host.match.value && <Landmarks />}
    </>
  );
}
