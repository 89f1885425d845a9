import { signal, type ReadonlySignal, type Signal } from '@preact/signals';

/** A signal that goes back to its first value whenever what it refers to is replaced. */
export function scopedSignal<Value>(initial: Value, ...scopes: ReadonlySignal<unknown>[]): Signal<Value> {
  const state = signal(initial);
  for (const scope of scopes) scope.subscribe(() => (state.value = initial));
  return state;
}
