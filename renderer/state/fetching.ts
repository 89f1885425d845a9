import { computed, effect } from '@preact/signals';
import { ask, oneAtATime } from '../host/connection.js';
import { host } from '../host/topics.js';
import * as view from './view.js';

const fetchLevel = oneAtATime(async (detail: number) => {
  const model = host.model.peek();
  const level = await ask('level', { detail });
  if (level && host.model.peek() === model) view.level.value = level;
});

const fetchForm = oneAtATime(async (form: number) => {
  const model = host.model.peek();
  const values = await ask('harmonicForm', { form });
  if (values && host.model.peek() === model) view.formValues.value = { form, values };
});

const shows = (stage: view.Stage): boolean => view.workspace.value === 'stages' && view.stage.value === stage;

/** Fetches when the condition comes true, and again for each new model while it holds. */
function whenever(condition: () => boolean, fetch: () => unknown): void {
  const holds = computed(condition);
  effect(() => void (holds.value && host.model.value && fetch()));
}

/** The stages, the sphere and the period matrix are computed only once somebody looks at them. */
export function fetchWhatIsShown(): void {
  whenever(
    () => shows('simplify'),
    () => fetchLevel(view.levelDetail.value),
  );
  whenever(
    () => shows('forms') && view.mainGenus.value > 0,
    () => fetchForm(view.formNumber.value),
  );
  whenever(
    () => view.showsSphere.value || (shows('convergence') && view.fitsOnSphere.value && view.mainGenus.value === 0),
    () => host.sphere.peek() ?? ask('mapToSphere', { method: 'direct' }),
  );
  whenever(
    () => ['report', 'stages'].includes(view.workspace.value) || view.overlays.value.loops,
    () => host.analysis.peek() ?? ask('analyze', { method: 'direct' }),
  );
}
