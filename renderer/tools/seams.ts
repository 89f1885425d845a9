import { Eraser, Scissors } from 'lucide-preact';
import { ask, oneAtATime } from '../host/connection.js';
import { host } from '../host/topics.js';
import { nearestCorner } from '../scene/places.js';
import { draftEdges, seamEnd, toolId } from '../state/editing.js';
import { layout, workspace } from '../state/view.js';
import type { Tool, Touch } from './tool.js';

export const editsAtlas = (): boolean => workspace.value === 'unwrap' && layout.value === 'atlas';

const showDraft = oneAtATime(async (find: (() => Promise<Int32Array | undefined>) | undefined) => {
  const tool = toolId.peek();
  const edges = await find?.();
  if (toolId.peek() === tool) draftEdges.value = edges;
});

export const seamTool: Tool = {
  icon: Scissors,
  purpose: 'Cut the surface where you want a seam.',
  hint: 'Click along the surface to cut a seam. Press Enter to end it.',
  isAvailable: editsAtlas,
  hover(touch) {
    const [from, point] = [seamEnd.peek(), touch?.point];
    showDraft(from === undefined || !point ? undefined : () => ask('path', { from, to: nearestCorner(point) }));
  },
  click({ point }) {
    const from = seamEnd.peek();
    const to = (seamEnd.value = point && nearestCorner(point));
    showDraft(undefined);
    if (from !== undefined && to !== undefined) void ask('drawSeam', { from, to });
  },
  key({ key }) {
    if (seamEnd.peek() === undefined || (key !== 'Enter' && key !== 'Escape')) return false;
    seamEnd.value = undefined;
    showDraft(undefined);
    return true;
  },
};

/** The nearest seam or marked edge: one of the triangle under the pointer, or else one that starts within reach. */
function edgeAt({ pane, at, point }: Touch): number | undefined {
  const marks = host.marks.peek();
  const lists = [marks?.drawn, host.map.peek()?.seams, marks?.protected].filter((edges) => edges !== undefined);
  const opposite = point && 3 * point.triangle + ((point.weights.indexOf(Math.min(...point.weights)) + 1) % 3);
  if (opposite !== undefined && lists.some((edges) => edges.includes(opposite))) return opposite;
  return pane.grab(
    lists.flatMap((edges) => [...edges]),
    at,
  );
}

export const eraseTool: Tool = {
  icon: Eraser,
  purpose: 'Remove a seam. One that Holoform chose is then routed elsewhere.',
  hint: 'Click a seam to erase it up to its next junction. Click a blue, protected line to allow seams there again.',
  isAvailable: editsAtlas,
  hover(touch) {
    showDraft(
      touch &&
        (async () => {
          const edge = edgeAt(touch);
          return edge === undefined ? undefined : ask('seamRun', { edge });
        }),
    );
  },
  click(touch) {
    const edge = edgeAt(touch);
    showDraft(undefined);
    if (edge !== undefined) void ask('eraseSeam', { edge });
  },
};
