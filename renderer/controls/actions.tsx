import { Check, type LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { actionOf, type ActionId } from '../../workers/protocol/actions.js';
import { runAction, stateOf } from '../commands.js';
import { shortcutText } from '../keyboard.js';

export function ActionIcon({ id, icon: Icon, tip }: { id: ActionId; icon: LucideIcon; tip?: string }): JSX.Element {
  const { enabled, checked } = stateOf(id);
  const { label } = actionOf(id);
  return (
    <button
      class="icon-button"
      aria-label={label}
      aria-pressed={checked}
      disabled={!enabled}
      data-tip-title={label}
      data-tip-key={shortcutText(id)}
      data-tip={tip}
      onClick={() => runAction(id)}
    >
      <Icon />
    </button>
  );
}

function ActionItem({ id }: { id: ActionId }): JSX.Element {
  const { enabled, checked } = stateOf(id);
  return (
    <button
      role={checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
      aria-checked={checked}
      disabled={!enabled}
      onClick={() => runAction(id)}
    >
      {checked && <Check />}
      <span>{actionOf(id).label}</span>
      <kbd aria-hidden="true">{shortcutText(id)}</kbd>
    </button>
  );
}

export function ActionItems({ groups }: { groups: ActionId[][] }): JSX.Element {
  return <>{groups.flatMap((group, i) => [i > 0 && <hr />, ...group.map((id) => <ActionItem id={id} />)])}</>;
}
