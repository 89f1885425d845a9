// The app's icon: a torus of revolution seen from above, with a checker laid by its exact conformal map.
import { encode } from 'fast-png';

type Colour = [number, number, number];

const MAJOR = 0.405;
const MINOR = 0.235;
const PLATE = 0.82;
const NIGHT: Colour = [16, 22, 44];
const DUSK: Colour = [44, 58, 104];
const PAPER: Colour = [250, 247, 240];
const BLUE: Colour = [66, 133, 244];

const clamp = (value: number): number => Math.max(0, Math.min(1, value));
const mix = (a: number[], b: number[], t: number): number[] => a.map((value, k) => value + t * (b[k] - value));
const squareWave = (phase: number, blur: number): number => Math.max(-1, Math.min(1, Math.sin(phase) / blur));

/** `pixel` is a pixel's width, over which edges are smoothed. */
function torusColour(x: number, y: number, pixel: number): number[] {
  const radius = Math.hypot(x, y);
  const cos = Math.max(-1, Math.min(1, (radius - MAJOR) / MINOR));
  const sin = Math.sqrt(1 - cos * cos);
  // u + iv is a conformal coordinate: v is the integral of r dθ / (R + r cos θ).
  const u = Math.atan2(y, x);
  const v =
    ((2 * MINOR) / Math.sqrt(MAJOR ** 2 - MINOR ** 2)) *
    Math.atan2(Math.sqrt((MAJOR - MINOR) / (MAJOR + MINOR)) * sin, 1 + cos);
  const blur = (7 * pixel) / (radius * Math.max(sin, 0.2));
  const checker = 0.5 + 0.5 * squareWave(4 * u + 3 * v, blur) * squareWave(4 * v - 3 * u, blur);
  const facing = ((-0.42 * x + 0.55 * y) * cos) / radius + 0.72 * sin;
  return mix(NIGHT, mix(BLUE, PAPER, checker), 0.4 + 0.6 * clamp(0.15 + facing));
}

export function iconPng(size: number): Uint8Array {
  const data = new Uint8Array(4 * size * size);
  const pixel = 2 / size;
  for (let n = 0; n < size * size; n++) {
    const x = ((n % size) + 0.5) * pixel - 1;
    const y = 1 - (Math.floor(n / size) + 0.5) * pixel;
    const plate = clamp((PLATE - (Math.abs(x) ** 5 + Math.abs(y) ** 5) ** 0.2) / pixel + 0.5);
    const ring = clamp((MINOR - Math.abs(Math.hypot(x, y) - MAJOR)) / pixel + 0.5);
    const ground = mix(NIGHT, DUSK, clamp(0.5 + 0.55 * y));
    data.set(ring > 0 ? mix(ground, torusColour(x, y, pixel), ring) : ground, 4 * n);
    data[4 * n + 3] = 255 * plate;
  }
  return encode({ width: size, height: size, data });
}
