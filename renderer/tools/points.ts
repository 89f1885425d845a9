// The tools that put points on the surface.
import { CircleDot, Crosshair, MapPin, Spline } from 'lucide-preact';
import { ask, oneAtATime } from '../host/connection.js';
import { host } from '../host/topics.js';
import { nearestCorner } from '../scene/places.js';
import { changeSettings, curve, waypoints } from '../state/editing.js';
import { landmarks, setLandmarks } from '../state/landmarks.js';
import { layout, workspace } from '../state/view.js';
import { rightPane } from '../viewport/pane.js';
import { punctureCorners, zeroCorners } from '../viewport/strokes.js';
import type { Tool } from './tool.js';

const editsForm = (): boolean => workspace.value === 'unwrap' && layout.value !== 'atlas';
const vertexAt = (corner: number): number => host.model.peek()?.vertices[corner] ?? 0;

export const punctureTool: Tool = {
  icon: CircleDot,
  purpose: 'Prick a tiny hole at the tip of a limb, so that the limb gets its share of the texture.',
  hint: 'Click the tip of a limb to puncture it. Click a puncture to remove it.',
  isAvailable: editsForm,
  click({ pane, at, point }) {
    const asked = host.document.peek()?.settings.punctures;
    const present = Array.isArray(asked) && asked.length > 0 ? asked : (host.map.peek()?.punctures ?? []);
    const grabbed = pane.grab(punctureCorners.peek(), at);
    // Punctures change the forms' basis, so a mix or pinned zeros no longer apply.
    const afresh = { coefficients: undefined, zeros: [] };
    if (grabbed !== undefined) {
      void changeSettings('Remove Puncture', {
        ...afresh,
        punctures: present.filter((vertex) => vertex !== vertexAt(grabbed)),
      });
    } else if (point) {
      void changeSettings('Add Puncture', { ...afresh, punctures: [...present, vertexAt(nearestCorner(point))] });
    }
  },
};

/** A space of n forms lets n - 1 zeros be chosen. The others follow. */
const mostPinnedZeros = (): number => (host.map.value?.coefficients.length ?? 0) - 1;

const pinZeros = oneAtATime(({ zeros, gesture }: { zeros: number[]; gesture: number }) =>
  changeSettings('Drag Zero', { zeros, coefficients: undefined }, gesture),
);

export const zeroTool: Tool = {
  icon: Crosshair,
  purpose: 'Move the points at which the pattern branches, to hide them.',
  hint: 'Drag a pink zero across the surface. The other zeros follow.',
  isAvailable: () => editsForm() && mostPinnedZeros() > 0,
  startDrag({ pane, at }) {
    const grabbed = pane.grab(zeroCorners.peek(), at);
    const before = host.document.peek()?.settings;
    if (grabbed === undefined || !before) return undefined;
    const others = before.zeros.filter((vertex) => vertex !== vertexAt(grabbed));
    const gesture = Date.now();
    let moved = false;
    return {
      move({ point }) {
        if (!point) return;
        moved = true;
        pinZeros({
          zeros: [...new Set([...others, vertexAt(nearestCorner(point))])].slice(-mostPinnedZeros()),
          gesture,
        });
      },
      end: () => undefined,
      cancel: () => void (moved && ask('undo', {})),
    };
  },
};

export async function setWaypoints(corners: number[]): Promise<void> {
  waypoints.value = corners;
  const vertices = corners.map(vertexAt);
  const traced = new Set(vertices).size >= 3 ? await ask('curve', { vertices }) : undefined;
  if (waypoints.peek() === corners) curve.value = traced;
}

export const curveTool: Tool = {
  icon: Spline,
  purpose: 'Draw a closed curve, and see which handles it goes round, or the region that it encloses.',
  hint: 'Click three or more points for a closed curve. Backspace takes the last one back.',
  isAvailable: () => workspace.value === 'report',
  click({ point }) {
    if (point) void setWaypoints([...waypoints.peek(), nearestCorner(point)]);
  },
  key({ key }) {
    if (key !== 'Backspace' && key !== 'Delete') return false;
    void setWaypoints(waypoints.peek().slice(0, -1));
    return true;
  },
};

export const landmarkTool: Tool = {
  icon: MapPin,
  purpose: 'Say which points of the two models belong together.',
  hint: 'Click a point on one model, then the same point on the other.',
  isAvailable: () => workspace.value === 'match' && host.match.value !== undefined,
  click({ pane, point }) {
    if (!point) return;
    const [here, there] = landmarks.peek();
    // A second click on the same model moves the point that still waits for its partner.
    const withPoint = (corners: number[]): number[] => [
      ...corners.slice(0, Math.min(here.length, there.length)),
      nearestCorner(point),
    ];
    if (pane === rightPane) setLandmarks(here, withPoint(there));
    else setLandmarks(withPoint(here), there);
  },
};
