// Undo and redo act on the landmarks on the Match page, and on the document everywhere else.
import { ask } from '../host/connection.js';
import { host } from '../host/topics.js';
import { seamEnd } from './editing.js';
import { landmarkStepName, stepLandmarks } from './landmarks.js';
import { notify } from './notices.js';
import { workspace } from './view.js';

export type Way = 'undo' | 'redo';

const WAYS = { undo: { by: -1, done: 'Undone' }, redo: { by: 1, done: 'Redone' } } as const;

/** Undefined where there is no step to take. */
export function stepName(way: Way): string | undefined {
  return workspace.value === 'match' ? landmarkStepName(WAYS[way].by) : host.document.value?.[way];
}

export function takeStep(way: Way): void {
  const { by, done } = WAYS[way];
  if (workspace.value === 'match') return stepLandmarks(by);
  if (workspace.value !== 'unwrap')
    notify({ tone: 'done', title: `${done}: ${stepName(way)}`, message: 'The Unwrap page shows the result.' });
  seamEnd.value = undefined;
  void ask(way, {});
}
