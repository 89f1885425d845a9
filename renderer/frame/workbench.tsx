import { signal } from '@preact/signals';
import type { FunctionComponent, JSX } from 'preact';
import { ActionIcon } from '../controls/actions.js';
import { host } from '../host/topics.js';
import { workspace, type Workspace } from '../state/view.js';
import { TOOL_IDS, TOOLS } from '../tools/tools.js';
import { SceneCanvas } from '../viewport/canvas.js';
import { LibraryPanel } from '../workspaces/library/library-panel.js';
import { LibraryPane } from '../workspaces/library/library-pane.js';
import { MatchPanel, PartnerPane } from '../workspaces/match/match-panel.js';
import { ReportPanel } from '../workspaces/report/report-panel.js';
import { StagePane, StagesPanel } from '../workspaces/stages/stages-panel.js';
import { DomainPane, SurfacePane } from '../workspaces/unwrap/panes.js';
import { UnwrapPanel } from '../workspaces/unwrap/unwrap-panel.js';
import { LookBar } from './look-bar.js';

/** The surface is always on the left. */
const WORKSPACES: Record<Workspace, { Right?: FunctionComponent; Panel: FunctionComponent }> = {
  unwrap: { Right: DomainPane, Panel: UnwrapPanel },
  stages: { Right: StagePane, Panel: StagesPanel },
  report: { Panel: ReportPanel },
  match: { Right: PartnerPane, Panel: MatchPanel },
  library: { Right: LibraryPane, Panel: LibraryPanel },
};

/** The left pane's share of the width. */
const split = signal(0.5);
const setSplit = (share: number): void => void (split.value = Math.max(0.2, Math.min(0.8, share)));

function Splitter(): JSX.Element {
  return (
    <div
      class="splitter"
      role="separator"
      aria-label="Width of the views"
      aria-orientation="vertical"
      aria-valuenow={Math.round(100 * split.value)}
      tabIndex={0}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientX }) => {
        const box = currentTarget.parentElement?.getBoundingClientRect();
        if (box && currentTarget.hasPointerCapture(pointerId)) setSplit((clientX - box.left) / box.width);
      }}
      onDblClick={() => setSplit(0.5)}
      onKeyDown={({ key }) => setSplit(split.value + (key === 'ArrowLeft' ? -0.05 : key === 'ArrowRight' ? 0.05 : 0))}
    />
  );
}

function ToolStrip(): JSX.Element | null {
  const tools = TOOL_IDS.filter((id) => TOOLS[id].isAvailable());
  if (tools.length < 2) return null;
  return (
    <div class="tool-strip" role="toolbar" aria-label="Tools" aria-orientation="vertical">
      {tools.map((id) => (
        <ActionIcon key={id} id={`tool-${id}`} icon={TOOLS[id].icon} tip={TOOLS[id].purpose} />
      ))}
    </div>
  );
}

export function Workbench({ hidden }: { hidden: boolean }): JSX.Element {
  const { Right, Panel } = WORKSPACES[workspace.value];
  const columns = Right ? `${split.value}fr 1px ${1 - split.value}fr` : '1fr';
  return (
    <main class="workbench" hidden={hidden} data-workspace={workspace.value}>
      <LookBar />
      <div class="views" style={{ gridTemplateColumns: columns }}>
        <SceneCanvas />
        <SurfacePane />
        {Right && <Splitter />}
        {Right && <Right />}
        <ToolStrip />
      </div>
      <aside key={workspace.value} class="inspector" aria-label="Inspector">
        {host.model.value && <Panel />}
      </aside>
    </main>
  );
}
