import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';

const MARGIN = 6;

interface PopoverProps {
  label: string;
  /** What the button shows, where that is more than the label. */
  face?: ComponentChildren;
  tip?: string;
  buttonClass: string;
  role: 'menu' | 'group';
  align?: 'left' | 'right';
  onOpen?(): void;
  children: ComponentChildren;
}

function moveFocus(event: KeyboardEvent, panel: HTMLElement): void {
  const items = [...panel.querySelectorAll<HTMLElement>('button:enabled')];
  const at = items.findIndex((item) => item === document.activeElement);
  const target = { ArrowDown: at + 1, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[event.key];
  if (target === undefined) return;
  event.preventDefault();
  items.at(target % items.length)?.focus();
}

/** A button that opens a menu or a small panel. The browser closes it on Escape, or on a click elsewhere. */
export function Popover({
  label,
  face = label,
  tip,
  buttonClass,
  role,
  align = 'left',
  onOpen,
  children,
}: PopoverProps): JSX.Element {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);

  function place(): void {
    const box = button.current?.getBoundingClientRect();
    if (!box || !panel.current) return;
    const side = align === 'left' ? { left: `${box.left}px` } : { right: `${innerWidth - box.right}px` };
    const opensUp = box.top > innerHeight / 2;
    const [top, bottom] = opensUp ? ['', `${innerHeight - box.top + MARGIN}px`] : [`${box.bottom + MARGIN}px`, ''];
    Object.assign(panel.current.style, { top, bottom, ...side });
  }

  /** Once one menu of a bar is open, pointing at its neighbour opens that. */
  function followBar(): void {
    const open = button.current?.closest('.menu-bar')?.querySelector(':popover-open');
    if (open && open !== panel.current) button.current?.click();
  }

  return (
    <span
      class="popover-holder"
      onKeyDown={(event) =>
        role === 'menu' && panel.current?.matches(':popover-open') && moveFocus(event, panel.current)
      }
    >
      <button
        ref={button}
        class={buttonClass}
        popovertarget={id}
        aria-label={label}
        data-tip={tip}
        aria-haspopup={role === 'menu'}
        onPointerEnter={followBar}
      >
        {face}
      </button>
      <div
        ref={panel}
        id={id}
        popover="auto"
        class={`popover ${role}`}
        role={role}
        aria-label={label}
        onBeforeToggle={({ newState }) => {
          place();
          if (newState === 'open') onOpen?.();
        }}
        onClick={() => role === 'menu' && panel.current?.hidePopover()}
      >
        {children}
      </div>
    </span>
  );
}
