import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { toolId } from '../state/editing.js';
import { TOOLS } from '../tools/tools.js';
import type { Pane } from './pane.js';
import { CornerPins, HoverPin, SelectionHandles } from './pins.js';
import { cancelDrag, focusOn, pointerDown, pointerLeave, pointerMove, pointerUp, steer, wheel } from './pointer.js';

interface PaneViewProps {
  pane: Pane;
  title: string;
  /** Beside the title. */
  note?: ComponentChildren;
  children?: ComponentChildren;
}

/** A clear sheet over one part of the canvas, which takes that pane's input and holds its labels. */
export function PaneView({ pane, title, note, children }: PaneViewProps): JSX.Element {
  const element = useRef<HTMLElement>(null);
  const tool = TOOLS[toolId.value];

  useLayoutEffect(() => {
    const frame = element.current;
    if (!frame) return;
    const sizes = new ResizeObserver(() => {
      pane.box.value = {
        left: frame.offsetLeft,
        top: frame.offsetTop,
        width: frame.offsetWidth,
        height: frame.offsetHeight,
      };
    });
    sizes.observe(frame);
    return () => sizes.disconnect();
  }, [pane]);

  return (
    <section ref={element} class="pane" aria-label={title}>
      <div
        class="pane-input"
        role="application"
        aria-label={`${title} view. Arrow keys turn it, plus and minus zoom.`}
        tabIndex={0}
        data-tool={toolId.value}
        onPointerDown={(event) => pointerDown(pane, event)}
        onPointerMove={(event) => pointerMove(pane, event, tool)}
        onPointerUp={() => pointerUp(tool)}
        onPointerCancel={cancelDrag}
        onPointerLeave={() => pointerLeave(tool)}
        onDblClick={(event) => toolId.peek() === 'look' && focusOn(pane, event)}
        onWheel={(event) => wheel(pane, event)}
        onContextMenu={(event) => event.preventDefault()}
        onKeyDown={(event) => (tool.key?.(event) || steer(pane, event)) && event.preventDefault()}
      >
        <CornerPins pane={pane} />
        <SelectionHandles pane={pane} />
        <HoverPin pane={pane} />
      </div>
      <header class="pane-title">
        <h2>{title}</h2>
        {note}
      </header>
      {children}
    </section>
  );
}
