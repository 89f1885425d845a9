import type { PlacedTriangles } from '../../mesh/repair/corner-uvs.js';
import { boxOf, type FlatMap } from '../flat-map.js';

type Size = [number, number];

/** Between pieces, as a share of a piece's own size. */
const GAP = 0.04;

/**
 * Lays the maps side by side. Tiled maps move by whole repeats; others are
 * scaled together into the unit square. The first goes to the corner and the others form one block beside or above it,
 * so that its place depends on nothing but its own size and the block's.
 */
export function arrange(maps: FlatMap[], tiled: boolean): PlacedTriangles[] {
  const boxes = maps.map(({ uvs }) => boxOf(uvs));
  const { block, places } = packBlock(maps.slice(1), tiled);
  const [width, height] = tiled ? cellOf(maps[0], tiled) : [boxes[0].width, boxes[0].height];
  const beside = Math.max(width + block[0], height, block[1]);
  const above = Math.max(width, block[0], height + block[1]);
  const start = beside <= above ? [width, 0] : [0, height];
  const side = tiled ? 1 : Math.min(beside, above);
  return maps.map(({ cut: { triangles }, uvs }, i) => {
    const [u, v] = i === 0 ? [0, 0] : places[i - 1].map((place, k) => start[k] + place);
    const { u: left, v: bottom } = boxes[i];
    const placed = new Float64Array(uvs.length);
    for (let at = 0; at < uvs.length; at += 2) {
      placed[at] = (uvs[at] - left + u) / side;
      placed[at + 1] = (uvs[at + 1] - bottom + v) / side;
    }
    return { triangles, uvs: placed };
  });
}

/** Shelves, the tallest first, in a block that is about square. */
export function packBlock(maps: FlatMap[], tiled: boolean): { block: Size; places: Size[] } {
  const cells = maps.map((map) => cellOf(map, tiled));
  const shelfWidth = Math.sqrt(cells.reduce((sum, [width, height]) => sum + width * height, 0));
  const block: Size = [0, 0];
  const places: Size[] = [];
  let [u, v] = [0, 0];
  for (const i of [...cells.keys()].sort((a, b) => cells[b][1] - cells[a][1])) {
    const [width, height] = cells[i];
    if (u > 0 && u + width / 2 > shelfWidth) [u, v] = [0, block[1]];
    const margin = tiled ? 0 : (GAP / 2) * Math.max(width, height);
    places[i] = [u + margin, v + margin];
    u += width;
    block[0] = Math.max(block[0], u);
    block[1] = Math.max(block[1], v + height);
  }
  return { block, places };
}

function cellOf({ uvs }: FlatMap, tiled: boolean): Size {
  const { width, height } = boxOf(uvs);
  const gap = GAP * Math.max(width, height);
  return tiled ? [Math.floor(width) + 1, Math.floor(height) + 1] : [width + gap, height + gap];
}
