import type { MixView } from '../../../workers/protocol/views.js';

function twiceArea(uvs: Float32Array, i: number): number {
  return (uvs[i + 2] - uvs[i]) * (uvs[i + 5] - uvs[i + 1]) - (uvs[i + 3] - uvs[i + 1]) * (uvs[i + 4] - uvs[i]);
}

/**
 * `rest + (re + i im) form` at each corner of the largest piece, with the area that the piece has now and its low corner
 * at the origin, as in the finished map. The other pieces stay as they are.
 */
export function remix({ rest, form }: MixView, [re, im]: [number, number], present: Float32Array): Float32Array {
  const uvs = present.slice();
  let [area, wanted, left, bottom] = [0, 0, Infinity, Infinity];
  for (let first = 0; first < uvs.length; first += 6) {
    if (Number.isNaN(rest[first])) continue;
    for (let i = first; i < first + 6; i += 2) {
      uvs[i] = rest[i] + re * form[i] - im * form[i + 1];
      uvs[i + 1] = rest[i + 1] + re * form[i + 1] + im * form[i];
      if (uvs[i] < left) left = uvs[i];
      if (uvs[i + 1] < bottom) bottom = uvs[i + 1];
    }
    area += twiceArea(uvs, first);
    wanted += twiceArea(present, first);
  }
  const scale = area > 0 ? Math.sqrt(wanted / area) : 1;
  for (let i = 0; i < uvs.length; i += 2) {
    if (Number.isNaN(rest[i])) continue;
    uvs[i] = scale * (uvs[i] - left);
    uvs[i + 1] = scale * (uvs[i + 1] - bottom);
  }
  return uvs;
}
