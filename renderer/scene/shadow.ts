// A soft shadow on the ground under the model, made once from a sample of its points.
import { inSpace, samplePlaces } from './places.js';
import { rememberFor } from './remember.js';

const CELLS = 56;
const HALF_WIDTH = 1.6;
/** A square of two triangles. */
const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

export interface Shadow {
  /** x, y, z and u, v for each corner. */
  quad: Float32Array;
  picture: HTMLCanvasElement;
}

/** Each point darkens a patch that is wider and fainter the higher the point lies. */
function castShadow(positions: Float32Array, zUp: boolean): Shadow {
  const points = samplePlaces(inSpace(positions), 1500).map(({ x, y, z }) => (zUp ? [x, y, z] : [x, z, y]));
  const ground = Math.min(...points.map((point) => point[2])) - 0.01;
  const image = new ImageData(CELLS, CELLS);
  const place = (cell: number): number => HALF_WIDTH * ((2 * cell + 1) / CELLS - 1);
  const darkness = new Float32Array(CELLS * CELLS);
  for (const [x, y, height] of points) {
    const spread = 0.06 + 0.17 * (height - ground);
    const bell = (at: number): number[] =>
      Array.from({ length: CELLS }, (_, i) => Math.exp(-0.5 * ((place(i) - at) / spread) ** 2) / spread);
    const [alongX, alongY] = [bell(x), bell(y)];
    const weight = Math.exp(-1.5 * (height - ground));
    for (let j = 0; j < CELLS; j++)
      for (let i = 0; i < CELLS; i++) darkness[j * CELLS + i] += weight * alongX[i] * alongY[j];
  }
  const darkest = Math.max(...darkness);
  darkness.forEach((value, n) => (image.data[4 * n + 3] = 255 * (value / darkest)));
  const picture = Object.assign(document.createElement('canvas'), { width: CELLS, height: CELLS });
  picture.getContext('2d', { willReadFrequently: true })?.putImageData(image, 0, 0);
  const quad = CORNERS.flatMap(([s, t]) => [
    ...(zUp ? [s * HALF_WIDTH, t * HALF_WIDTH, ground] : [s * HALF_WIDTH, ground, t * HALF_WIDTH]),
    (1 + s) / 2,
    (1 - t) / 2,
  ]);
  return { quad: Float32Array.from(quad), picture };
}

const yUpShadow = rememberFor((positions: Float32Array) => castShadow(positions, false));
const zUpShadow = rememberFor((positions: Float32Array) => castShadow(positions, true));

export const shadowOf = (positions: Float32Array, zUp: boolean): Shadow => (zUp ? zUpShadow : yUpShadow)(positions);

export const SHADOW_SHADER = {
  name: 'shadow',
  vertexShader: /* glsl */ `
    precision highp float;
    attribute vec3 position;
    attribute vec2 uv;
    uniform mat4 view;
    uniform mat4 projection;
    varying vec2 vUv;
    void main() {
      vUv = uv;
      gl_Position = projection * view * vec4(position, 1.0);
    }`,
  fragmentShader: /* glsl */ `
    precision highp float;
    uniform sampler2D picture;
    uniform float strength;
    varying vec2 vUv;
    void main() {
      float inside = 1.0 - smoothstep(0.35, 0.5, length(vUv - 0.5));
      gl_FragColor = vec4(0.0, 0.0, 0.0, strength * inside * texture2D(picture, vUv).a);
    }`,
  attributeNames: ['position', 'uv'],
  uniformNames: ['view', 'projection', 'strength'],
  samplerNames: ['picture'],
};
