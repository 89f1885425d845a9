import { floatsToShare } from '../../core/shared-arrays.js';
import type { Piece, RepairedMesh } from '../piece.js';
import { between, dot } from './geometry.js';
import { coincidentVertices } from './weld.js';

/** Triangles of a piece in the plane. */
export interface PlacedTriangles {
  /** The point at each corner, and u, v for each point. */
  triangles: Int32Array;
  uvs: Float64Array;
  /** The piece's number for each triangle, where they are not all of its triangles in order. */
  faces?: Int32Array;
}

/**
 * From the placed parts of each piece to u, v for each corner of the file. Without `duplicateUvs`, a duplicate
 * face takes the UVs of the face that it copies. Corners that are in no piece take theirs from their neighbours.
 */
export function sourceCornerUvs(
  mesh: RepairedMesh,
  pieceUvs: PlacedTriangles[][],
  duplicateUvs?: PlacedTriangles[][],
): Float64Array {
  const cornerCount = mesh.source.corners.length;
  const uvs = floatsToShare(2 * cornerCount);
  const known = new Uint8Array(cornerCount);
  const scatter = (piece: Piece, parts: PlacedTriangles[]): void => {
    for (const part of parts) scatterPart(piece.sourceCorners, part, uvs, known);
  };
  mesh.pieces.forEach((piece, i) => scatter(piece, pieceUvs[i]));
  if (duplicateUvs) mesh.duplicates.forEach((piece, i) => scatter(piece, duplicateUvs[i]));
  else {
    mesh.originalCorners?.forEach((original, corner) => {
      if (original < 0 || !known[original]) return;
      uvs.copyWithin(2 * corner, 2 * original, 2 * original + 2);
      known[corner] = 1;
    });
  }
  if (known.includes(0)) new GapFiller(mesh, uvs, known).fill();
  return uvs;
}

function scatterPart(
  sourceCorners: Int32Array,
  part: PlacedTriangles,
  cornerUvs: Float64Array,
  known: Uint8Array,
): void {
  const { triangles, uvs, faces } = part;
  for (let t = 0; 3 * t < triangles.length; t++) {
    const first = 3 * (faces ? faces[t] : t);
    for (let k = 0; k < 3; k++) {
      const corner = sourceCorners[first + k];
      cornerUvs[2 * corner] = uvs[2 * triangles[3 * t + k]];
      cornerUvs[2 * corner + 1] = uvs[2 * triangles[3 * t + k] + 1];
      known[corner] = 1;
    }
  }
}

/** Lays each face without area on an edge that has UVs, so that it joins that edge's island and covers nothing. */
class GapFiller {
  private readonly mesh: RepairedMesh;
  private readonly uvs: Float64Array;
  private readonly known: Uint8Array;
  /** One vertex for each corner's place. */
  private readonly places: Int32Array;
  /** For each edge beside a gap, a known corner at its tail and at its head; listed in both directions. */
  private readonly edges = new Map<number, [number, number]>();
  /** A known corner at each place beside a gap. */
  private readonly cornerAt = new Map<number, number>();
  /** The gaps that wait for each edge. */
  private readonly waiting = new Map<number, number[]>();

  constructor(mesh: RepairedMesh, uvs: Float64Array, known: Uint8Array) {
    this.mesh = mesh;
    this.uvs = uvs;
    this.known = known;
    const coincident = coincidentVertices(mesh.source.positions);
    this.places = mesh.source.corners.map((v) => coincident[mesh.weldedTo[v]]);
  }

  fill(): void {
    const { faceStarts, positions } = this.mesh.source;
    const gaps: number[] = [];
    const besideGap = new Uint8Array(positions.length / 3);
    for (let f = 0; f + 1 < faceStarts.length; f++) {
      if (!this.hasCorner(f, (c) => !this.known[c])) continue;
      if (this.hasCorner(f, (c) => this.known[c] === 1)) this.complete(f);
      else {
        gaps.push(f);
        for (const [tail, head] of this.sidesOf(f)) {
          besideGap[this.places[tail]] = 1;
          const key = this.edgeKey(
            Math.min(this.places[tail], this.places[head]),
            Math.max(this.places[tail], this.places[head]),
          );
          if (!this.waiting.get(key)?.push(f)) this.waiting.set(key, [f]);
        }
      }
    }
    const ready: number[] = [];
    for (let f = 0; f + 1 < faceStarts.length; f++) {
      if (this.hasCorner(f, (c) => this.known[c] === 1 && besideGap[this.places[c]] === 1)) this.offer(f, ready);
    }
    const anyCorner = this.known.indexOf(1);
    for (let done = 0, gap = 0; gap < gaps.length;) {
      const face = done < ready.length ? ready[done++] : gaps[gap++];
      if (this.known[faceStarts[face]]) continue;
      this.anchor(face, anyCorner);
      this.complete(face);
      this.offer(face, ready);
    }
  }

