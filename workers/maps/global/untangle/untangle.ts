import type { Context } from '../../../core/context.js';
import { DisjointSets } from '../../../core/disjoint-sets.js';
import { faceOf, next, outgoingHalfedges, previous, type Surface } from '../../../mesh/surface.js';
import { boxOf, fanFrom, moveVertex, signedArea, squaredSides, type FlatMap } from '../flat-map.js';
import { buildPatch, type Patch } from './patch.js';
import { unfold } from './unfold.js';

/** How many rings of neighbours move with a fold's corners, attempt by attempt. */
const RINGS = [1, 2, 4, 8, 16, 32];
/** A triangle lower than this share of the map's extent may turn over when the map is scaled and moved into place. */
const LEAST_HEIGHT = 2e-15;
/** A collapsed triangle is opened to this share of the map's extent. */
const LEAST_SIZE = 1e-12;
/** Faces times Newton steps after which no further patch is begun. */
const WORK = { perFace: 10, perMap: 2e6 };

type Region = Pick<Patch, 'vertices' | 'faces'>;

/**
 * Moves the vertices near folded triangles until none is left, and returns how many are. All copies of a vertex move
 * alike, which adds an exact form to the map's differential: the periods stay, and the seams stay pure shifts.
 */
export function untangle(surface: Surface, map: FlatMap, context: Context, held = new Set<number>()): number {
  const box = boxOf(map.uvs);
  const extent = Math.max(-box.u, -box.v, box.u + box.width, box.v + box.height, box.width, box.height);
  const isFolded = (face: number): boolean => {
    const area = signedArea(map, face);
    return !(area > 0 && area * area > (LEAST_HEIGHT * extent) ** 2 * squaredSides(map, face));
  };
  const folds = new Set<number>();
  for (let f = 0; f < surface.triangles.length / 3; f++) if (isFolded(f)) folds.add(f);
  if (folds.size === 0) return 0;

  const outgoing = outgoingHalfedges(surface);
  const fanOf = (vertex: number): number[] => fanFrom(surface, outgoing[vertex]);
  let workLeft = WORK.perMap + (WORK.perFace * surface.triangles.length) / 3;
  for (const rings of RINGS) {
    const loose = verticesNear(surface, fanOf, folds, rings).filter((vertex) => !held.has(vertex));
    for (const region of regionsOf(surface, fanOf, loose)) {
      const before = region.faces.filter(isFolded).length;
      if (before === 0 || workLeft < 0) continue;
      const fans = region.vertices.map(fanOf);
      const restore = rememberPlaces(map, fans.flat());
      const { moves, steps } = unfold(buildPatch(surface, map, region, LEAST_SIZE * extent), context);
      workLeft -= steps * region.faces.length;
      fans.forEach((fan, i) => moveVertex(map, fan, moves[2 * i], moves[2 * i + 1]));
      if (region.faces.filter(isFolded).length >= before) restore();
      for (const face of region.faces) {
        if (isFolded(face)) folds.add(face);
        else folds.delete(face);
      }
    }
  }
  return folds.size;
}

function rememberPlaces({ cut, uvs }: FlatMap, corners: number[]): () => void {
  const entries = corners.flatMap((h) => [2 * cut.triangles[h], 2 * cut.triangles[h] + 1]);
  const values = entries.map((at) => uvs[at]);
  return () => entries.forEach((at, i) => (uvs[at] = values[i]));
}

function verticesNear(
  { triangles }: Surface,
  fanOf: (vertex: number) => number[],
  faces: Set<number>,
  rings: number,
): number[] {
  const near = new Set([...faces].flatMap((face) => [...triangles.subarray(3 * face, 3 * face + 3)]));
  for (let ring = 0, inner = 0; ring < rings; ring++) {
    const front = [...near].slice(inner);
    inner = near.size;
    for (const h of front.flatMap(fanOf)) near.add(triangles[next(h)]).add(triangles[previous(h)]);
  }
  return [...near];
}

/** Splits loose vertices into groups that share no face, the smallest first. */
function regionsOf({ triangles }: Surface, fanOf: (vertex: number) => number[], loose: number[]): Region[] {
  const places = new Map(loose.map((vertex, i) => [vertex, i]));
  const groups = new DisjointSets(loose.length);
  loose.forEach((vertex, i) => {
    for (const h of fanOf(vertex)) groups.union(i, places.get(triangles[next(h)]) ?? i);
  });
  const { labels, count } = groups.label();
  const members = Array.from({ length: count }, (): number[] => []);
  loose.forEach((vertex, i) => members[labels[i]].push(vertex));
  return members
    .sort((a, b) => a.length - b.length)
    .map((vertices) => ({ vertices, faces: [...new Set(vertices.flatMap(fanOf).map(faceOf))] }));
}
