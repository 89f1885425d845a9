import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { cutOpen } from '../../mesh/cut.js';
import { gatherRows } from '../../mesh/gather.js';
import { cornerAngle } from '../../mesh/metric.js';
import { isDiagonal, type Piece } from '../../mesh/piece.js';
import { next, outgoingHalfedges, topologyOf } from '../../mesh/surface.js';
import { farthestFrom, findExtremities } from './extremities.js';
import { fanFrom } from '../flat-map.js';

export function isSphere({ genus, boundaries }: Piece): boolean {
  return genus === 0 && boundaries === 0;
}

/**
 * Slits the piece along two edges through each vertex. A slit is a boundary, so the forms of the double may flow round
 * it; and unlike a hole, it takes no face away. What flows in at one slit of a closed piece must leave at another,
 * so a lone slit gets a partner far away, unless the user chose it and the piece has forms without it.
 */
export function puncture(
  piece: Piece,
  wanted: number[] | 'auto',
  context: Context,
): { slit: Piece; punctures: number[] } {
  if (wanted !== 'auto' && wanted.length === 0) return { slit: piece, punctures: [] };
  const slits = new Slits(piece);
  if (wanted === 'auto') for (const tip of findExtremities(piece, context)) slits.addNear(tip);
  else for (const vertex of wanted) if (!slits.add(vertex)) throw noRoom(piece.sourceVertices[vertex]);

  if (isSphere(piece) && slits.vertices.length === 0) slits.addNear(highestVertex(piece));
  const needsPartner = isSphere(piece) || (wanted === 'auto' && piece.boundaries === 0);
  if (needsPartner && slits.vertices.length === 1) slits.addNear(farthestFrom(piece, slits.vertices[0]));
  if (needsPartner && slits.vertices.length < 2) return { slit: piece, punctures: [] };
  return { slit: slits.vertices.length > 0 ? cutPiece(piece, slits.edges) : piece, punctures: slits.vertices };
}

/** The cut must leave the piece in one part. */
export function cutPiece(piece: Piece, edges: Uint8Array): Piece {
  const { originalVertices, ...cut } = cutOpen(piece, edges);
  const positions = gatherRows(piece.positions, originalVertices, 3);
  const sourceVertices = originalVertices.map((vertex) => piece.sourceVertices[vertex]);
  return { ...piece, ...cut, ...topologyOf(cut), positions, sourceVertices };
}

function highestVertex({ positions, vertexCount }: Piece): number {
  let highest = 0;
  for (let v = 1; v < vertexCount; v++) if (positions[3 * v + 1] > positions[3 * highest + 1]) highest = v;
  return highest;
}

function noRoom(vertex: number): HoloformError {
  return new HoloformError(
    'bad-option',
    `There is no room for a puncture at vertex ${vertex}: it is on or beside a boundary or another puncture. ` +
      'Choose a vertex a few edges away.',
  );
}

/** Slits that touch neither each other nor the boundary. */
class Slits {
  readonly vertices: number[] = [];
  readonly edges: Uint8Array;
  private readonly piece: Piece;
  private readonly outgoing: Int32Array;
  private readonly touched = new Set<number>();

  constructor(piece: Piece) {
    this.piece = piece;
    this.edges = new Uint8Array(piece.twins.length);
    this.outgoing = outgoingHalfedges(piece);
  }

  /** Takes the straightest pair of edges. Returns false where there is none. */
  add(vertex: number): boolean {
    if (!this.isFree(vertex)) return false;
    const { piece } = this;
    const spokes: { halfedge: number; end: number; direction: number }[] = [];
    let fullTurn = 0;
    for (const halfedge of fanFrom(piece, this.outgoing[vertex])) {
      const end = piece.triangles[next(halfedge)];
      if (this.isFree(end) && !isDiagonal(piece, halfedge)) spokes.push({ halfedge, end, direction: fullTurn });
      fullTurn += cornerAngle(piece.lengths, halfedge);
    }
    let best = { pair: spokes, kink: Infinity };
    for (const first of spokes) {
      for (const second of spokes) {
        const kink = Math.abs(second.direction - first.direction - fullTurn / 2);
        if (first.end !== second.end && kink < best.kink) best = { pair: [first, second], kink };
      }
    }
    if (best.kink === Infinity) return false;
    for (const { halfedge, end } of best.pair) {
      this.edges[halfedge] = 1;
      this.touched.add(end);
    }
    this.touched.add(vertex);
    this.vertices.push(vertex);
    return true;
  }

  /** At the vertex, or else at a neighbour, or else not at all. */
  addNear(vertex: number): void {
    const neighbours = fanFrom(this.piece, this.outgoing[vertex]).map((h) => this.piece.triangles[next(h)]);
    for (const place of [vertex, ...neighbours]) if (this.add(place)) return;
  }

  private isFree(vertex: number): boolean {
    return !this.touched.has(vertex) && this.piece.twins[this.outgoing[vertex]] >= 0;
  }
}
