// The landmarks of a match. They are no part of the document, so they have an undo history of their own.
import { computed } from '@preact/signals';
import { ask } from '../host/connection.js';
import { host } from '../host/topics.js';
import { scopedSignal } from './scoped.js';

/** Corners of the open model and of the second one. Equal places in the two lists make a pair. */
type Landmarks = [here: number[], there: number[]];

const history = scopedSignal<{ steps: Landmarks[]; at: number }>(
  { steps: [[[], []]], at: 0 },
  host.model,
  host.partner,
);

export const landmarks = computed(() => history.value.steps[history.value.at]);

const pairsIn = ([here, there]: Landmarks): number => Math.min(here.length, there.length);

export function matchModels(): void {
  const [here, there] = landmarks.peek();
  const [model, partner] = [host.model.peek(), host.partner.peek()];
  if (!model || !partner) return;
  const pairs = here
    .slice(0, there.length)
    .map((corner, i): [number, number] => [model.vertices[corner], partner.vertices[there[i]]]);
  void ask('match', { landmarks: pairs });
}

function goTo(steps: Landmarks[], at: number): void {
  const before = pairsIn(landmarks.peek());
  history.value = { steps, at };
  if (pairsIn(steps[at]) !== before) matchModels();
}

/** A point that waits for its partner is replaced, so that a pair is one step. */
export function setLandmarks(here: number[], there: number[]): void {
  const { steps, at } = history.peek();
  const next = steps[at][0].length === steps[at][1].length ? at + 1 : at;
  goTo([...steps.slice(0, next), [here, there]], next);
}

/** The name of the change that a step back or forth would cross, if there is one. */
export function landmarkStepName(by: -1 | 1): string | undefined {
  const { steps, at } = history.value;
  const later = Math.max(at, at + by);
  if (later === 0 || later === steps.length) return undefined;
  return pairsIn(steps[later]) < pairsIn(steps[later - 1]) ? 'Remove Landmark' : 'Add Landmark';
}

export function stepLandmarks(by: -1 | 1): void {
  const { steps, at } = history.peek();
  if (landmarkStepName(by)) goTo(steps, at + by);
}
