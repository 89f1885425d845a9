import { ChevronDown, Download, Redo2, Undo2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { actionOf, MENUS } from '../../workers/protocol/actions.js';
import { runAction } from '../commands.js';
import { ActionIcon, ActionItems } from '../controls/actions.js';
import { Segments } from '../controls/fields.js';
import { Popover } from '../controls/popover.js';
import { desktop } from '../host/link.js';
import { host } from '../host/topics.js';
import { stepName } from '../state/undoing.js';
import { workspace, type Workspace } from '../state/view.js';

const WORKSPACES: [Workspace, string][] = [
  ['unwrap', 'Make and edit the UVs.'],
  ['stages', 'Watch the method work, step by step.'],
  ['report', 'Topology, repairs, quality and the period matrix.'],
  ['match', 'Compare with a second model, and carry the texture over to it.'],
  ['library', 'Find the models in a folder that are most like this one.'],
];

function DocumentActions(): JSX.Element {
  return (
    <>
      <ActionIcon id="undo" icon={Undo2} tip={stepName('undo')} />
      <ActionIcon id="redo" icon={Redo2} tip={stepName('redo')} />
      <span class="split-button">
        <button
          class="button primary"
          data-tip="Write your model as it came, with the new UVs."
          onClick={() => runAction('export-obj')}
        >
          <Download /> Export OBJ
        </button>
        <Popover label="More exports" face={<ChevronDown />} buttonClass="button primary" role="menu" align="right">
          <ActionItems
            groups={[
              ['export-obj', 'export-glb'],
              ['export-png', 'export-svg'],
              ['export-report', 'screenshot'],
              ['save'],
            ]}
          />
        </Popover>
      </span>
    </>
  );
}

export function TopBar(): JSX.Element {
  const open = host.model.value;
  const tabs = WORKSPACES.map(([value, tip]) => ({ value, tip, label: actionOf(`show-${value}`).label }));
  return (
    <header class="top-bar">
      <div class="row">
        <img class="logo" src="logo.png" alt="Holoform" />
        {desktop ? (
          <span class="brand">Holoform</span>
        ) : (
          <nav class="menu-bar" aria-label="Menus">
            {MENUS.map(({ label, groups }) => (
              <Popover label={label} buttonClass="menu-title" role="menu">
                <ActionItems groups={groups} />
              </Popover>
            ))}
          </nav>
        )}
      </div>
      <div class="tabs">
        {open && (
          <Segments
            label="Workspace"
            options={tabs}
            value={workspace.value}
            onChange={(value) => (workspace.value = value)}
          />
        )}
      </div>
      <div class="row end">{open && <DocumentActions />}</div>
    </header>
  );
}
