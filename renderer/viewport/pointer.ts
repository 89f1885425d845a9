// Turns the pointer's events into hovers, clicks and drags, for the tool in hand or for the camera.
import { host } from '../host/topics.js';
import type { ScreenPoint } from '../scene/camera.js';
import { placeOfPoint } from '../scene/places.js';
import { hover } from '../state/editing.js';
import type { Drag, Tool, Touch } from '../tools/tool.js';
import type { Pane } from './pane.js';

/** A press that moves less than this is a click. */
const CLICK_PIXELS = 4;
const ZOOM_PER_PIXEL = 0.0015;
const PIXELS_PER_LINE = 30;
const [LEFT_BUTTON, RIGHT_BUTTON] = [0, 2];

type DragStarter = (touch: Touch) => Drag | undefined;

let lastTouch: Touch | undefined;
let press: { touch: Touch; button: number; start?: DragStarter } | undefined;
let drag: Drag | undefined;

function touchOf(pane: Pane, event: MouseEvent, picks = true): Touch {
  const frame =
    event.currentTarget instanceof Element ? event.currentTarget.closest('.pane')?.getBoundingClientRect() : undefined;
  const at = { x: event.clientX - (frame?.left ?? 0), y: event.clientY - (frame?.top ?? 0) };
  return {
    pane,
    at,
    point: picks ? pane.pick(at) : undefined,
    shift: event.shiftKey,
    snap: event.ctrlKey || event.metaKey,
  };
}

function cameraDrag({ pane, at, shift }: Touch, button: number): Drag {
  const pans = shift || button === RIGHT_BUTTON || pane.figure.peek()?.space === 'plane';
  let last: ScreenPoint = at;
  return {
    move({ at: now }) {
      const [dx, dy] = [now.x - last.x, now.y - last.y];
      pane.move((camera) => (pans ? camera.panned(dx, dy) : camera.orbited(dx, dy)));
      last = now;
    },
    end: () => undefined,
    cancel: () => undefined,
  };
}

/** Starts a drag with no button held, as Blender's G, R and S do. A click ends it. */
export function followPointer(start: DragStarter): void {
  cancelDrag();
  drag = lastTouch && start(lastTouch);
}

/** Returns false where there was none. */
export function cancelDrag(): boolean {
  const running = drag;
  drag = press = undefined;
  running?.cancel();
  return running !== undefined;
}

/** `start` takes the drag in the tool's place, as a handle does. */
export function pointerDown(pane: Pane, event: PointerEvent, start?: DragStarter): void {
  if (drag && event.button === RIGHT_BUTTON) return void cancelDrag();
  if (event.currentTarget instanceof Element) event.currentTarget.setPointerCapture(event.pointerId);
  press = { touch: touchOf(pane, event), button: event.button, start };
}

export function pointerMove(pane: Pane, event: PointerEvent, tool: Tool): void {
  if (drag && lastTouch && lastTouch.pane !== pane) return;
  // Picking in a draft would rebuild its tree of boxes at every step.
  const touch = (lastTouch = touchOf(
    pane,
    event,
    !drag || pane.figure.peek()?.space !== 'plane' || tool.click === undefined,
  ));
  if (press && !drag && Math.hypot(touch.at.x - press.touch.at.x, touch.at.y - press.touch.at.y) >= CLICK_PIXELS) {
    const start = press.button === LEFT_BUTTON ? (press.start ?? tool.startDrag) : undefined;
    drag = start?.(press.touch) ?? cameraDrag(press.touch, press.button);
  }
  const figure = pane.figure.peek();
  const onPartner = figure?.body === host.partner.peek()?.body;
  const linked = onPartner || figure?.body === host.model.peek()?.body;
  hover.value = !drag && linked && touch.point ? { point: touch.point, onPartner } : undefined;
  if (drag) drag.move(touch);
  else tool.hover?.(touch);
}

export function pointerUp(tool: Tool): void {
  const [running, pressed] = [drag, press];
  drag = press = undefined;
  if (running) running.end();
  else if (pressed?.button === LEFT_BUTTON && !pressed.start) tool.click?.(pressed.touch);
}

export function pointerLeave(tool: Tool): void {
  hover.value = undefined;
  tool.hover?.(undefined);
}

export function wheel(pane: Pane, event: WheelEvent): void {
  event.preventDefault();
  const { at, point } = touchOf(pane, event);
  const places = pane.figure.peek()?.places;
  // A pinch on a trackpad arrives as small steps with Ctrl held.
  const pixels =
    event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE) * (event.ctrlKey ? 5 : 1);
  const factor = Math.exp(ZOOM_PER_PIXEL * Math.max(-400, Math.min(400, pixels)));
  pane.move((camera) => camera.zoomed(factor, point && places ? placeOfPoint(places, point) : camera.unproject(at)));
}

/** Makes the point under the pointer the one to turn about, or frames all where there is none. */
export function focusOn(pane: Pane, event: MouseEvent): void {
  const { point } = touchOf(pane, event);
  const places = pane.figure.peek()?.places;
  if (point && places)
    pane.move(({ pose }) => ({ ...pose, target: placeOfPoint(places, point), distance: 0.6 * pose.distance }));
  else pane.frame();
}

const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOMS: Partial<Record<string, number>> = { '+': 0.8, '=': 0.8, '-': 1.25 };
const KEY_PIXELS = 24;

/** The camera from the keyboard. Returns true where it used the key. */
export function steer(pane: Pane, { key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  const [arrow, zoom] = [ARROWS[key], ZOOMS[key]];
  if (ctrlKey || metaKey) return false;
  if (zoom) pane.move((camera) => camera.zoomed(zoom));
  if (arrow) {
    const [dx, dy] = arrow.map((step) => KEY_PIXELS * step);
    pane.move((camera) =>
      shiftKey || pane.figure.peek()?.space === 'plane' ? camera.panned(dx, dy) : camera.orbited(dx, dy),
    );
  }
  return Boolean(arrow ?? zoom);
}
