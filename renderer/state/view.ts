// How the user is looking at the work. None of this is part of a project, or of the undo history.
import { computed, signal } from '@preact/signals';
import type { LayoutKind, LevelView, PieceSummary } from '../../workers/protocol/views.js';
import { host } from '../host/topics.js';
import { scopedSignal } from './scoped.js';

export type Workspace = 'unwrap' | 'stages' | 'report' | 'match' | 'library';
export type Stage = 'simplify' | 'forms' | 'convergence' | 'morph';
export const PATTERNS = ['checker', 'grid', 'numbers', 'circles', 'image', 'angle', 'area', 'clay'] as const;
export type Pattern = (typeof PATTERNS)[number];
export type Overlay = 'seams' | 'boundaries' | 'loops' | 'zeros' | 'punctures' | 'repairs' | 'wireframe' | 'islands';

const hasModel = computed(() => host.model.value !== undefined);

/** It stays when one model replaces another, and starts afresh from the opening screen. */
export const workspace = scopedSignal<Workspace>('unwrap', hasModel);
export const pattern = signal<Pattern>('checker');
/** As a power of two. */
export const patternScale = signal(0);
/** In degrees. */
export const patternTurn = signal(0);
export const image = signal<HTMLCanvasElement | undefined>(undefined);
export const zUp = signal(false);
export const showsShortcuts = signal(false);

export const overlays = signal<Record<Overlay, boolean>>({
  seams: true,
  boundaries: true,
  loops: false,
  zeros: true,
  punctures: true,
  repairs: false,
  wireframe: false,
  islands: true,
});

export function toggleOverlay(overlay: Overlay): void {
  overlays.value = { ...overlays.value, [overlay]: !overlays.value[overlay] };
}

export const stage = signal<Stage>('simplify');
export const levelDetail = scopedSignal(0.55, host.model);
export const level = scopedSignal<LevelView | undefined>(undefined, host.model);
export const formNumber = scopedSignal(0, host.model);
export const formValues = scopedSignal<{ form: number; values: Float32Array } | undefined>(undefined, host.model);
export const morph = scopedSignal(0.1, host.model);

export const layout = computed<LayoutKind | undefined>(() => host.document.value?.settings.layout);

/** The genus of a piece's period matrix: its own, or its double's. */
export function periodGenus({ genus, boundaries }: PieceSummary): number {
  return boundaries > 0 ? 2 * genus + boundaries - 1 : genus;
}

/** Of the largest piece. */
export const mainGenus = computed(() => (host.model.value ? periodGenus(host.model.value.pieces[0]) : 0));

export const fitsOnSphere = computed(() => {
  const pieces = host.model.value?.pieces;
  return pieces?.length === 1 && pieces[0].genus === 0;
});

/** Undefined until the user chooses: then the sphere shows for the layout that is made from it. */
export const domainChoice = scopedSignal<'plane' | 'sphere' | undefined>(undefined, host.model, layout);
export const showsSphere = computed(() => {
  const byDefault = layout.value === 'global' && host.model.value?.pieces[0].boundaries === 0 ? 'sphere' : 'plane';
  return fitsOnSphere.value && (domainChoice.value ?? byDefault) === 'sphere';
});