  private hasCorner(face: number, test: (corner: number) => boolean): boolean {
    const { faceStarts } = this.mesh.source;
    for (let c = faceStarts[face]; c < faceStarts[face + 1]; c++) if (test(c)) return true;
    return false;
  }

  private sidesOf(face: number): [number, number][] {
    const [first, end] = this.mesh.source.faceStarts.subarray(face, face + 2);
    return Array.from({ length: end - first }, (_, i) => [first + i, first + ((i + 1) % (end - first))]);
  }

  private edgeKey(tailPlace: number, headPlace: number): number {
    return tailPlace * this.mesh.weldedTo.length + headPlace;
  }

  private copy(from: number, to: number): void {
    this.uvs.copyWithin(2 * to, 2 * from, 2 * from + 2);
    this.known[to] = 1;
  }

  /** Makes a finished face's edges available, and lists the gaps that were waiting for them. */
  private offer(face: number, ready: number[]): void {
    for (const [tail, head] of this.sidesOf(face)) {
      const [a, b] = [this.places[tail], this.places[head]];
      if (!this.cornerAt.has(a)) this.cornerAt.set(a, tail);
      if (this.edges.has(this.edgeKey(a, b))) continue;
      this.edges.set(this.edgeKey(a, b), [tail, head]).set(this.edgeKey(b, a), [head, tail]);
      for (const gap of this.waiting.get(this.edgeKey(Math.min(a, b), Math.max(a, b))) ?? []) ready.push(gap);
    }
  }

  /** Takes the UVs of one known edge, and of those that go on from it without a seam; failing that, of one corner. */
  private anchor(face: number, anyCorner: number): void {
    const { uvs, known, places } = this;
    const sides = this.sidesOf(face);
    const meets = (corner: number, other: number): boolean =>
      known[corner] === 1 && uvs[2 * corner] === uvs[2 * other] && uvs[2 * corner + 1] === uvs[2 * other + 1];
    let anchored = false;
    for (const [tail, head] of [...sides, ...sides]) {
      const edge = this.edges.get(this.edgeKey(places[tail], places[head]));
      if (!edge || places[tail] === places[head]) continue;
      if (anchored && !meets(tail, edge[0]) && !meets(head, edge[1])) continue;
      if (!known[tail]) this.copy(edge[0], tail);
      if (!known[head]) this.copy(edge[1], head);
      anchored = true;
    }
    if (anchored) return;
    const [corner] = sides.find(([tail]) => this.cornerAt.has(places[tail])) ?? sides[0];
    this.copy(this.cornerAt.get(places[corner]) ?? anyCorner, corner);
  }

  /** Puts each unknown corner on the segment between the known corners before and after it. */
  private complete(face: number): void {
    const corners = this.sidesOf(face).map(([tail]) => tail);
    const given = corners.filter((c) => this.known[c]);
    let passed = 0;
    for (const corner of corners) {
      if (corner === given[passed]) passed++;
      else this.interpolate(corner, given[(passed + given.length - 1) % given.length], given[passed % given.length]);
    }
  }

  private interpolate(corner: number, before: number, after: number): void {
    const { uvs, places } = this;
    const along = between(this.mesh.source.positions, places[before], places[after]);
    const share = dot(along, between(this.mesh.source.positions, places[before], places[corner])) / dot(along, along);
    this.copy(share >= 1 ? after : before, corner);
    if (!(share > 0 && share < 1)) return;
    for (let k = 0; k < 2; k++) uvs[2 * corner + k] += share * (uvs[2 * after + k] - uvs[2 * before + k]);
  }
}
