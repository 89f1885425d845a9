import type { JSX } from 'preact';
import { actionOf, MENUS, type Menu } from '../../workers/protocol/actions.js';
import { Modal } from '../controls/modal.js';
import { ask } from '../host/connection.js';
import { lostLink } from '../host/link.js';
import { host } from '../host/topics.js';
import { shortcutText } from '../keyboard.js';
import { showsShortcuts } from '../state/view.js';

const MOUSE = [
  ['Turn', 'Drag'],
  ['Pan', 'Right-drag'],
  ['Zoom', 'Scroll'],
  ['Turn about a point', 'Double-click'],
  ['Turn, zoom by key', 'Arrows, +, −'],
  ['Move an island', 'G'],
  ['Turn an island', 'R'],
  ['Scale an island', 'S'],
];

function keysOf(...labels: Menu['label'][]): string[][] {
  const actions = MENUS.filter(({ label }) => labels.includes(label)).flatMap(({ groups }) => groups.flat());
  return actions.map((id) => [actionOf(id).label.replace('…', ''), shortcutText(id) ?? '']).filter(([, key]) => key);
}

function Shortcuts(): JSX.Element {
  const close = (): void => void (showsShortcuts.value = false);
  const groups = {
    'Files and edits': keysOf('File', 'Edit'),
    View: keysOf('View'),
    Tools: keysOf('Tools'),
    'In the views': MOUSE,
  };
  return (
    <Modal title="Keyboard and mouse" onClose={close}>
      <div class="shortcuts">
        {Object.entries(groups).map(([title, rows]) => (
          <section>
            <h3>{title}</h3>
            {rows.map(([label, key]) => (
              <div>
                {label} <kbd>{key}</kbd>
              </div>
            ))}
          </section>
        ))}
      </div>
      <div class="row end">
        <button class="button primary" onClick={close}>
          Done
        </button>
      </div>
    </Modal>
  );
}

function UnsavedQuestion({ name }: { name: string }): JSX.Element {
  const answer = (choice: 'save' | 'discard' | 'cancel') => (): void => void ask('answer', { choice });
  return (
    <Modal title="Save your changes?" onClose={answer('cancel')}>
      <p>
        Your changes to <b>{name}</b> will be lost unless you save them as a project.
      </p>
      <div class="row end">
        <button class="button apart" onClick={answer('discard')}>
          Don’t Save
        </button>
        <button class="button" onClick={answer('cancel')}>
          Cancel
        </button>
        <button class="button primary" autofocus onClick={answer('save')}>
          Save
        </button>
      </div>
    </Modal>
  );
}

export function Dialogs(): JSX.Element | null {
  const reload = (): void => location.reload();
  if (lostLink.value) {
    return (
      <Modal key="lost" title="Disconnected" onClose={reload}>
        <p>{lostLink.value}</p>
        <div class="row end">
          <button class="button primary" onClick={reload}>
            Reload
          </button>
        </div>
      </Modal>
    );
  }
  if (host.question.value !== undefined) return <UnsavedQuestion name={host.question.value} />;
  return showsShortcuts.value ? <Shortcuts /> : null;
}
