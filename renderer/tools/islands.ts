import { computed } from '@preact/signals';
import { Move } from 'lucide-preact';
import { moveUv, type Similarity } from '../../workers/protocol/geometry.js';
import { ask } from '../host/connection.js';
import { host } from '../host/topics.js';
import { draftUvs, selectedIslands } from '../state/editing.js';
import { uvs } from '../viewport/figures.js';
import { followPointer } from '../viewport/pointer.js';
import { editsAtlas } from './seams.js';
import type { Drag, Tool, Touch } from './tool.js';

export type Motion = 'move' | 'turn' | 'scale';

const SNAP_ANGLE = Math.PI / 12;
const LEAST_SCALE = 0.02;
const NUDGE = 1 / 256;
const MOTION_KEYS: Partial<Record<string, Motion>> = { g: 'move', r: 'turn', s: 'scale' };
const NUDGE_KEYS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-NUDGE, 0],
  ArrowRight: [NUDGE, 0],
  ArrowUp: [0, NUDGE],
  ArrowDown: [0, -NUDGE],
};

const selectedTriangles = computed((): number[] => {
  const triangles: number[] = [];
  const chosen = selectedIslands.value;
  if (chosen.size > 0) host.map.value?.islands.forEach((island, t) => chosen.has(island) && triangles.push(t));
  return triangles;
});

export const selectionBox = computed(() => {
  const [triangles, values] = [selectedTriangles.value, uvs.value];
  if (!values || triangles.length === 0) return undefined;
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const t of triangles) {
    for (let i = 6 * t; i < 6 * t + 6; i += 2) {
      box.left = Math.min(box.left, values[i]);
      box.right = Math.max(box.right, values[i]);
      box.bottom = Math.min(box.bottom, values[i + 1]);
      box.top = Math.max(box.top, values[i + 1]);
    }
  }
  return { ...box, u: (box.left + box.right) / 2, v: (box.bottom + box.top) / 2 };
});

function showMoved(start: Float32Array, similarity: Similarity): void {
  const moved = start.slice();
  for (const t of selectedTriangles.peek()) for (let k = 0; k < 3; k++) moveUv(moved, 3 * t + k, similarity);
  draftUvs.value = moved;
}

function commit(similarity: Similarity): void {
  const islands = host.map.peek()?.islands;
  const oneOfEach = new Map(selectedTriangles.peek().map((t) => [islands?.[t], t]));
  void ask('moveIslands', { triangles: [...oneOfEach.values()], similarity });
}

function about({ u, v }: { u: number; v: number }, angle: number, scale: number): Similarity {
  const [a, b] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return [a, b, u - a * u + b * v, v - b * u - a * v];
}

/** About the selection's middle. The angle is in radians. */
export function turnAndScale(angle: number, scale: number): void {
  const box = selectionBox.peek();
  if (box) commit(about(box, angle, scale));
}

export function dragSelection(motion: Motion, { pane, at }: Touch): Drag | undefined {
  const [start, centre, camera] = [uvs.peek(), selectionBox.peek(), pane.camera.peek()];
  if (!start || !centre || !camera || pane.figure.peek()?.space !== 'plane') return undefined;
  const from = camera.unproject(at);
  let similarity: Similarity | undefined;
  return {
    move({ at, snap }) {
      const to = (pane.camera.peek() ?? camera).unproject(at);
      const [p, q] = [from, to].map(({ x, y }) => ({
        length: Math.hypot(x - centre.u, y - centre.v),
        angle: Math.atan2(y - centre.v, x - centre.u),
      }));
      const angle = snap ? SNAP_ANGLE * Math.round((q.angle - p.angle) / SNAP_ANGLE) : q.angle - p.angle;
      if (motion === 'move') similarity = [1, 0, to.x - from.x, to.y - from.y];
      else if (motion === 'turn') similarity = about(centre, angle, 1);
      else similarity = about(centre, 0, Math.max(LEAST_SCALE, q.length / Math.max(p.length, NUDGE)));
      showMoved(start, similarity);
    },
    end: () => similarity && commit(similarity),
    cancel: () => (draftUvs.value = undefined),
  };
}

export function selectAllIslands(): void {
  selectedIslands.value = new Set(host.map.peek()?.islands);
}

const islandAt = ({ point }: Touch): number | undefined => point && host.map.peek()?.islands[point.triangle];

export const islandTool: Tool = {
  icon: Move,
  purpose: 'Move, turn and scale islands in the atlas.',
  hint: 'Click an island, Shift for more. Drag it or its handles, or press G, R or S. Ctrl snaps a turn.',
  isAvailable: editsAtlas,
  click(touch) {
    const island = islandAt(touch);
    const chosen = new Set(touch.shift ? selectedIslands.peek() : []);
    if (island !== undefined && !chosen.delete(island)) chosen.add(island);
    selectedIslands.value = chosen;
  },
  startDrag(touch) {
    const island = islandAt(touch);
    if (island === undefined || touch.pane.figure.peek()?.space !== 'plane') return undefined;
    if (!selectedIslands.peek().has(island)) selectedIslands.value = new Set([island]);
    return dragSelection('move', touch);
  },
  key({ key, ctrlKey, metaKey }) {
    if (selectedIslands.peek().size === 0 || ctrlKey || metaKey) return false;
    const [motion, nudge] = [MOTION_KEYS[key], NUDGE_KEYS[key]];
    if (motion) followPointer((touch) => dragSelection(motion, touch));
    if (nudge) commit([1, 0, ...nudge]);
    return Boolean(motion ?? nudge);
  },
};
