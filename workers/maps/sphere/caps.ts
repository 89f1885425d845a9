import { bucketByKey } from '../../core/buckets.js';
import { embedTriangles } from '../../mesh/metric.js';
import { vertexNormals } from '../../mesh/normals.js';
import { boundaryLoops, faceOf, next, type EmbeddedSurface } from '../../mesh/surface.js';

/** A ring of at most this many vertices is closed by one vertex. */
const SMALLEST_RING = 6;

/** The given surface keeps its vertices' numbers. */
export interface CappedSurface extends EmbeddedSurface {
  /** The vertices from this one on lie on caps. */
  firstCapVertex: number;
}

/** A surface without holes in which no two edges join the same vertices, as a map with straight edges needs. */
export function capSurface(surface: EmbeddedSurface): CappedSurface {
  const isPillow = surface.vertexCount === 3 && surface.triangles.length > 3;
  return capHoles(isPillow || hasDoubleEdges(surface) ? subdivideBarycentric(surface) : surface);
}

export function hasDoubleEdges({ vertexCount, triangles, twins }: EmbeddedSurface): boolean {
  const { starts, items } = bucketByKey(triangles, vertexCount);
  const seenFrom = new Int32Array(vertexCount).fill(-1);
  for (let v = 0; v < vertexCount; v++) {
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const head = triangles[next(items[i])];
      if (seenFrom[head] === v) return true;
      seenFrom[head] = v;
    }
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const incoming = next(next(items[i]));
      if (twins[incoming] < 0 && seenFrom[triangles[incoming]] === v) return true;
    }
  }
  return false;
}

/** Six triangles for each, around a vertex at its centre. */
function subdivideBarycentric({ vertexCount, triangles, twins, positions }: EmbeddedSurface): EmbeddedSurface {
  const middles = new Int32Array(triangles.length);
  let count = vertexCount + triangles.length / 3;
  for (let h = 0; h < triangles.length; h++) middles[h] = twins[h] < 0 || h < twins[h] ? count++ : middles[twins[h]];
  const finePositions = new Float64Array(3 * count);
  const fineTriangles = new Int32Array(6 * triangles.length);
  finePositions.set(positions);
  for (let h = 0; h < triangles.length; h++) {
    const [tail, head, centre] = [triangles[h], triangles[next(h)], vertexCount + faceOf(h)];
    for (let k = 0; k < 3; k++) {
      finePositions[3 * middles[h] + k] = (positions[3 * tail + k] + positions[3 * head + k]) / 2;
      finePositions[3 * centre + k] += positions[3 * tail + k] / 3;
    }
    fineTriangles.set([tail, middles[h], centre, middles[h], head, centre], 6 * h);
  }
  return embedTriangles(finePositions, fineTriangles);
}

/** Spans each hole by a cone, meshed in rings that halve in number, so that no vertex gets a high degree. */
function capHoles(surface: EmbeddedSurface): CappedSurface {
  const loops = boundaryLoops(surface);
  if (loops.length === 0) return { ...surface, firstCapVertex: surface.vertexCount };
  const positions = Array.from(surface.positions);
  const triangles = Array.from(surface.triangles);
  const normals = vertexNormals(surface);
  for (const loop of loops) {
    let ring = Array.from(loop, (h) => surface.triangles[h]);
    const centre = apexOver(surface, normals, loop);
    while (ring.length > 1) {
      const inner =
        ring.length > SMALLEST_RING ? addRing(positions, ring, centre) : [positions.push(...centre) / 3 - 1];
      joinRings(triangles, ring, inner);
      ring = inner;
    }
  }
  const closed = embedTriangles(Float64Array.from(positions), Int32Array.from(triangles));
  return { ...closed, firstCapVertex: surface.vertexCount };
}

/** The hole's centre; over a slit, raised until the cone is about as roomy as a flat disk with the same rim. */
function apexOver(
  { triangles, positions, lengths }: EmbeddedSurface,
  normals: Float64Array,
  loop: Int32Array,
): number[] {
  const perimeter = loop.reduce((sum, h) => sum + lengths[h], 0);
  const meanOf = (valueAt: (offset: number) => number): number =>
    loop.reduce((sum, h) => sum + lengths[h] * (valueAt(3 * triangles[h]) + valueAt(3 * triangles[next(h)])), 0) /
    (2 * perimeter);
  const centre = [0, 1, 2].map((k) => meanOf((at) => positions[at + k]));
  const radius = meanOf((at) => Math.hypot(...centre.map((middle, k) => positions[at + k] - middle)));
  const height = Math.sqrt(Math.max(0, (perimeter / (2 * Math.PI)) ** 2 - radius ** 2));
  return centre.map((middle, k) => middle - height * meanOf((at) => normals[at + k]));
}

/** Adds a ring of half as many vertices, about an edge's length nearer to the centre. */
function addRing(positions: number[], outer: number[], centre: number[]): number[] {
  const inwards = Math.min(1 / 3, (2 * Math.PI) / outer.length);
  const inner: number[] = [];
  for (let i = 0; i < outer.length; i += 2) {
    const [a, b, c] = [outer[i], outer[(i + 1) % outer.length], outer[Math.min(i + 2, outer.length) % outer.length]];
    const point = centre.map((middle, k) => {
      const mean = (positions[3 * a + k] + positions[3 * b + k] + positions[3 * c + k]) / 3;
      return mean + inwards * (middle - mean);
    });
    inner.push(positions.push(...point) / 3 - 1);
  }
  return inner;
}

function joinRings(triangles: number[], outer: number[], inner: number[]): void {
  for (let i = 0; i < outer.length; i++) {
    const j = (i + 1) % outer.length;
    const [below, belowNext] = [inner[(i >> 1) % inner.length], inner[(j >> 1) % inner.length]];
    triangles.push(outer[j], outer[i], below);
    if (below !== belowNext) triangles.push(outer[j], below, belowNext);
  }
}
