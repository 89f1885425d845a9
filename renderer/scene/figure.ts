import type { Body, Heat } from '../../workers/protocol/geometry.js';
import type { Places } from './places.js';

export type Paint =
  | { kind: 'clay' }
  /** `density` counts cells, or copies of the picture, along one unit of UV. `turn` is in radians. */
  | { kind: 'checker' | 'grid' | 'circles'; density: number; turn: number }
  | { kind: 'picture'; picture: HTMLCanvasElement; density: number; turn: number }
  | { kind: 'heat'; heat: Heat }
  /** Lines where the corners' values are whole multiples of 1 / density. */
  | { kind: 'levels'; values: Float32Array; density: number; colour: string };

/** Lines or dots of a constant width on the screen. */
export interface Stroke {
  /** From ribbons.ts. */
  ribbon: Float32Array;
  colour: string;
  /** In CSS pixels. */
  width: number;
  opacity?: number;
  /** Draws a white rim, so that it stands out on any pattern. */
  rim?: boolean;
  /** Also shows faintly where the surface hides it. */
  showsThrough?: boolean;
}

/** All that one pane shows. Arrays are never changed in place: the painter knows them by identity. */
export interface Figure {
  /** The camera starts afresh when this changes. */
  subject: object;
  space: 'surface' | 'plane' | 'sphere';
  body: Body;
  places: Places;
  /** How far the places have gone from the body towards the plane, and towards the unit sphere. */
  flatness: number;
  roundness: number;
  paint: Paint;
  uvs?: Float32Array;
  /** As in `MapView`. */
  facts?: Uint8Array;
  tintsIslands: boolean;
  /** 255 for each corner to be highlighted. */
  highlight?: Uint8Array;
  wireframe: boolean;
  /** Drawn before the body. */
  backdrop: Stroke[];
  strokes: Stroke[];
}
