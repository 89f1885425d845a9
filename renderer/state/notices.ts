import { signal } from '@preact/signals';
import type { Notice } from '../../workers/protocol/events.js';

const MOST_NOTICES = 3;
const DONE_MS = 4500;

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

/** Good news goes away by itself. Warnings and errors stay until they are dismissed. */
export function notify(notice: Notice): void {
  const others = notices.peek().filter(({ title, message }) => title !== notice.title || message !== notice.message);
  notices.value = [...others, notice].slice(-MOST_NOTICES);
  if (notice.tone === 'done') setTimeout(() => dismiss(notice), DONE_MS);
}
