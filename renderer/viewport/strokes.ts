import { computed } from '@preact/signals';
import type { LoopView, ModelView } from '../../workers/protocol/views.js';
import { host } from '../host/topics.js';
import type { Stroke } from '../scene/figure.js';
import { INK, loopColour } from '../scene/palette.js';
import type { Places } from '../scene/places.js';
import { dotRibbon, edgeRibbon } from '../scene/ribbons.js';
import { curve, draftEdges, draftUvs, toolId } from '../state/editing.js';
import { layout, overlays, pattern, stage, workspace } from '../state/view.js';

/** Seams step back where they would bury the pattern or a heat map. */
const [DENSE_SEAM_LENGTH, FAINT] = [40, 0.3];
const [HANDFUL, CROWD] = [40, 600];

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
  // Loops often run through the very places that were repaired, and would hide them.
  const showsRepairs = overlays.value.repairs && Boolean(host.model.value?.repairSites.length);
  const explains =
    (workspace.value === 'report' && !showsRepairs) || (workspace.value === 'stages' && stage.value !== 'morph');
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
    ? [{ ribbon: edgeRibbon(boundaries, places), colour: INK.boundary, width: places.size === 2 ? 1.5 : 2.2 }]
    : [];
}

/** A crowd of dots must not bury the surface. */
function dotStyle(count: number): Pick<Stroke, 'width' | 'rim' | 'showsThrough'> {
  if (count > CROWD) return { width: 3.5 };
  return { width: count > HANDFUL ? 6 : 10, rim: true, showsThrough: true };
}

/** The overlays of the open model, from the bottom up. */
export function strokesAt(model: ModelView, places: Places): Stroke[] {
  const shown = overlays.value;
  const tool = toolId.value;
  const lines = (edges: Int32Array | false | undefined, style: Omit<Stroke, 'ribbon'>): Stroke[] =>
    edges ? [{ ribbon: edgeRibbon(edges, places), ...style }] : [];
  const dots = (corners: Int32Array | false, colour: string): Stroke[] =>
    corners ? [{ ribbon: dotRibbon(corners, places), colour, ...dotStyle(corners.length) }] : [];

  const ofMap = workspace.value === 'unwrap' || (workspace.value === 'stages' && stage.value === 'morph');
  const seams = ofMap && (shown.seams || tool === 'seam' || tool === 'erase');
  const marks = seams && layout.value === 'atlas' ? host.marks.value : undefined;
  const overHeat = pattern.value === 'angle' || pattern.value === 'area';
  const dense = (host.map.value?.quality.seamLength ?? 0) > DENSE_SEAM_LENGTH;
  const faint = (overHeat || dense) && tool !== 'seam' && tool !== 'erase';
  // The zeros of a mix are not known until the drag ends.
  const points = ofMap && !draftUvs.value;
  return [
    ...lines(seams && host.map.value?.seams, {
      colour: INK.seam,
      width: places.size === 2 || faint ? 1.1 : 1.7,
      opacity: faint ? FAINT : 1,
    }),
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
    ...dots(shown.repairs && model.repairSites, INK.repair),
    ...dots(points && (shown.punctures || tool === 'puncture') && punctureCorners.value, INK.puncture),
    ...dots(points && (shown.zeros || tool === 'zero') && zeroCorners.value, INK.zero),
  ];
}
