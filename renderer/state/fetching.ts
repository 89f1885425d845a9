import { effect } from '@preact/signals';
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

/** The stages and the sphere are computed only once somebody looks at them. */
export function fetchWhatIsShown(): void {
  const shows = (stage: view.Stage): boolean =>
    host.model.value !== undefined && view.workspace.value === 'stages' && view.stage.value === stage;
  effect(() => {
    if (shows('simplify')) fetchLevel(view.levelDetail.value);
  });
  effect(() => {
    if (shows('forms') && view.mainGenus.value > 0) fetchForm(view.formNumber.value);
  });
  effect(() => {
    const wanted =
      view.showsSphere.value || (shows('convergence') && view.fitsOnSphere.value && view.mainGenus.value === 0);
    if (wanted && host.model.value && !host.sphere.peek()) void ask('mapToSphere', { method: 'direct' });
  });
}
