import type { JSX } from 'preact';
import type { Lane } from '../../workers/protocol/events.js';
import { ProgressBar } from '../controls/feedback.js';
import { host } from '../host/topics.js';

/** Stands where a lane's result will be, while that is being made. */
export function Waiting({ lane }: { lane: Lane }): JSX.Element | null {
  const activity = host.activities.value?.find((candidate) => candidate.lane === lane);
  if (!activity) return null;
  return (
    <div class="waiting">
      <span>{activity.stage ?? activity.title}…</span>
      <ProgressBar label={activity.title} fraction={activity.fraction} />
    </div>
  );
}
