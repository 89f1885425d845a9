import { computed } from '@preact/signals';
import { host } from '../host/topics.js';
import { inPlane, inSpace, samplePlaces, type Places } from '../scene/places.js';
import { morph, showsSphere } from '../state/view.js';
import { islandFlight } from './island-flight.js';

const DOMAIN_RADIUS = 0.8;
/** A trace of the surface is left in, so that sheets that overlap in the plane keep an order in depth. */
const MOST_SHARE = 0.998;

/** About as large as the model, and upright in the plane z = 0. */
function standUp(uvs: Float32Array): Float32Array {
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
}

/** The corners at any share of the way to the domain. */
const journey = computed((): ((share: number) => Float32Array) | undefined => {
  const from = host.model.value?.body.positions;
  if (!from) return undefined;
  if (showsSphere.value) {
    const to = host.sphere.value?.points;
    return to && ((share) => from.map((start, i) => start + share * (DOMAIN_RADIUS * to[i] - start)));
  }
  const map = host.map.value;
  // Faces without area are on the island -1.
  return (
    map &&
    islandFlight(
      from,
      standUp(map.uvs),
      map.islands.map((island) => island + 1),
    )
  );
});

export const morphedPlaces = computed(
  (): Places | undefined => journey.value && inSpace(journey.value(MOST_SHARE * morph.value)),
);
