const vertexShader = /* glsl */ `
precision highp float;
attribute vec3 from;
attribute vec3 to;
attribute vec2 side;

uniform mat4 view;
uniform mat4 projection;
uniform vec2 viewport;
uniform float radius;
uniform float lift; // Slides the stroke towards the eye, out of the surface that it lies on.

varying vec3 vLocal; // Pixels along and across the segment, and its length.

vec4 project(vec3 point) {
  return projection * vec4((view * vec4(point, 1.0)).xyz * (1.0 - lift), 1.0);
}

void main() {
  vec4 a = project(from);
  vec4 b = project(to);
  vec2 span = 0.5 * viewport * (b.xy / b.w - a.xy / a.w);
  float len = length(span);
  vec2 along = len > 1e-3 ? span / len : vec2(1.0, 0.0);
  vec2 reach = (radius + 1.0) * vec2(2.0 * side.x - 1.0, side.y);
  vec2 offset = reach.x * along + reach.y * vec2(-along.y, along.x);
  vec4 end = side.x < 0.5 ? a : b;
  vLocal = vec3(side.x * len + reach.x, reach.y, len);
  gl_Position = min(a.w, b.w) > 0.0 ? vec4(end.xy / end.w + 2.0 * offset / viewport, end.z / end.w, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
}`;

const fragmentShader = /* glsl */ `
precision highp float;
uniform float radius;
uniform vec4 colour;
varying vec3 vLocal;

void main() {
  float away = length(vec2(vLocal.x - clamp(vLocal.x, 0.0, vLocal.z), vLocal.y));
  float alpha = colour.a * clamp(radius + 0.5 - away, 0.0, 1.0);
  gl_FragColor = vec4(colour.rgb * alpha, alpha);
}`;

export const STROKE_SHADER = {
  name: 'stroke',
  vertexShader,
  fragmentShader,
  attributeNames: ['from', 'to', 'side'],
  uniformNames: ['view', 'projection', 'viewport', 'radius', 'lift', 'colour'],
};
