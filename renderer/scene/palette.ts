import type { Heat } from '../../workers/protocol/geometry.js';

export const ISLAND_TINTS = ['#5b8def', '#3fb6a8', '#e9a84c', '#9c7fe6', '#7cb85c', '#e5809f', '#4fb0dc', '#a39a8c'];

/** After Okabe and Ito, whose colours stay apart for colour-blind eyes. */
const LOOP_COLOURS = ['#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#c9bd1a', '#0072b2', '#8f7ae6'];

export const loopColour = (pair: number): string => LOOP_COLOURS[pair % LOOP_COLOURS.length];

/** Viridis, and a purple to orange scale through white: both read by lightness, and neither opposes red to green. */
export const HEAT_RAMPS: Record<Heat, string[]> = {
  angle: ['#46327e', '#365c8d', '#277f8e', '#1fa187', '#4ac16d', '#a0da39', '#fde725'],
  area: ['#542788', '#8d7fb8', '#cfcfe6', '#f5f3f0', '#fdd5a0', '#ee9a33', '#b35806'],
};

export const INK = {
  seam: '#f0403c',
  drawn: '#ffb000',
  protected: '#00c2d6',
  boundary: '#16b87a',
  zero: '#d6249f',
  puncture: '#1b1f2a',
  repair: '#ff7a1a',
  curve: '#1b1f2a',
  grid: '#8891a5',
};
