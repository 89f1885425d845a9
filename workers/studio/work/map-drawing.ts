import { findIslands } from '../../maps/atlas/edit-islands.js';
import { stretchRatio, TriangleShape } from '../../maps/quality/stretch.js';
import { next } from '../../mesh/surface.js';
import { heatRanges } from '../../protocol/geometry.js';
import type { MapView } from '../../protocol/views.js';
import { edgesWhere, perCorner, type Display } from './display.js';
import type { Subject } from './loading.js';

const BINS = 32;

function seamsOf(display: Display, uvs: Float64Array): Int32Array {
  const { twins, sourceCorners } = display;
  const differ = (a: number, b: number): boolean =>
    uvs[2 * sourceCorners[a]] !== uvs[2 * sourceCorners[b]] ||
    uvs[2 * sourceCorners[a] + 1] !== uvs[2 * sourceCorners[b] + 1];
  return edgesWhere(display, (h) => twins[h] >= 0 && (differ(h, next(twins[h])) || differ(next(h), twins[h])));
}

/** Each island's place by size, so that the largest always has the first tint. */
function ranksOf(islands: Int32Array, count: number, areas: Float64Array): Int32Array {
  const sizes = new Float64Array(count);
  for (let t = 0; t < islands.length; t++) if (islands[t] >= 0) sizes[islands[t]] += areas[t];
  const ranks = new Int32Array(count);
  [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).forEach((island, rank) => (ranks[island] = rank));
  return ranks;
}

function placeOnScale(range: [number, number], value: number): number {
  return Math.max(0, Math.min(255, Math.floor((256 * (value - range[0])) / (range[1] - range[0])))) || 0;
}

export function drawingOf(
  { mesh, display }: Subject,
  uvs: Float64Array,
  layout: MapView['layout'],
): Pick<MapView, 'uvs' | 'uvArea' | 'islands' | 'facts' | 'histograms' | 'seams'> {
  const { triangles, positions, sourceCorners, sourceFaces } = display;
  const count = sourceFaces.length;
  const [areas, images, ratios] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  const [from, to] = [new TriangleShape(), new TriangleShape()];
  let area = 0;
  let uvArea = 0;
  for (let t = 0; t < count; t++) {
    from.setInSpace(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    to.setInPlane(uvs, sourceCorners[3 * t], sourceCorners[3 * t + 1], sourceCorners[3 * t + 2]);
    area += areas[t] = from.area;
    uvArea += images[t] = Math.abs(to.area);
    ratios[t] = stretchRatio(from, to);
  }

  const { faceIslands, count: islandCount } = findIslands(mesh, uvs);
  const islands = sourceFaces.map((face) => faceIslands[face]);
  const ranks = ranksOf(islands, islandCount, areas);
  const ranges = heatRanges(layout);
  const facts = new Uint8Array(12 * count);
  const histograms = { angle: new Array<number>(BINS).fill(0), area: new Array<number>(BINS).fill(0) };
  for (let t = 0; t < count; t++) {
    const onAngle = placeOnScale(ranges.angle, ratios[t]);
    const onArea = placeOnScale(ranges.area, Math.log2((images[t] * area) / (areas[t] * uvArea)));
    histograms.angle[(onAngle * BINS) >> 8] += areas[t] / area;
    histograms.area[(onArea * BINS) >> 8] += areas[t] / area;
    for (let at = 12 * t; at < 12 * t + 12; at += 4) {
      facts[at] = onAngle;
      facts[at + 1] = onArea;
      facts[at + 2] = islands[t] < 0 ? 0 : ranks[islands[t]];
    }
  }
  return { uvs: perCorner(uvs, sourceCorners, 2), uvArea, islands, facts, histograms, seams: seamsOf(display, uvs) };
}
