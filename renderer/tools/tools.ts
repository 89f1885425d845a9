import { MousePointer2 } from 'lucide-preact';
import type { ToolId } from '../state/editing.js';
import { islandTool } from './islands.js';
import { curveTool, landmarkTool, punctureTool, zeroTool } from './points.js';
import { eraseTool, seamTool } from './seams.js';
import type { Tool } from './tool.js';

const lookTool: Tool = {
  icon: MousePointer2,
  purpose: 'Turn the model and point at it, without changing anything.',
  hint: 'Drag to turn · Right-drag to pan · Scroll to zoom · F to frame',
  isAvailable: () => true,
};

export const TOOLS: Record<ToolId, Tool> = {
  look: lookTool,
  seam: seamTool,
  erase: eraseTool,
  islands: islandTool,
  puncture: punctureTool,
  zero: zeroTool,
  curve: curveTool,
  landmark: landmarkTool,
};

export const TOOL_IDS: ToolId[] = ['look', 'seam', 'erase', 'islands', 'puncture', 'zero', 'curve', 'landmark'];
