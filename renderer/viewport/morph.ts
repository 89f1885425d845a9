import { computed } from '@preact/signals';
import { host } from '../host/topics.js';
import { inPlane, inSpace, samplePlaces, type Places } from '../scene/places.js';
import { morph, showsSphere } from '../state/view.js';

const DOMAIN_RADIUS = 0.8;
/** A trace of the surface is left in, so that sheets that overlap in the plane keep an order in depth. */
const MOST_SHARE = 0.998;

/** The domain, about as large as the model, and upright in the plane z = 0. */
const destination = computed((): Float32Array | undefined => {
  if (showsSphere.value) return host.sphere.value?.points.map((value) => DOMAIN_RADIUS * value);
  const uvs = host.map.value?.uvs;
  if (!uvs) return undefined;
  const sample = samplePlaces(inPlane(uvs));
  const [us, vs] = [sample.map(({ x }) => x), sample.map(({ y }) => y)];
  const [left, right, bottom, top] = [Math.min(...us), Math.max(...us), Math.min(...vs), Math.max(...vs)];
  const scale = (2 * DOMAIN_RADIUS) / Math.max(right - left, top - bottom);
  const points = new Float32Array(1.5 * uvs.length);
  for (let corner = 0; 2 * corner < uvs.length; corner++) {
    points[3 * corner] = scale * (uvs[2 * corner] - (left + right) / 2);
    points[3 * corner + 1] = scale * (uvs[2 * corner + 1] - (bottom + top) / 2);
  }
  return points;
});

export const morphedPlaces = computed((): Places | undefined => {
  const from = host.model.value?.body.positions;
  const to = destination.value;
  if (!from || !to) return undefined;
  const share = MOST_SHARE * morph.value;
  const between = new Float32Array(from.length);
  for (let i = 0; i < from.length; i++) between[i] = from[i] + share * (to[i] - from[i]);
  return inSpace(between);
});
