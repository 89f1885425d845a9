import { DisjointSets } from '../../core/disjoint-sets.js';
import { between, cross, dot, isSliverPolygon, polygonNormal, unit, type Vector } from './geometry.js';
import { miswoundSides } from './orient.js';
import { closesRing, nextSide, ringSides, type Polygons } from './polygons.js';
import type { RepairLog } from './repair-log.js';

/** One of the faces on a crowded edge, as a page of a book whose spine is the edge. */
interface Page {
  side: number;
  /** Whether the side runs up the spine. Its face's front then looks towards larger angles. */
  rising: boolean;
  angle: number;
  /** Faces joined over ordinary edges share a patch. */
  patch: number;
  /** Whether the winding breaks somewhere in that patch, so that it says little here. */
  miswound: boolean;
}

/** Pages closer than this, in radians, lie on one another. */
const SAME_ANGLE = 1e-5;
/** The search for the flattest pair is quadratic, so it looks no further. */
const MOST_PAGES = 16;

/** For each side the one that it is glued to, or -1. Glued sides may still run the same way. */
export function glueSides(polygons: Polygons, rings: Int32Array, log?: RepairLog): Int32Array {
  const twins = new Int32Array(rings.length);
  const crowded: number[] = [];
  for (let s = 0; s < rings.length; s++) {
    const ordinary = rings[rings[s]] === s;
    twins[s] = ordinary && rings[s] !== s ? rings[s] : -1;
    if (!ordinary && closesRing(rings, s)) crowded.push(s);
  }
  if (crowded.length === 0) return twins;

  const patches = findPatches(polygons, twins);
  for (const last of crowded) {
    const sides = withoutSpareSlivers(polygons, ringSides(rings, last));
    const loose = glueCouples(sides, (side) => fileEdge(polygons, side), twins);
    if (loose.length > 1) gluePages(pagesAround(polygons, loose, patches), twins);
    if (loose.length > 2) log?.add('non-manifold-edges', [polygons.tails[last], polygons.heads[last]]);
  }
  return twins;
}

interface Patches {
  labels: Int32Array;
  /** 1 for each patch in which two neighbours are wound against each other. */
  miswound: Uint8Array;
}

function findPatches(polygons: Polygons, twins: Int32Array): Patches {
  const sets = new DisjointSets(polygons.sourceFaces.length);
  for (let s = 0; s < twins.length; s++) if (twins[s] > s) sets.union(polygons.faces[s], polygons.faces[twins[s]]);
  const { labels, count } = sets.label();
  const miswound = new Uint8Array(count);
  for (const side of miswoundSides(polygons, twins)) miswound[labels[polygons.faces[side]]] = 1;
  return { labels, miswound };
}

/** A face without area gets a partner only where the others leave one over. */
function withoutSpareSlivers(polygons: Polygons, sides: number[]): number[] {
  const solid = sides.filter((side) => !isSliverPolygon(polygons, polygons.faces[side]));
  return solid.length > 0 && solid.length % 2 === 0 ? solid : sides;
}

/** The edge before welding: faces that the file itself joins stay joined. */
function fileEdge(polygons: Polygons, side: number): number {
  const { corners, positions } = polygons.source;
  const tail = corners[polygons.sourceCorners[side]];
  const head = corners[polygons.sourceCorners[nextSide(polygons, side)]];
  return Math.min(tail, head) * positions.length + Math.max(tail, head);
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => number): Item[][] {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function glue(twins: Int32Array, first: number, second: number): void {
  twins[first] = second;
  twins[second] = first;
}

/** Glues wherever exactly two sides share a key, and returns the rest. */
function glueCouples(sides: number[], keyOf: (side: number) => number, twins: Int32Array): number[] {
  for (const group of groupBy(sides, keyOf)) if (group.length === 2) glue(twins, group[0], group[1]);
  return sides.filter((side) => twins[side] < 0);
}

/** In order of angle. Of two pages on one another the rising one comes first, so that their fronts face each other. */
function pagesAround(polygons: Polygons, sides: number[], patches: Patches): Page[] {
  const { source, tails, heads, faces } = polygons;
  const spine = unit(between(source.positions, tails[sides[0]], heads[sides[0]]));
  const isRising = (side: number): boolean => tails[side] === tails[sides[0]];
  const directions = sides.map((side): Vector => {
    const normal = polygonNormal(polygons, faces[side]);
    return unit(isRising(side) ? cross(normal, spine) : cross(spine, normal));
  });
  const zero = directions.find((direction) => dot(direction, direction) > 0) ?? spine;
  const quarter = cross(spine, zero);
  const pages = sides.map((side, i): Page => {
    const angle = Math.atan2(dot(directions[i], quarter), dot(directions[i], zero));
    const nudged = angle + (isRising(side) ? -SAME_ANGLE : SAME_ANGLE) + 2 * Math.PI;
    const patch = patches.labels[faces[side]];
    return {
      side,
      rising: isRising(side),
      angle: nudged % (2 * Math.PI),
      patch,
      miswound: patches.miswound[patch] > 0,
    };
  });
  return pages.sort((a, b) => a.angle - b.angle);
}

/**
 * Pages that take turns rising and falling bound solids that touch along the edge: each is glued to the page behind
 * its back, which keeps the solids closed and apart. Otherwise there is a fin or an inner wall, and the surface goes on
 * within its own patch, or else as flat as it can.
 */
function gluePages(pages: Page[], twins: Int32Array): void {
  const behind = (i: number): Page => pages[(i + pages.length - 1) % pages.length];
  const patches = groupBy(pages, (page) => page.patch);
  const couples = patches.filter((group) => group.length === 2 && canJoin(group[0], group[1]));
  if (couples.length < patches.length && pages.every((page, i) => page.rising !== behind(i).rising)) {
    pages.forEach((page, i) => page.rising && glue(twins, page.side, behind(i).side));
    return;
  }
  for (const [first, second] of couples) glue(twins, first.side, second.side);
  const loose = pages.filter((page) => twins[page.side] < 0).slice(0, MOST_PAGES);
  const pairs = loose.flatMap((a, i) => loose.slice(i + 1).map((b) => ({ a, b, fold: Math.cos(a.angle - b.angle) })));
  for (const { a, b } of pairs.sort((first, second) => first.fold - second.fold)) {
    if (twins[a.side] < 0 && twins[b.side] < 0 && canJoin(a, b)) glue(twins, a.side, b.side);
  }
}

/** A file that is wound with care gets no face turned over for the sake of a crowded edge. */
function canJoin(a: Page, b: Page): boolean {
  return a.rising !== b.rising || a.miswound || b.miswound;
}
