import { signal, type Signal } from '@preact/signals';
import type { Lane, Topic, TopicMessage, Topics } from '../../workers/protocol/events.js';

/** The host's state, as last heard. Only the connection writes to these. */
export const host: { [Name in Topic]: Signal<Topics[Name] | undefined> } = {
  home: signal(),
  document: signal(),
  question: signal(),
  activities: signal(),
  plots: signal(),
  model: signal(),
  map: signal(),
  marks: signal(),
  sphere: signal(),
  analysis: signal(),
  partner: signal(),
  comparison: signal(),
  match: signal(),
  carried: signal(),
  library: signal(),
};

export function mirrorTopic<Name extends Topic>({ topic, value }: TopicMessage<Name>): void {
  host[topic].value = value;
}

export function isBusy(lane: Lane): boolean {
  return host.activities.value?.some((activity) => activity.lane === lane) ?? false;
}
