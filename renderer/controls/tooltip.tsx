import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';

const DELAY_MS = 450;
const GAP = 8;

/** The one tooltip, for any element with `data-tip` or `data-tip-title`. It also shows for the keyboard's focus. */
export function Tooltip(): JSX.Element | null {
  const owner = useSignal<HTMLElement | undefined>(undefined);
  const tip = useRef<HTMLDivElement>(null);

  useEffect(() => {
    let timer: number | undefined;
    const hide = (): void => {
      clearTimeout(timer);
      owner.value = undefined;
    };
    const offer = ({ target, type }: Event): void => {
      if (!(target instanceof Element) || (type === 'focusin' && !target.matches(':focus-visible'))) return;
      const element = target.closest<HTMLElement>('[data-tip], [data-tip-title]');
      if (element === owner.peek()) return;
      hide();
      if (element && !element.closest(':popover-open'))
        timer = window.setTimeout(() => element.isConnected && (owner.value = element), DELAY_MS);
    };
    for (const name of ['pointerover', 'focusin']) addEventListener(name, offer);
    for (const name of ['pointerdown', 'keydown', 'focusout', 'wheel']) addEventListener(name, hide);
  }, []);

  useLayoutEffect(() => {
    const box = owner.value?.getBoundingClientRect();
    if (!box || !tip.current) return;
    const { offsetWidth: width, offsetHeight: height, style } = tip.current;
    const beside = owner.value?.closest('.tool-strip');
    const below = box.bottom + GAP + height < innerHeight;
    const left = beside ? box.right + 1.5 * GAP : box.left + (box.width - width) / 2;
    style.left = `${Math.max(GAP, Math.min(innerWidth - width - GAP, left))}px`;
    style.top = `${beside ? box.top : below ? box.bottom + GAP : box.top - GAP - height}px`;
  });

  const data = owner.value?.dataset;
  if (!data) return null;
  return (
    <div ref={tip} class="tooltip" role="tooltip">
      {data.tipTitle && (
        <strong>
          {data.tipTitle} <kbd>{data.tipKey}</kbd>
        </strong>
      )}
      {data.tip}
    </div>
  );
}
