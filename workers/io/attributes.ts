import type { Context } from '../core/context.js';
import type { Material, MeshContent, Part } from './mesh-file.js';

const MOST_COLOURS = 1024;

/** The row of `size` values at each index; NaN where the index is negative. */
export function gather(values: Float64Array | Float32Array, size: number, indices: Int32Array): Float64Array {
  const gathered = new Float64Array(size * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < size; k++) gathered[size * i + k] = indices[i] < 0 ? NaN : values[size * indices[i] + k];
  }
  return gathered;
}

/** Text formats give colours up to 1 or up to 255, and do not say which. Missing ones are white. */
export function unitColours(values: Float64Array): Float32Array {
  const full = values.some((value) => value > 1.5) ? 255 : 1;
  return new Float32Array(values.map((value) => (Number.isNaN(value) ? 1 : Math.min(1, Math.max(0, value / full)))));
}

/** Faces that have a colour each, as parts with one material for each colour. */
export class FaceColours {
  private readonly parts: Part[] = [];
  private readonly byCode = new Map<number, Material>();
  private lastCode = -1;

  /** Call for faces in rising order, with channels from 0 to `full`. NaN gives the face no material. */
  set(face: number, red: number, green: number, blue: number, full: number): void {
    const level = (value: number): number => Math.round(255 * Math.min(1, Math.max(0, value / full)));
    const code = Number.isNaN(red + green + blue) ? -1 : (level(red) << 16) | (level(green) << 8) | level(blue);
    if (code === this.lastCode || this.byCode.size > MOST_COLOURS) return;
    this.lastCode = code;
    if (code >= 0 && !this.byCode.has(code)) {
      const colour: Material['colour'] = [level(red) / 255, level(green) / 255, level(blue) / 255, 1];
      this.byCode.set(code, { name: `colour_${code.toString(16).padStart(6, '0')}`, colour, textured: false });
    }
    this.parts.push({ firstFace: face, material: this.byCode.get(code)?.name });
  }

  content(context: Context): Pick<MeshContent, 'parts' | 'materials'> {
    if (this.byCode.size <= MOST_COLOURS) return { parts: this.parts, materials: [...this.byCode.values()] };
    context.warn(
      `The faces have over ${MOST_COLOURS} colours, too many to keep as materials. Exports go without them.`,
    );
    return { parts: [], materials: [] };
  }
}
