import type { JSX } from 'preact';
import type { ModelView } from '../../../workers/protocol/views.js';
import { Switch } from '../../controls/fields.js';
import { ask } from '../../host/connection.js';
import { INK } from '../../scene/palette.js';
import { overlays, toggleOverlay } from '../../state/view.js';

export function Repairs({ repairs, hadFaults, repairSites }: ModelView): JSX.Element {
  if (repairs.length === 0) return <p class="note">None. The mesh is clean.</p>;
  return (
    <>
      {hadFaults ? (
        <ul class="list">
          {repairs.map((repair) => (
            <li>{repair}.</li>
          ))}
        </ul>
      ) : (
        <p>Nothing is wrong. An STL stores each triangle apart, so the corners that meet were welded.</p>
      )}
      <p class="note">
        This touches a working copy only. Other exports keep your vertices and faces as they are; this one writes the
        copy, with the new UVs.
      </p>
      <button class="button" onClick={() => ask('export', { kind: 'repaired' })}>
        Export {hadFaults ? 'Repaired' : 'Welded'} OBJ…
      </button>
      {repairSites.length > 0 && (
        <Switch
          label="Show the places"
          tip="Marks each repaired vertex."
          swatch={INK.repair}
          value={overlays.value.repairs}
          onChange={() => toggleOverlay('repairs')}
        />
      )}
    </>
  );
}
