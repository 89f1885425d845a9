import { DisjointSets } from '../../core/disjoint-sets.js';
import { faceOf, next, outgoingHalfedges, previous, type Surface } from '../../mesh/surface.js';
import { fanFrom } from '../flat-map.js';

/** Vertices that may move, with the halfedges that leave each and all the faces round them. */
export interface Region {
  vertices: number[];
  fans: number[][];
  faces: number[];
}

/** Finds the parts of a surface near given faces, at a cost in proportion to those parts. */
export class RegionFinder {
  private readonly surface: Surface;
  private readonly outgoing: Int32Array;
  private readonly held: Set<number>;

  constructor(surface: Surface, held: Set<number>) {
    this.surface = surface;
    this.outgoing = outgoingHalfedges(surface);
    this.held = held;
  }

  /** The faces' corners and so many rings of neighbours, in groups that share no face, the smallest first. */
  around(faces: Iterable<number>, rings: number): Region[] {
    const { triangles } = this.surface;
    const loose = this.verticesNear(faces, rings).filter((vertex) => !this.held.has(vertex));
    const fans = loose.map((vertex) => this.fanOf(vertex));
    const places = new Map(loose.map((vertex, i) => [vertex, i]));
    const groups = new DisjointSets(loose.length);
    fans.forEach((fan, i) => fan.forEach((h) => groups.union(i, places.get(triangles[next(h)]) ?? i)));
    const { labels, count } = groups.label();
    const members = Array.from({ length: count }, (): number[] => []);
    labels.forEach((label, i) => members[label].push(i));
    return members
      .sort((a, b) => a.length - b.length)
      .map((group) => ({
        vertices: group.map((i) => loose[i]),
        fans: group.map((i) => fans[i]),
        faces: [...new Set(group.flatMap((i) => fans[i].map(faceOf)))],
      }));
  }

  private verticesNear(faces: Iterable<number>, rings: number): number[] {
    const { triangles } = this.surface;
    const near = new Set<number>();
    for (const face of faces) for (let h = 3 * face; h < 3 * face + 3; h++) near.add(triangles[h]);
    for (let ring = 0, inner = 0; ring < rings; ring++) {
      const front = [...near].slice(inner);
      inner = near.size;
      for (const vertex of front) {
        for (const h of this.fanOf(vertex)) near.add(triangles[next(h)]).add(triangles[previous(h)]);
      }
    }
    return [...near];
  }

  private fanOf(vertex: number): number[] {
    return fanFrom(this.surface, this.outgoing[vertex]);
  }
}
