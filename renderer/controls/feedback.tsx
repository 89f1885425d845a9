import { CircleAlert, CircleCheck, TriangleAlert, type LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Notice } from '../../workers/protocol/events.js';

export const TONE_ICONS: Record<Notice['tone'], LucideIcon> = {
  done: CircleCheck,
  warning: TriangleAlert,
  error: CircleAlert,
};

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  text?: string;
  children?: ComponentChildren;
}

export function EmptyState({ icon: Icon, title, text, children }: EmptyStateProps): JSX.Element {
  return (
    <div class="empty-state">
      <Icon class="empty-icon" />
      <h3>{title}</h3>
      {text && <p>{text}</p>}
      {children && <div class="row">{children}</div>}
    </div>
  );
}

export function Callout({ tone, children }: { tone: Notice['tone']; children: ComponentChildren }): JSX.Element {
  const Icon = TONE_ICONS[tone];
  return (
    <div class={`callout ${tone}`} role="status">
      <Icon />
      <div>{children}</div>
    </div>
  );
}

export function Warnings({ messages }: { messages: string[] }): JSX.Element {
  return (
    <>
      {messages.map((message) => (
        <Callout tone="warning">{message}</Callout>
      ))}
    </>
  );
}

export function ProgressBar({ label, fraction }: { label: string; fraction?: number }): JSX.Element {
  const percent = fraction === undefined ? undefined : Math.round(100 * fraction);
  return (
    <span class="progress" role="progressbar" aria-label={label} aria-valuenow={percent}>
      <span style={percent === undefined ? undefined : { width: `${percent}%` }} />
    </span>
  );
}
