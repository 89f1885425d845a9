import { computed } from '@preact/signals';
import { ACTIONS, isActionId, type ActionId, type ActionState } from '../workers/protocol/actions.js';
import type { Theme } from '../workers/protocol/events.js';
import type { ExportKind } from '../workers/protocol/files.js';
import { ask } from './host/connection.js';
import { chooseModel } from './host/picking-files.js';
import { host } from './host/topics.js';
import { HEAD_ON } from './scene/camera.js';
import { toolId, type ToolId } from './state/editing.js';
import { notify } from './state/notices.js';
import { stepName, takeStep, type Way } from './state/undoing.js';
import * as view from './state/view.js';
import { selectAllIslands } from './tools/islands.js';
import { editsAtlas } from './tools/seams.js';
import { TOOLS } from './tools/tools.js';
import { takeScreenshot } from './viewport/canvas.js';
import { PANES } from './viewport/pane.js';

interface Command {
  run(): unknown;
  /** By default, whenever a model is open. */
  enabled?(): boolean;
  checked?(): boolean;
}

const always = (): boolean => true;
const hasModel = (): boolean => host.model.value !== undefined;
const hasMap = (): boolean => host.map.value !== undefined;

const exporting = (kind: ExportKind, enabled = hasModel): Command => ({ run: () => ask('export', { kind }), enabled });
const looking = (angles?: typeof HEAD_ON): Command => ({ run: () => PANES.forEach((pane) => pane.frame(angles)) });

const taking = (tool: ToolId): Command => ({
  run: () => (toolId.value = tool),
  enabled: () => hasModel() && TOOLS[tool].isAvailable(),
  checked: () => toolId.value === tool,
});

const showing = (workspace: view.Workspace): Command => ({
  run: () => (view.workspace.value = workspace),
  checked: () => view.workspace.value === workspace,
});

const theming = (theme: Theme): Command => ({
  run: () => ask('setTheme', { theme }),
  enabled: always,
  checked: () => host.home.value?.theme === theme,
});

const stepping = (way: Way): Command => ({ run: () => takeStep(way), enabled: () => stepName(way) !== undefined });

async function saveScreenshot(): Promise<void> {
  try {
    const png = await takeScreenshot();
    if (png) await ask('saveScreenshot', { png });
  } catch (error) {
    notify({
      tone: 'error',
      title: 'Could not take a screenshot',
      message: error instanceof Error ? error.message : undefined,
    });
  }
}

function nextPattern(): void {
  const choices = view.PATTERNS.filter((pattern) => pattern !== 'image' || view.image.value);
  view.pattern.value = choices[(choices.indexOf(view.pattern.value) + 1) % choices.length];
}

const COMMANDS: Record<ActionId, Command> = {
  open: { run: () => chooseModel('open'), enabled: always },
  close: { run: () => ask('close', {}) },
  save: { run: () => ask('save', { askWhere: false }) },
  'save-as': { run: () => ask('save', { askWhere: true }) },
  'export-obj': exporting('obj'),
  'export-glb': exporting('glb'),
  'export-png': exporting('png'),
  'export-svg': exporting('svg'),
  'export-report': exporting('report'),
  screenshot: { run: saveScreenshot },

  undo: stepping('undo'),
  redo: stepping('redo'),
  'select-all': {
    run() {
      toolId.value = 'islands';
      selectAllIslands();
    },
    enabled: () => hasMap() && editsAtlas(),
  },
  repack: { run: () => ask('repack', {}), enabled: () => hasMap() && editsAtlas() },
  cancel: { run: () => ask('cancel', {}), enabled: () => Boolean(host.activities.value?.length) },

  'tool-look': taking('look'),
  'tool-seam': taking('seam'),
  'tool-erase': taking('erase'),
  'tool-islands': taking('islands'),
  'tool-puncture': taking('puncture'),
  'tool-zero': taking('zero'),
  'tool-curve': taking('curve'),
  'tool-landmark': taking('landmark'),

  'show-unwrap': showing('unwrap'),
  'show-stages': showing('stages'),
  'show-report': showing('report'),
  'show-match': showing('match'),
  'show-library': showing('library'),
  frame: looking(),
  'view-front': looking(HEAD_ON),
  'view-side': looking({ yaw: Math.PI / 2, pitch: 0 }),
  'view-top': looking({ yaw: 0, pitch: Math.PI / 2 }),
  'z-up': { run: () => (view.zUp.value = !view.zUp.value), checked: () => view.zUp.value },
  wireframe: { run: () => view.toggleOverlay('wireframe'), checked: () => view.overlays.value.wireframe },
  'next-pattern': { run: nextPattern },
  'theme-system': theming('system'),
  'theme-light': theming('light'),
  'theme-dark': theming('dark'),

  shortcuts: { run: () => (view.showsShortcuts.value = true), enabled: always },
};

export const ACTION_IDS = Object.keys(ACTIONS).filter(isActionId);

export function stateOf(id: ActionId): ActionState {
  const { enabled = hasModel, checked } = COMMANDS[id];
  return { id, enabled: enabled(), checked: checked?.() };
}

/** As text, so that it counts as changed only when a state has. */
export const actionStates = computed(() => JSON.stringify(ACTION_IDS.map(stateOf)));

export function runAction(id: ActionId): void {
  if (stateOf(id).enabled) void COMMANDS[id].run();
}
