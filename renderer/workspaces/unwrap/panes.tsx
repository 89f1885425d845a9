import { CirclePause } from 'lucide-preact';
import type { JSX } from 'preact';
import { heatRanges, type Heat } from '../../../workers/protocol/geometry.js';
import type { MapView } from '../../../workers/protocol/views.js';
import { runAction, stateOf } from '../../commands.js';
import { EmptyState } from '../../controls/feedback.js';
import { Segments } from '../../controls/fields.js';
import { counted, figure } from '../../format.js';
import { ask } from '../../host/connection.js';
import { host, isBusy } from '../../host/topics.js';
import { HEAT_RAMPS } from '../../scene/palette.js';
import { domainChoice, fitsOnSphere, level, showsSphere, workspace } from '../../state/view.js';
import { PaneView } from '../../viewport/pane-view.js';
import { leftPane, rightPane } from '../../viewport/pane.js';
import { Waiting } from '../waiting.js';

const LEGENDS: Record<Heat, { title: string; tick(value: number): string }> = {
  angle: { title: 'Stretch, long side over short', tick: (ratio) => figure(ratio) },
  area: {
    title: 'Texels, against a fair share',
    tick: (power) => (power < -1 ? `1/${2 ** -power}` : `${figure(2 ** power, 2)}×`),
  },
};

function Legend({ heat, map }: { heat: Heat; map: MapView }): JSX.Element {
  const [low, high] = heatRanges(map.layout)[heat];
  const shares = map.histograms[heat];
  const { title, tick } = LEGENDS[heat];
  const tallest = Math.max(...shares);
  return (
    <figure class="legend" aria-label={title}>
      <figcaption>{title}</figcaption>
      <div class="histogram">
        {shares.map((share) => (
          <span style={{ height: `${share > 0 ? Math.max(3, (100 * share) / tallest) : 0}%` }} />
        ))}
      </div>
      <div class="ramp" style={{ background: `linear-gradient(90deg, ${HEAT_RAMPS[heat].join()})` }} />
      <div class="ticks">
        {[0, 1, 2, 3, 4].map((i) => (
          <span>{tick(low + (i * (high - low)) / 4)}</span>
        ))}
      </div>
    </figure>
  );
}

export function SurfacePane(): JSX.Element {
  const shown = leftPane.figure.value;
  const map = host.map.value;
  const simplified = shown && shown.body === level.value?.body ? level.value : undefined;
  return (
    <PaneView
      pane={leftPane}
      title={simplified ? 'Simplified' : workspace.value === 'match' ? 'First model (A)' : 'Surface'}
      note={simplified && counted(simplified.vertexCount, 'vertex', 'vertices')}
    >
      {shown?.paint.kind === 'heat' && map && <Legend heat={shown.paint.heat} map={map} />}
    </PaneView>
  );
}

function Stopped({ reason }: { reason: string }): JSX.Element {
  const title = host.map.value ? 'This is still the earlier map' : 'There is no map yet';
  return (
    <div class="pane-cover card" role="alert">
      <EmptyState icon={CirclePause} title={title} text={reason}>
        <button class="button primary" onClick={() => ask('retry', {})}>
          Try Again
        </button>
        {stateOf('undo').enabled && (
          <button class="button" onClick={() => runAction('undo')}>
            Undo the Change
          </button>
        )}
      </EmptyState>
    </div>
  );
}

function NoSphere(): JSX.Element {
  return (
    <EmptyState icon={CirclePause} title="There is no sphere map yet">
      <button class="button" onClick={() => ask('mapToSphere', { method: 'direct' })}>
        Map to the Sphere
      </button>
    </EmptyState>
  );
}

export function DomainPane(): JSX.Element {
  const map = host.map.value;
  const stopped = host.document.value?.stopped;
  const flat = (map?.layout ?? host.document.value?.settings.layout) === 'atlas' ? 'Atlas' : 'Plane';
  const lane = showsSphere.value ? 'sphere' : 'map';
  const note =
    map &&
    !showsSphere.value &&
    (flat === 'Atlas' ? (
      counted(map.quality.islands, 'island')
    ) : (
      <span data-tip="The whole surface, cut open and laid flat once. The pattern carries on across the cuts.">
        Fundamental domain
      </span>
    ));
  return (
    <PaneView pane={rightPane} title={showsSphere.value ? 'Sphere' : flat} note={note}>
      {fitsOnSphere.value && (
        <div class="pane-choice">
          <Segments
            label="Domain"
            value={showsSphere.value ? 'sphere' : 'plane'}
            onChange={(choice) => (domainChoice.value = choice)}
            options={[
              { value: 'plane', label: 'Flat', tip: 'The UVs, as they are exported.' },
              { value: 'sphere', label: 'Sphere', tip: 'The model mapped to a sphere, with its angles kept.' },
            ]}
          />
        </div>
      )}
      {stopped && <Stopped reason={stopped} />}
      {!stopped && !rightPane.figure.value && (
        <div class="pane-cover">{lane === 'sphere' && !isBusy(lane) ? <NoSphere /> : <Waiting lane={lane} />}</div>
      )}
    </PaneView>
  );
}
