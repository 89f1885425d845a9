import { effect, signal, useSignal } from '@preact/signals';
import { MonitorX } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { EmptyState } from '../controls/feedback.js';
import { Painter, type Shot } from '../scene/painter.js';
import { screenshotOf } from '../scene/pictures.js';
import { PANES } from './pane.js';

/** Each number stands for one canvas element. A lost context is replaced whole, since no work lives in it. */
const generation = signal(0);
let shoot: (() => Promise<Uint8Array>) | undefined;

/** Whether a change has yet to be drawn. */
export const isBehind = signal(false);

export const takeScreenshot = (): Promise<Uint8Array> | undefined => shoot?.();

function shots(): Shot[] {
  return PANES.flatMap(({ figure: { value: figure }, camera: { value: camera }, box }) =>
    figure && camera ? [{ figure, camera, left: box.value.left, top: box.value.top }] : [],
  );
}

/** Draws when something that is on view changes, and at no other time. Returns the function that stops it. */
function keepPainted(canvas: HTMLCanvasElement, painter: Painter): () => void {
  let frame = 0;
  let isStale = false;
  /** A picture that takes several frames is finished before a newer one starts, or a drag would never show any. */
  const paint = (unfinished?: Shot[]): void => {
    if (!unfinished) isStale = false;
    const shown = unfinished ?? shots();
    if (!painter.draw(shown)) frame = requestAnimationFrame(() => paint(shown));
    else frame = isStale ? requestAnimationFrame(() => paint()) : 0;
    isBehind.value = frame !== 0;
  };
  const drawSoon = (): void => {
    isStale = isBehind.value = true;
    frame ||= requestAnimationFrame(() => paint());
  };
  const stopWatching = effect(() => {
    shots();
    drawSoon();
  });
  const resizes = new ResizeObserver(drawSoon);
  resizes.observe(canvas);
  // The drawing buffer is only there to be read in the task that drew it.
  shoot = async () => {
    while (!painter.draw(shots())) await new Promise(requestAnimationFrame);
    return screenshotOf(canvas);
  };
  return () => {
    stopWatching();
    resizes.disconnect();
    cancelAnimationFrame(frame);
    isBehind.value = false;
    shoot = undefined;
    painter.engine.dispose();
  };
}

function OneCanvas(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const trouble = useSignal<string | undefined>(undefined);
  useEffect(() => {
    if (!canvas.current) return;
    canvas.current.addEventListener('webglcontextlost', (event) => {
      event.preventDefault();
      trouble.value = 'The graphics driver was reset. Your work is safe.';
    });
    canvas.current.addEventListener('webglcontextrestored', () => generation.value++);
    try {
      return keepPainted(canvas.current, new Painter(canvas.current));
    } catch {
      trouble.value = 'The views need WebGL 2, which is switched off here. Unwrapping and exporting still work.';
    }
  }, []);
  return (
    <>
      <canvas ref={canvas} class="scene" aria-hidden="true" />
      {trouble.value && (
        <div class="scene-trouble">
          <EmptyState icon={MonitorX} title="The views cannot be drawn" text={trouble.value}>
            <button class="button" onClick={() => generation.value++}>
              Draw Again
            </button>
          </EmptyState>
        </div>
      )}
    </>
  );
}

export function SceneCanvas(): JSX.Element {
  return <OneCanvas key={generation.value} />;
}
