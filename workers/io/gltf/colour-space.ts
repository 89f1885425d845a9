/** glTF keeps colours as linear light; the other formats keep them as they are shown, in sRGB. */
export function toSrgb(linear: number): number {
  const level = linear > 0 ? Math.min(1, linear) : 0;
  return level < 0.0031308 ? 12.92 * level : 1.055 * level ** (1 / 2.4) - 0.055;
}

export function toLinear(level: number): number {
  return level < 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4;
}
