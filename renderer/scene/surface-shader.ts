import type { Paint } from './figure.js';
import { HEAT_RAMPS, ISLAND_TINTS } from './palette.js';

/** The shader's number for each kind of paint is its place here. */
export const PAINT_KINDS: Paint['kind'][] = ['clay', 'checker', 'grid', 'circles', 'picture', 'heat', 'levels'];

const vertexShader = /* glsl */ `
precision highp float;
attribute vec3 position;
attribute vec4 normal;
attribute vec2 uv;
attribute vec4 facts;
attribute float highlight;

uniform mat4 view;
uniform mat4 projection;
uniform vec2 pattern; // The density and the turn, as one complex factor.
uniform vec2 heatChoice; // Picks the angle or the area out of the facts.
uniform float roundness;
uniform float islandShare;
uniform vec3 tints[${ISLAND_TINTS.length}];

varying vec3 vNormal;
varying vec2 vPattern;
varying vec3 vTint;
varying vec3 vEdges;
varying vec3 vFacts; // Heat, openness and highlight.

void main() {
  gl_Position = projection * view * vec4(position, 1.0);
  vNormal = mat3(view) * mix(normalize(normal.xyz + 1e-3), position, roundness);
  vPattern = vec2(pattern.x * uv.x - pattern.y * uv.y, pattern.y * uv.x + pattern.x * uv.y);
  vTint = tints[int(facts.z * islandShare) % ${ISLAND_TINTS.length}];

  // Barycentric coordinates, lifted away from zero along the edges that only triangulating put there.
  int bits = int(normal.w) / 256;
  int corner = gl_VertexID % 3;
  vEdges = vec3(corner == 2, corner == 0, corner == 1) + 1e3 * vec3((bits & 1) == 0, (bits & 2) == 0, (bits & 4) == 0);
  vFacts = vec3(dot(facts.xy, heatChoice) / 255.0, mix(mod(normal.w, 256.0) / 255.0, 1.0, roundness), highlight / 255.0);
}`;

const fragmentShader = /* glsl */ `
precision highp float;
uniform int paint;
uniform float flatness;
uniform float wireframe; // The width of a wire in pixels, or 0.
uniform float pixelRatio;
uniform vec3 ink;
uniform vec3 ramp[${HEAT_RAMPS.angle.length}];
uniform sampler2D picture;

varying vec3 vNormal;
varying vec2 vPattern;
varying vec3 vTint;
varying vec3 vEdges;
varying vec3 vFacts;

const vec3 PAPER = vec3(0.965, 0.96, 0.945);

// A square wave's exact mean over the pixel, so the checker fades to its mean colour instead of shimmering.
float checker(vec2 p, vec2 pixel) {
  vec2 wave = 2.0 * (abs(fract((p - 0.5 * pixel) * 0.5) - 0.5) - abs(fract((p + 0.5 * pixel) * 0.5) - 0.5)) / pixel;
  return 0.5 - 0.5 * wave.x * wave.y;
}

// The share of the pixel that is covered by lines of this width at the whole numbers.
vec2 lines(vec2 p, vec2 pixel, vec2 width) {
  vec2 low = p + 0.5 * (width - pixel);
  vec2 high = low + pixel;
  return ((floor(high) - floor(low)) * width + min(fract(high), width) - min(fract(low), width)) / pixel;
}

float circles(vec2 p, vec2 pixel) {
  float blur = 0.5 * max(pixel.x, pixel.y);
  float disc = 1.0 - smoothstep(0.39 - blur, 0.39 + blur, length(fract(p) - 0.5));
  return mix(disc, 0.48, smoothstep(0.1, 0.4, blur));
}

vec3 heat(float value) {
  float place = clamp(value, 0.0, 0.9999) * ${HEAT_RAMPS.angle.length - 1}.0;
  return mix(ramp[int(place)], ramp[int(place) + 1], fract(place));
}

vec3 albedo() {
  vec2 pixel = max(abs(dFdx(vPattern)), abs(dFdy(vPattern))) * 1.2 + 1e-4;
  vec3 pale = mix(PAPER, vTint, 0.1);
  if (paint == 1) return mix(pale, vTint, checker(vPattern, pixel));
  if (paint == 2) {
    vec2 line = lines(vPattern, pixel, vec2(0.1));
    return mix(mix(PAPER, vTint, 0.2), 0.7 * vTint, line.x + line.y - line.x * line.y);
  }
  if (paint == 3) return mix(pale, vTint, circles(vPattern, pixel));
  if (paint == 4) {
    vec4 texel = texture2D(picture, vPattern);
    return mix(PAPER, texel.rgb, texel.a);
  }
  if (paint == 5) return heat(vFacts.x);
  if (paint == 6) {
    vec3 band = mix(PAPER, ink, 0.1 + 0.14 * checker(vec2(vPattern.x, 0.5), pixel.xx));
    return mix(band, 0.85 * ink, lines(vPattern, pixel, min(vec2(0.3), 1.5 * pixelRatio * pixel)).x);
  }
  return vec3(0.8, 0.81, 0.84);
}

// A studio that turns with the camera: a warm key, a cool fill, light from the sky and a faint rim.
vec3 lit(vec3 colour) {
  vec3 normal = normalize(vNormal);
  if (!gl_FrontFacing) {
    normal = -normal;
    colour = 0.8 * mix(colour, vec3(dot(colour, vec3(0.33))), 0.35);
  }
  vec3 key = normalize(vec3(-0.45, 0.62, 0.64));
  float openness = vFacts.y;
  vec3 light = vec3(1.0, 0.97, 0.92) * 0.72 * max(0.0, (dot(normal, key) + 0.15) / 1.15) * (0.55 + 0.45 * openness);
  light += vec3(0.8, 0.88, 1.0) * 0.17 * max(0.0, dot(normal, vec3(0.8, -0.1, 0.59))) * openness;
  light += vec3(0.95, 0.97, 1.0) * (0.31 + 0.11 * normal.y) * openness;
  float gloss = 0.1 * pow(max(0.0, dot(normal, normalize(key + vec3(0.0, 0.0, 1.0)))), 44.0);
  float rim = 0.06 * pow(1.0 - abs(normal.z), 3.0);
  return pow(pow(colour, vec3(2.2)) * light + (gloss + rim) * openness, vec3(1.0 / 2.2));
}

void main() {
  vec3 colour = mix(albedo(), vec3(1.0, 0.56, 0.12), 0.55 * vFacts.z);
  if (wireframe > 0.0) {
    vec3 inPixels = vEdges / (fwidth(vEdges) + 1e-6);
    float wire = 1.0 - smoothstep(0.0, wireframe, min(inPixels.x, min(inPixels.y, inPixels.z)));
    colour = mix(colour, vec3(0.08, 0.1, 0.16), 0.55 * wire);
  }
  gl_FragColor = vec4(flatness < 1.0 ? mix(lit(colour), colour, flatness) : colour, 1.0);
}`;

export const SURFACE_SHADER = {
  name: 'surface',
  vertexShader,
  fragmentShader,
  attributeNames: ['position', 'normal', 'uv', 'facts', 'highlight'],
  uniformNames:
    'view projection pattern heatChoice roundness islandShare tints paint flatness wireframe pixelRatio ink ramp'.split(
      ' ',
    ),
  samplerNames: ['picture'],
};
