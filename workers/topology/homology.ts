import { defineTask, type Context } from '../core/context.js';
import { combineRows, multiplyRows, sparseRows, transposed } from '../linalg/integer-rows.js';
import type { PlacedSurface } from '../mesh/double-cover.js';
import { vertexDistance } from '../mesh/metric.js';
import { faceOf, next, type Connectivity } from '../mesh/surface.js';
import { baseCycles } from './base-cycles.js';
import { reverseLoop } from './candidate-loops.js';
import { canonicalBasis, timesStandardForm } from './canonical-basis.js';
import { crossingCocycles, integrateCocycles, type Cocycles } from './cocycles.js';
import { LoopShortener, walkLength, type EdgeLength } from './loop-shortening.js';
import { originalHalfedge, ProgressiveCursor } from './progressive-cursor.js';
import { simplify } from './progressive-mesh.js';
import { shortBasis } from './short-basis.js';

export interface Homology {
  /** A basis of 2g closed walks, as halfedges. Where a row of `canonicalBasis` is one loop, it is that row's loop. */
  loops: Int32Array[];
  /** loops[i] . loops[j], which is +1 where the first runs along +x and the second along +y, seen from the front. */
  intersections: number[][];
  /** Rows a_1..a_g, b_1..b_g as whole multiples of the loops. */
  canonicalBasis: number[][];
}

/**
 * The levels searched for shorter combinations: one where a search sees far, and one that shows each handle's girth.
 */
const SEARCH_LEVELS = [
  { vertices: 150, perLoop: 5 },
  { vertices: 700, perLoop: 20 },
];
/** On finer levels the loops only slide a little, and the shape of the triangles hardly matters. */
const SHAPELY_BELOW = 20_000;
/** The loops are pulled tight again each time that the mesh has grown by this factor. */
const GROWTH_BETWEEN_PULLS = 4;

/** Of a connected closed surface: Smith normal form on its base mesh, then up through the vertex splits. */
export function computeHomology(surface: PlacedSurface, context: Context): Homology {
  const cursor = new ProgressiveCursor(simplify(surface, { shapelyBelow: SHAPELY_BELOW }, context));
  const shortener = new LoopShortener(cursor.mesh);
  const lengthOf = levelLengths(surface, cursor);
  context.progress('Finding the handles');
  const base = cursor.level();
  let loops = baseCycles(base).map((loop): Int32Array => loop.map((h) => originalHalfedge(base.originalFaces, h)));
  const growTo = (vertexCount: number): void => {
    while (cursor.present < vertexCount && !cursor.done) loops = liftThroughRound(cursor, loops, context);
  };
  for (const { vertices, perLoop } of SEARCH_LEVELS) {
    growTo(vertices + perLoop * loops.length);
    loops = exchangeForShorter(cursor, loops, lengthOf, context);
  }
  do {
    growTo(GROWTH_BETWEEN_PULLS * cursor.present);
    loops = shortener.shorten(loops, lengthOf, context);
  } while (!cursor.done);
  return arrangeBasis(
    surface,
    loops.sort((a, b) => walkLength(a, lengthOf) - walkLength(b, lengthOf)),
  );
}

export const homologyTask = defineTask('homology', computeHomology);

/** The cocycles with period 1 along one of a_1..a_g, b_1..b_g and 0 along the rest: c -> -b_i . c and c -> a_i . c. */
export function dualCocycles(mesh: Connectivity, { loops, canonicalBasis }: Homology): Cocycles {
  const partners = timesStandardForm(canonicalBasis).map((row) => row.map((times) => -times));
  return multiplyRows(crossingCocycles(mesh, loops), sparseRows(transposed(partners)));
}

/** From a row of numbers for each loop that are linear in its class, the rows for a_1..a_g, b_1..b_g. */
export function inCanonicalBasis({ canonicalBasis }: Homology, rows: number[][]): number[][] {
  return combineRows(sparseRows(canonicalBasis), rows);
}

/** Coarse edges are measured straight through space, or count alike where there are no positions. */
function levelLengths({ lengths, positions }: PlacedSurface, cursor: ProgressiveCursor): EdgeLength {
  const { triangles } = cursor.mesh;
  return (h) =>
    cursor.done ? lengths[h] : positions ? vertexDistance(positions, triangles[h], triangles[next(h)]) : 1;
}

/** A split opens a gap in a loop that comes in on one side of it and leaves on the other. The new edge closes it. */
function liftThroughRound(cursor: ProgressiveCursor, loops: Int32Array[], context: Context): Int32Array[] {
  const { triangles, twins, vertexCount } = cursor.mesh;
  const { parents, steps } = cursor.progressive;
  context.progress('Carrying the loops to the full mesh', cursor.present / vertexCount);
  cursor.splitRound();
  return loops.map((loop) => {
    const lifted: number[] = [];
    loop.forEach((h, i) => {
      const [from, to] = [triangles[next(h)], triangles[loop[(i + 1) % loop.length]]];
      lifted.push(h);
      if (from !== to && parents[to] !== from) lifted.push(steps[from]);
      if (from !== to && parents[from] !== to) lifted.push(twins[steps[to]]);
    });
    return Int32Array.from(lifted);
  });
}

function exchangeForShorter(
  cursor: ProgressiveCursor,
  loops: Int32Array[],
  lengthOf: EdgeLength,
  context: Context,
): Int32Array[] {
  const level = cursor.level();
  const toOriginal = (h: number): number => originalHalfedge(level.originalFaces, h);
  const levelFaces = new Int32Array(cursor.mesh.triangles.length / 3);
  level.originalFaces.forEach((face, f) => (levelFaces[face] = f));
  const lengths = new Float64Array(level.twins.length).map((_, h) => lengthOf(toOriginal(h)));
  const basis = loops.map((loop) => loop.map((h) => 3 * levelFaces[faceOf(h)] + (h % 3)));
  return shortBasis(level, lengths, basis, context).map((loop) => loop.map(toOriginal));
}

/** Finds a canonical basis, then orders and turns the loops so that its matrix is as near the identity as it can be. */
function arrangeBasis(mesh: Connectivity, loops: Int32Array[]): Homology {
  const intersections = intersectionMatrix(mesh, loops);
  const basis = canonicalBasis(intersections);
  const singles = basis.map((row) => (row.filter((times) => times !== 0).length === 1 ? row.findIndex(Boolean) : -1));
  const spare = [...loops.keys()].filter((k) => !singles.includes(k));
  let spareUsed = 0;
  const places = singles.map((k, row) => (k < 0 ? { k: spare[spareUsed++], sign: 1 } : { k, sign: basis[row][k] }));
  const arrangeRow = (row: number[], times = 1): number[] => places.map(({ k, sign }) => (times * sign * row[k]) | 0);
  return {
    loops: places.map(({ k, sign }) => (sign > 0 ? loops[k] : reverseLoop(mesh, loops[k]))),
    intersections: places.map(({ k, sign }) => arrangeRow(intersections[k], sign)),
    canonicalBasis: basis.map((row) => arrangeRow(row)),
  };
}

function intersectionMatrix(mesh: Connectivity, loops: Int32Array[]): number[][] {
  const crossings = crossingCocycles(mesh, loops);
  return transposed(loops.map((loop) => integrateCocycles(crossings, loop)));
}
