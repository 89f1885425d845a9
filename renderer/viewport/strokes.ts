import { computed } from '@preact/signals';
import type { LoopView, ModelView } from '../../workers/protocol/views.js';
import { host } from '../host/topics.js';
import type { Stroke } from '../scene/figure.js';
import { INK, loopColour } from '../scene/palette.js';
import type { Places } from '../scene/places.js';
import { dotRibbon, edgeRibbon } from '../scene/ribbons.js';
import { curve, draftEdges, draftUvs, toolId } from '../state/editing.js';
import { layout, overlays, stage, workspace } from '../state/view.js';

/** One corner for each place that the vertices have in the map: a vertex on a seam has several. */
function cornersAt(vertices: number[] = []): Int32Array {
  const [model, uvs] = [host.model.value, host.map.value?.uvs];
  if (!model || !uvs || vertices.length === 0) return new Int32Array(0);
  const wanted = new Uint8Array(model.vertexCount);
  for (const vertex of vertices) wanted[vertex] = 1;
  const atPlace = new Map<string, number>();
  for (let corner = 0; corner < model.vertices.length; corner++) {
    const vertex = model.vertices[corner];
    if (wanted[vertex]) atPlace.set(`${vertex} ${uvs[2 * corner]} ${uvs[2 * corner + 1]}`, corner);
  }
  return Int32Array.from(atPlace.values());
}

export const zeroCorners = computed(() => cornersAt(host.map.value?.zeros.map(({ vertex }) => vertex)));
export const punctureCorners = computed(() => cornersAt(host.map.value?.punctures));

export const shownLoops = computed((): LoopView[] => {
  const explains = workspace.value === 'report' || (workspace.value === 'stages' && stage.value !== 'morph');
  return explains || overlays.value.loops ? (host.analysis.value?.loops ?? []) : [];
});

export function loopStrokes(loops: LoopView[], places: Places): Stroke[] {
  return loops.map(({ edges, pair }) => ({
    ribbon: edgeRibbon(edges, places),
    colour: loopColour(pair),
    width: 3.2,
    showsThrough: true,
  }));
}

export function boundaryStrokes({ boundaries }: ModelView, places: Places): Stroke[] {
  return overlays.value.boundaries
    ? [{ ribbon: edgeRibbon(boundaries, places), colour: INK.boundary, width: 2.2 }]
    : [];
}

/** The overlays of the open model, from the bottom up. */
export function strokesAt(model: ModelView, places: Places): Stroke[] {
  const shown = overlays.value;
  const tool = toolId.value;
  const lines = (edges: Int32Array | false | undefined, style: Omit<Stroke, 'ribbon'>): Stroke[] =>
    edges ? [{ ribbon: edgeRibbon(edges, places), ...style }] : [];
  const dots = (corners: Int32Array | false, colour: string, width: number): Stroke[] =>
    corners ? [{ ribbon: dotRibbon(corners, places), colour, width, rim: width > 5, showsThrough: width > 5 }] : [];

  const ofMap = workspace.value === 'unwrap' || (workspace.value === 'stages' && stage.value === 'morph');
  const seams = ofMap && (shown.seams || tool === 'seam' || tool === 'erase');
  const marks = seams && layout.value === 'atlas' ? host.marks.value : undefined;
  // The zeros of a mix are not known until the drag ends.
  const points = ofMap && !draftUvs.value;
  return [
    ...lines(seams && host.map.value?.seams, { colour: INK.seam, width: places.size === 2 ? 1.1 : 1.7 }),
    ...boundaryStrokes(model, places),
    ...lines(marks?.protected, { colour: INK.protected, width: 2 }),
    ...lines(marks?.drawn, { colour: INK.drawn, width: 3 }),
    ...loopStrokes(shownLoops.value, places),
    ...lines(workspace.value === 'report' && curve.value?.edges, {
      colour: INK.curve,
      width: 3.2,
      rim: true,
      showsThrough: true,
    }),
    ...lines(draftEdges.value, { colour: tool === 'erase' ? INK.protected : INK.drawn, width: 3, rim: true }),
    ...dots(shown.repairs && model.repairSites, INK.repair, 5),
    ...dots(points && (shown.punctures || tool === 'puncture') && punctureCorners.value, INK.puncture, 9),
    ...dots(points && (shown.zeros || tool === 'zero') && zeroCorners.value, INK.zero, 10),
  ];
}
