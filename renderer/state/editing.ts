// Edits in the making. The host hears of one only when it is complete.
import { computed } from '@preact/signals';
import type { Settings } from '../../workers/protocol/events.js';
import type { CurveView } from '../../workers/protocol/views.js';
import { ask } from '../host/connection.js';
import { host } from '../host/topics.js';
import type { SurfacePoint } from '../scene/places.js';
import { scopedSignal } from './scoped.js';
import { layout, workspace } from './view.js';

export type ToolId = 'look' | 'seam' | 'erase' | 'islands' | 'puncture' | 'zero' | 'curve' | 'landmark';

export const toolId = scopedSignal<ToolId>('look', workspace, layout, host.model);

/** The point under the pointer, on the open model or on the second one. */
export const hover = scopedSignal<{ point: SurfacePoint; onPartner: boolean } | undefined>(
  undefined,
  host.model,
  host.partner,
  workspace,
);

const stopped = computed(() => host.document.value?.stopped);

/** UVs that follow a drag. They stand in for the map's until the next map arrives. */
export const draftUvs = scopedSignal<Float32Array | undefined>(undefined, host.map, stopped);

/** The corner at which the seam being drawn goes on. */
export const seamEnd = scopedSignal<number | undefined>(undefined, toolId, host.model);
/** The edges that the next click would draw or erase. */
export const draftEdges = scopedSignal<Int32Array | undefined>(undefined, toolId, host.model);

const islandCount = computed(() => host.map.value?.quality.islands);
export const selectedIslands = scopedSignal<ReadonlySet<number>>(new Set(), toolId, islandCount);

/** Corners. */
export const waypoints = scopedSignal<number[]>([], host.model);
export const curve = scopedSignal<CurveView | undefined>(undefined, host.model);

/** Resolves once the map for the new settings is on view, or is overtaken. */
export async function changeSettings(label: string, changes: Partial<Settings>, gesture?: number): Promise<void> {
  const settings = host.document.peek()?.settings;
  if (settings) await ask('change', { label, settings: { ...settings, ...changes }, gesture });
}
