import { actionOf, type ActionId } from '../workers/protocol/actions.js';
import { ACTION_IDS, runAction, stateOf } from './commands.js';
import { toolId } from './state/editing.js';
import { TOOLS } from './tools/tools.js';
import { cancelDrag } from './viewport/pointer.js';

const IS_MAC = navigator.userAgent.includes('Mac');
const KEY_NAMES: Partial<Record<string, string>> = IS_MAC
  ? { CmdOrCtrl: '⌘', Shift: '⇧', Escape: 'Esc' }
  : { CmdOrCtrl: 'Ctrl', Escape: 'Esc' };

/** As the user's keyboard spells it. */
export function shortcutText(id: ActionId): string | undefined {
  const keys = actionOf(id).shortcut?.split('+');
  return keys?.map((key) => KEY_NAMES[key] ?? key).join(IS_MAC ? '' : '+');
}

/** Digits, and letters on a keyboard without Latin ones, go by their place. */
function acceleratorOf({ key, code, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const place = /^(?:Digit|Numpad|Key)(.)$/.exec(code)?.[1];
  const name = /^[a-z]$/i.test(key) ? key.toUpperCase() : (place ?? key);
  return `${ctrlKey || metaKey ? 'CmdOrCtrl+' : ''}${shiftKey ? 'Shift+' : ''}${name}`;
}

export function handleKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.altKey || document.querySelector('dialog[open], :popover-open')) return;
  const accelerator = acceleratorOf(event);
  const inControl = event.target instanceof Element && event.target.matches('input, select, button, [role=slider]');
  const isTyping = event.target instanceof Element && event.target.matches('input[type=number], select');
  if (isTyping && !accelerator.startsWith('CmdOrCtrl')) return;

  const forControl = inControl && /^(Enter|Arrow)/.test(event.key);
  const used = (event.key === 'Escape' && cancelDrag()) || (!forControl && TOOLS[toolId.peek()].key?.(event));
  if (used) return event.preventDefault();
  if (event.key === 'Escape' && !stateOf('cancel').enabled) return runAction('tool-look');
  const action =
    accelerator === 'CmdOrCtrl+Y' ? 'redo' : ACTION_IDS.find((id) => actionOf(id).shortcut === accelerator);
  if (!action) return;
  event.preventDefault();
  runAction(action);
}
