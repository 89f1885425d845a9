import { effect } from '@preact/signals';
import { render } from 'preact';
import { App } from './app.js';
import { ACTION_IDS, actionStates, runAction, stateOf } from './commands.js';
import { ask, connect } from './host/connection.js';
import { desktop, lostLink } from './host/link.js';
import { host } from './host/topics.js';
import { handleKey } from './keyboard.js';
import { fetchWhatIsShown } from './state/fetching.js';
import { notices } from './state/notices.js';

connect(runAction);
fetchWhatIsShown();
addEventListener('keydown', handleKey);
host.model.subscribe(() => (notices.value = []));

effect(() => {
  document.documentElement.dataset.theme = host.home.value?.theme ?? 'system';
});

if (desktop) {
  actionStates.subscribe(() => void ask('showActions', { states: ACTION_IDS.map(stateOf) }));
} else {
  effect(() => {
    const open = host.document.value;
    document.title = open ? `${open.unsaved ? '• ' : ''}${open.name} – Holoform` : 'Holoform';
  });
  addEventListener('beforeunload', (event) => {
    if (host.document.peek()?.unsaved && !lostLink.peek()) event.preventDefault();
  });
}

render(<App />, document.body);
