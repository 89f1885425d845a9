import type { JSX } from 'preact';
import type { ModelView } from '../../workers/protocol/views.js';
import { runAction } from '../commands.js';
import { ProgressBar } from '../controls/feedback.js';
import { Section } from '../controls/fields.js';
import { Popover } from '../controls/popover.js';
import { counted, GENUS_TIP, topologyText } from '../format.js';
import { awaitsReply } from '../host/connection.js';
import { isUploading } from '../host/picking-files.js';
import { host } from '../host/topics.js';
import { toolId } from '../state/editing.js';
import { overlays, toggleOverlay } from '../state/view.js';
import { TOOLS } from '../tools/tools.js';
import { isBehind } from '../viewport/canvas.js';
import { Repairs } from '../workspaces/report/repairs.js';

/** The repairs open over the page in hand, as the Report page would bury them in mathematics. */
function RepairsBadge({ model }: { model: ModelView }): JSX.Element {
  const { hadFaults } = model;
  return (
    <Popover
      label={hadFaults ? 'Repaired' : 'Welded'}
      tip={
        hadFaults
          ? 'The mesh had faults, which were mended in a working copy. Click to see them.'
          : 'The triangles were joined up, as those of every STL are.'
      }
      buttonClass={hadFaults ? 'badge warning' : 'badge calm'}
      role="group"
      align="right"
      onOpen={() => hadFaults && !overlays.value.repairs && toggleOverlay('repairs')}
    >
      <Section title="Repairs">
        <Repairs {...model} />
      </Section>
    </Popover>
  );
}

function Work(): JSX.Element | null {
  const activity = host.activities.value?.[0];
  if (isUploading.value) {
    return (
      <div class="work">
        <b>Reading</b>
        <ProgressBar label="Reading" />
      </div>
    );
  }
  if (!activity) return null;
  return (
    <div class="work">
      <span class="clipped">
        <b>{activity.title}</b> {activity.stage}
      </span>
      <ProgressBar label={activity.title} fraction={activity.fraction} />
      <button class="button quiet" onClick={() => runAction('cancel')}>
        Cancel
      </button>
    </div>
  );
}

export function StatusBar(): JSX.Element {
  const [model, open] = [host.model.value, host.document.value];
  const isWorking = isUploading.value || Boolean(host.activities.value?.length);
  const isWaiting = awaitsReply.value && host.question.value === undefined;
  return (
    <footer class="status-bar" aria-busy={isWorking || isWaiting || isBehind.value}>
      <span class="clipped hint">{model ? TOOLS[toolId.value].hint : 'Everything stays on this computer.'}</span>
      <Work />
      {model && open && (
        <span class="document">
          <b class="clipped">{open.name}</b>
          {open.unsaved && <span class="badge">Edited</span>}
          {model.repairs.length > 0 && <RepairsBadge model={model} />}
          {!isWorking && <span>{counted(model.faceCount, 'face')}</span>}
          {!isWorking && (
            <span data-tip={model.pieces.length > 1 ? undefined : GENUS_TIP}>
              {model.pieces.length > 1 ? counted(model.pieces.length, 'piece') : topologyText(model.pieces[0])}
            </span>
          )}
        </span>
      )}
    </footer>
  );
}
