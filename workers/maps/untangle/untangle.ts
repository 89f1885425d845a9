import type { Context } from '../../core/context.js';
import { faceArea, surfaceArea } from '../../mesh/metric.js';
import type { Surface } from '../../mesh/surface.js';
import { stretchRatio, TriangleShape } from '../quality/stretch.js';
import { boxOf, moveVertex, signedArea, squaredSides, type FlatMap } from '../flat-map.js';
import { buildPatch } from './patch.js';
import { RegionFinder, type Region } from './regions.js';
import { unfold } from './unfold.js';

/** How many rings of neighbours move with a fold's corners, attempt by attempt. */
const RINGS = [1, 2, 4, 8, 16, 32];
/** A triangle lower than this share of the map's extent may turn over when the map is scaled and moved into place. */
const LEAST_HEIGHT = 2e-15;
/** A collapsed triangle is opened to this share of the map's extent. */
const LEAST_SIZE = 1e-11;
/** Triangles smaller than this leave no room for that, so they move along. */
const CRAMPED_SIZE = 1e-9;
/** Faces times Newton steps after which no further region is begun. */
const WORK = { perFace: 4, perMap: 5e5 };
/** Triangles stretched by more than `ratio` are eased where they add more than `excess` to the mean ratio. */
const SHEARED = { ratio: 1.5, excess: 0.08, onPiecesUpTo: 100_000 };

/** A result is kept only where it has `fewerFolds`. A small face's fold counts like any other, but its shear does not. */
const UNFOLDING = { fewerFolds: 1, leastWeight: 0.3 };
const EASING = { fewerFolds: 0, leastWeight: 0.003 };

/**
 * Moves the vertices near folded triangles until none is left, and returns how many are. All copies of a vertex move
 * alike, which adds an exact form to the map's differential: the periods stay, and the seams stay pure shifts.
 */
export function untangle(surface: Surface, map: FlatMap, context: Context, held = new Set<number>()): number {
  const mender = new Mender(surface, map, held, context);
  for (const rings of RINGS) {
    for (const region of mender.regionsAround(mender.troubledFaces(), rings)) mender.mend(region, UNFOLDING);
  }
  for (const region of mender.regionsAround(shearedFaces(surface, map), 1)) mender.mend(region, EASING);
  return mender.folds.size;
}

/** Long, thin triangles such as CAD programs write can shear badly between corners that all lie right. */
function shearedFaces(surface: Surface, { cut: { triangles }, uvs }: FlatMap): number[] {
  const { lengths } = surface;
  if (lengths.length / 3 > SHEARED.onPiecesUpTo) return [];
  const [from, to] = [new TriangleShape(), new TriangleShape()];
  const faces: number[] = [];
  let excess = 0;
  for (let f = 0; f < lengths.length / 3; f++) {
    from.pp = lengths[3 * f] ** 2;
    from.qq = lengths[3 * f + 2] ** 2;
    from.pq = (from.pp + from.qq - lengths[3 * f + 1] ** 2) / 2;
    from.area = faceArea(lengths, f);
    to.setInPlane(uvs, triangles[3 * f], triangles[3 * f + 1], triangles[3 * f + 2]);
    const ratio = stretchRatio(from, to);
    if (ratio <= SHEARED.ratio) continue;
    faces.push(f);
    excess += from.area * (ratio - 1);
  }
  return excess > SHEARED.excess * surfaceArea(surface) ? faces : [];
}

class Mender {
  readonly folds = new Set<number>();
  private readonly cramped: number[] = [];
  private readonly surface: Surface;
  private readonly map: FlatMap;
  private readonly held: Set<number>;
  private readonly context: Context;
  private readonly extent: number;
  private finder?: RegionFinder;
  private workLeft: number;

  constructor(surface: Surface, map: FlatMap, held: Set<number>, context: Context) {
    this.surface = surface;
    this.map = map;
    this.held = held;
    this.context = context;
    const { u, v, width, height } = boxOf(map.uvs);
    this.extent = Math.max(-u, -v, u + width, v + height, width, height);
    const faceCount = surface.triangles.length / 3;
    this.workLeft = WORK.perMap + WORK.perFace * faceCount;
    // No side is longer than the map's diagonal, so this much area rules out both troubles.
    const ample = 3 * LEAST_HEIGHT * this.extent ** 2;
    for (let f = 0; f < faceCount; f++) {
      if (signedArea(map, f) > ample) continue;
      if (this.isFolded(f)) this.folds.add(f);
      else if (squaredSides(map, f) < (CRAMPED_SIZE * this.extent) ** 2) this.cramped.push(f);
    }
  }

  troubledFaces(): number[] {
    return this.folds.size > 0 ? [...this.folds, ...this.cramped] : [];
  }

  regionsAround(faces: number[], rings: number): Region[] {
    if (faces.length === 0 || this.workLeft < 0) return [];
    this.finder ??= new RegionFinder(this.surface, this.held);
    return this.finder.around(faces, rings);
  }

  mend(region: Region, { fewerFolds, leastWeight }: typeof UNFOLDING): void {
    const { map } = this;
    const before = region.faces.filter((face) => this.folds.has(face));
    if (before.length < fewerFolds || this.workLeft < 0) return;
    const patch = buildPatch(this.surface, map, region, { size: LEAST_SIZE * this.extent, weight: leastWeight });
    const { moves, steps } = unfold(patch, this.context);
    this.workLeft -= steps * region.faces.length;
    const entries = region.fans.flat().flatMap((h) => [2 * map.cut.triangles[h], 2 * map.cut.triangles[h] + 1]);
    const values = entries.map((at) => map.uvs[at]);
    region.fans.forEach((fan, i) => moveVertex(map, fan, moves[2 * i], moves[2 * i + 1]));
    const after = region.faces.filter((face) => this.isFolded(face));
    if (after.length > before.length - fewerFolds) return entries.forEach((at, i) => (map.uvs[at] = values[i]));
    for (const face of before) this.folds.delete(face);
    for (const face of after) this.folds.add(face);
  }

  private isFolded(face: number): boolean {
    const area = signedArea(this.map, face);
    return !(area > 0 && area * area > (LEAST_HEIGHT * this.extent) ** 2 * squaredSides(this.map, face));
  }
}
