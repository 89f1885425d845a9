import type { LucideIcon } from 'lucide-preact';
import type { ScreenPoint } from '../scene/camera.js';
import type { SurfacePoint } from '../scene/places.js';
import type { Pane } from '../viewport/pane.js';

/** Where the pointer is. */
export interface Touch {
  pane: Pane;
  at: ScreenPoint;
  /** Undefined off the model. */
  point: SurfacePoint | undefined;
  shift: boolean;
  /** Ctrl, or Command. */
  snap: boolean;
}

export interface Drag {
  move(touch: Touch): void;
  end(): void;
  cancel(): void;
}

/** A drag that no tool takes moves the camera, so one can look around with any tool in hand. */
export interface Tool {
  icon: LucideIcon;
  /** For the tooltip. */
  purpose: string;
  /** For the status bar. */
  hint: string;
  isAvailable(): boolean;
  hover?(touch: Touch | undefined): void;
  click?(touch: Touch): void;
  startDrag?(touch: Touch): Drag | undefined;
  /** Returns true where it used the key. */
  key?(event: KeyboardEvent): boolean;
}
