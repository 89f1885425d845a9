import type { Context } from '../../../core/context.js';
import { boundsOf, coveredArea, posed, type Island, type Pose } from '../island.js';
import { MOST_ROUNDING } from '../rounding.js';
import { clearanceOf, collidingIslands } from '../validity.js';
import { Arranger, type Arrangement } from './arrange.js';
import { Press } from './settle.js';
import { shapeOf, type Shape } from './shape.js';

export interface Spacing {
  textureSize: number;
  padding: number;
}

/** Outlines are simplified by up to this share of the square's side. */
const OUTLINE_TOLERANCE = 1 / 4000;
/** Added to the padding, as a share of the side, so that rounding the coordinates cannot eat into it. */
const ROUNDING_ROOM = 4 * MOST_ROUNDING;
/** The padding of islands without area could take no more than this share of the square. */
const MOST_PADDING = 0.25;
/** About what share of the square the padded islands cover. */
const USUAL_FILL = 0.7;
/** Up to this many islands are pressed together after they are laid. */
const MOST_PRESSED = 150;
const HARD_PRESSURES = [0.3, 0.03];
const SOFT_PRESSURES = [0.004, 0.0005];

/** The side s at which the islands, each grown by half of `share` × s, cover the usual part of the square. */
function likelySide(shapes: Shape[], share: number): number {
  const area = shapes.reduce((sum, shape) => sum + shape.area, 0);
  const linear = (share * shapes.reduce((sum, shape) => sum + shape.perimeter, 0)) / 2;
  const square = USUAL_FILL - shapes.length * share * share;
  const side = (linear + Math.sqrt(linear * linear + 4 * square * area)) / (2 * square);
  return shapes.reduce((most, { radius }) => Math.max(most, radius), side) || 1;
}

/** Lays the shapes on a grid. The gap is a share of the side, which is known only afterwards. */
function layOut(shapes: Shape[], share: number, context: Context): Arrangement[] {
  const count = shapes.length;
  const cells = Math.max(128, Math.min(36 * Math.sqrt(count), 1536), 12 * Math.sqrt(count));
  const trials = count > MOST_PRESSED ? 0 : Math.min(60, 8 * count, Math.floor(60 * (15 / count) ** 1.5));
  for (let side = likelySide(shapes, share); ;) {
    const allowed = 1.12 * side;
    const arranger = new Arranger(shapes, { cell: side / cells, margin: (share * allowed) / 2 }, context);
    const found = arranger.search(side, trials, count > 40 ? 1 : 3).filter((one) => one.side <= allowed);
    if (found.length > 0) return found;
    side = allowed;
  }
}

/** The exact least gap between the posed islands, and the bounds of them all. */
function inspect(shapes: Shape[], poses: Pose[], reach: number): { gap: number; bounds: number[] } {
  const placed = shapes.map(({ uvs, loops }, i) => ({ uvs: posed(uvs, poses[i]), loops }));
  const bounds = boundsOf(Float64Array.from(placed.flatMap(({ uvs }) => boundsOf(uvs))));
  return { gap: collidingIslands(placed).includes(1) ? 0 : clearanceOf(placed, reach), bounds };
}

/** The press works on sampled distances, so its result counts only once the true outlines are found far enough apart. */
function pressed(shapes: Shape[], starts: Arrangement[], share: number, context: Context): Arrangement {
  const slack = 2 * Math.max(...shapes.map((shape) => shape.slack));
  const gapAt = (side: number): number => share * side + slack;
  const allowance = starts[0].side / 4000;
  const press = new Press(shapes, { side: starts[0].side, gap: gapAt(starts[0].side) }, context);
  const tries = starts.map((start) => press.squeeze(start, gapAt(start.side), HARD_PRESSURES));
  for (let current of tries.sort((a, b) => a.side - b.side)) {
    for (let attempt = 0, extra = allowance; attempt < 5; attempt++) {
      current = press.squeeze(current, gapAt(current.side) + extra, SOFT_PRESSURES.slice(Math.min(1, attempt)));
      const { gap, bounds } = inspect(shapes, current.poses, 2 * gapAt(current.side));
      const side = (Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]) + slack) / (1 - share);
      if (gap >= gapAt(side)) return side < starts[0].side ? current : starts[0];
      extra += gapAt(side) - gap + allowance / 2;
    }
  }
  return starts[0];
}

function gapShare(count: number, { textureSize, padding }: Spacing, context: Context): number {
  const most = Math.sqrt(MOST_PADDING / count);
  if (padding / textureSize <= most) return padding / textureSize;
  context.warn(
    `A texture of ${textureSize} texels has no room for a padding of ${padding} around each of ${count} islands. ` +
      `The padding is ${(most * textureSize).toPrecision(2)} texels instead. Use a larger texture or less padding.`,
  );
  return most;
}

/**
 * The islands of each piece turned, moved and all scaled alike, into the unit square. They keep the padding apart, and
 * half of it from the square's edges, so that it holds when the texture repeats.
 */
export function packIslands(byPiece: Island[][], spacing: Spacing, context: Context): Island[][] {
  const islands = byPiece.flat();
  const share = gapShare(islands.length, spacing, context) + ROUNDING_ROOM;
  const area = islands.reduce((sum, { uvs, triangles }) => sum + coveredArea(uvs, triangles), 0);
  const shapes = islands.map((island) => shapeOf(island, OUTLINE_TOLERANCE * Math.sqrt(area)));
  const starts = layOut(shapes, share, context);
  const { poses } = shapes.length > MOST_PRESSED ? starts[0] : pressed(shapes, starts, share, context);

  const placed = islands.map(({ uvs }, i) => posed(posed(uvs, shapes[i].home), poses[i]));
  const [left, bottom, right, top] = boundsOf(Float64Array.from(placed.flatMap(boundsOf)));
  const scale = (1 - share) / (Math.max(right - left, top - bottom) || 1);
  const corner = { x: share / 2 - scale * left, y: share / 2 - scale * bottom, angle: 0 };
  let index = 0;
  return byPiece.map((list) => list.map((island) => ({ ...island, uvs: posed(placed[index++], corner, scale) })));
}
