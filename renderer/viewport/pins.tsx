// Marks that follow the pointer or carry text are page elements over the canvas, so they cost no redraw.
import { Vector3 } from 'babylonjs';
import type { ComponentChildren, JSX } from 'preact';
import { host } from '../host/topics.js';
import { loopColour } from '../scene/palette.js';
import { inSpace, placeOfCorner, placeOfPoint } from '../scene/places.js';
import { hover, seamEnd, waypoints } from '../state/editing.js';
import { landmarks } from '../state/landmarks.js';
import { workspace } from '../state/view.js';
import { dragSelection, selectionBox, type Motion } from '../tools/islands.js';
import type { Pane } from './pane.js';
import { pointerDown } from './pointer.js';
import { shownLoops } from './strokes.js';

const MOST_LABELS = 16;

interface PinProps {
  pane: Pane;
  place: Vector3;
  kind: string;
  colour?: string;
  children?: ComponentChildren;
}

function Pin({ pane, place, kind, colour, children }: PinProps): JSX.Element | null {
  const at = pane.camera.value?.project(place);
  if (!at) return null;
  return (
    <span class={`pin ${kind}`} data-hidden={pane.hides(place)} style={{ left: at.x, top: at.y, background: colour }}>
      {children}
    </span>
  );
}

/** The point under the pointer, in whichever pane that is. Between two models it goes through their match. */
export function HoverPin({ pane }: { pane: Pane }): JSX.Element | null {
  const figure = pane.figure.value;
  if (!figure || !hover.value) return null;
  const { point, onPartner } = hover.value;
  const across = workspace.value === 'match' ? host.match.value?.[onPartner ? 'inverse' : 'forward'] : undefined;
  const places =
    figure.body === (onPartner ? host.partner : host.model).value?.body ? figure.places : across && inSpace(across);
  return places ? <Pin pane={pane} place={placeOfPoint(places, point)} kind="hover" /> : null;
}

export function CornerPins({ pane }: { pane: Pane }): JSX.Element | null {
  const figure = pane.figure.value;
  if (!figure) return null;
  const onModel = figure.body === host.model.value?.body;
  const place = (corner: number): Vector3 => placeOfCorner(figure.places, corner);
  const marked = workspace.value === 'match' ? landmarks.value[onModel ? 0 : 1] : [];
  const stops = workspace.value === 'report' ? waypoints.value : seamEnd.value === undefined ? [] : [seamEnd.value];
  const loops = onModel && figure.space === 'surface' && shownLoops.value.length <= MOST_LABELS ? shownLoops.value : [];
  /** A label sits on the part of its loop that is nearest the eye. */
  const front = (edges: Int32Array): Vector3 => {
    const eye = pane.camera.value?.eye ?? Vector3.Zero();
    const spots = Array.from({ length: 12 }, (_, i) => place(edges[Math.floor((i * edges.length) / 12)]));
    spots.sort((a, b) => Vector3.Distance(a, eye) - Vector3.Distance(b, eye));
    return spots.find((spot) => !pane.hides(spot)) ?? spots[0];
  };
  return (
    <>
      {loops.map(({ edges, label, pair }) => (
        <Pin pane={pane} place={front(edges)} kind="label" colour={loopColour(pair)}>
          {label[0]}
          <sub>{label.slice(1)}</sub>
        </Pin>
      ))}
      {stops.map((corner) => (
        <Pin pane={pane} place={place(corner)} kind="stop" />
      ))}
      {marked.map((corner, i) => (
        <Pin pane={pane} place={place(corner)} kind="label landmark">
          {i + 1}
        </Pin>
      ))}
    </>
  );
}

export function SelectionHandles({ pane }: { pane: Pane }): JSX.Element | null {
  const box = pane.figure.value?.space === 'plane' ? selectionBox.value : undefined;
  const from = box && pane.camera.value?.project(new Vector3(box.left, box.top, 0));
  const to = box && pane.camera.value?.project(new Vector3(box.right, box.bottom, 0));
  if (!from || !to) return null;
  const handle = (name: string, motion: Motion): JSX.Element => (
    <span
      class={`handle ${name}`}
      onPointerDown={(event) => {
        event.stopPropagation();
        pointerDown(pane, event, (touch) => dragSelection(motion, touch));
      }}
    />
  );
  return (
    <div class="selection" style={{ left: from.x, top: from.y, width: to.x - from.x, height: to.y - from.y }}>
      {['top left', 'top right', 'bottom left', 'bottom right'].map((corner) => handle(corner, 'scale'))}
      {handle('turn', 'turn')}
    </div>
  );
}
