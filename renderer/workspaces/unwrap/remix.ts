import type { MixView } from '../../../workers/protocol/views.js';

/** `rest + (re + i im) form` at each corner, scaled to cover the given area, as the finished map will. */
export function remix({ rest, form }: MixView, [re, im]: [number, number], area: number): Float32Array {
  const uvs = new Float32Array(rest.length);
  for (let i = 0; i < uvs.length; i += 2) {
    uvs[i] = rest[i] + re * form[i] - im * form[i + 1];
    uvs[i + 1] = rest[i + 1] + re * form[i + 1] + im * form[i];
  }
  let twiceArea = 0;
  for (let i = 0; i < uvs.length; i += 6) {
    twiceArea += (uvs[i + 2] - uvs[i]) * (uvs[i + 5] - uvs[i + 1]) - (uvs[i + 3] - uvs[i + 1]) * (uvs[i + 4] - uvs[i]);
  }
  const scale = twiceArea > 0 ? Math.sqrt((2 * area) / twiceArea) : 1;
  for (let i = 0; i < uvs.length; i++) uvs[i] *= scale;
  return uvs;
}
