import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import { TONE_ICONS } from '../controls/feedback.js';
import { dismiss, notices } from '../state/notices.js';

export function Notices(): JSX.Element {
  return (
    <div class="notices">
      {notices.value.map((notice) => {
        const Icon = TONE_ICONS[notice.tone];
        return (
          <div key={notice} class={`notice ${notice.tone}`} role={notice.tone === 'error' ? 'alert' : 'status'}>
            <Icon />
            <div>
              <strong>{notice.title}</strong>
              {notice.message && <p>{notice.message}</p>}
            </div>
            <button class="icon-button" aria-label="Dismiss" onClick={() => dismiss(notice)}>
              <X />
            </button>
          </div>
        );
      })}
    </div>
  );
}
