import { HoloformError } from '../../../core/errors.js';
import { isDiagonal, type Piece, type RepairedMesh } from '../../../mesh/piece.js';
import { ShortestPaths } from '../../../mesh/shortest-paths.js';
import { next } from '../../../mesh/surface.js';
import type { VertexPair } from '../../layout.js';

/** For each of the wanted vertices of the file, its vertices in each piece that has any. */
function locate(mesh: RepairedMesh, pieces: Piece[], wanted: number[]): Map<number, Map<number, Set<number>>> {
  const places = new Map(wanted.map((vertex) => [mesh.weldedTo[vertex], new Map<number, Set<number>>()]));
  pieces.forEach(({ triangles, sourceCorners }, piece) => {
    for (let h = 0; h < triangles.length; h++) {
      const found = places.get(mesh.weldedTo[mesh.source.corners[sourceCorners[h]]]);
      found?.set(piece, (found.get(piece) ?? new Set<number>()).add(triangles[h]));
    }
  });
  return places;
}

/**
 * Marks both halves of the edges on the shortest path between each pair, along the polygons' own edges, in every piece
 * that holds both vertices. The result has no entry for a piece without marks.
 */
export function edgesBetween(mesh: RepairedMesh, pieces: Piece[], pairs: VertexPair[]): Map<number, Uint8Array> {
  const marked = new Map<number, Uint8Array>();
  if (pairs.length === 0) return marked;
  const places = locate(mesh, pieces, pairs.flat());
  const searches = new Map<number, ShortestPaths>();
  const mark = (index: number, sources: Set<number>, goals: Set<number>): void => {
    const piece = pieces[index];
    const marks = marked.get(index) ?? new Uint8Array(piece.twins.length);
    const paths =
      searches.get(index) ??
      new ShortestPaths(
        piece,
        piece.lengths.map((length, h) => (isDiagonal(piece, h) ? Infinity : length)),
      );
    marked.set(index, marks);
    searches.set(index, paths);
    paths.start(sources);
    let vertex = paths.settleNext();
    while (vertex >= 0 && !goals.has(vertex)) vertex = paths.settleNext();
    for (const h of vertex < 0 ? [] : paths.walkTo(vertex)) {
      if (h >= 0 && piece.twins[h] >= 0) marks[h] = marks[piece.twins[h]] = 1;
    }
  };
  for (const [from, to] of pairs) {
    let isJoined = false;
    for (const [index, sources] of places.get(mesh.weldedTo[from]) ?? []) {
      const goals = places.get(mesh.weldedTo[to])?.get(index);
      if (!goals) continue;
      mark(index, sources, goals);
      isJoined = true;
    }
    if (isJoined) continue;
    throw new HoloformError(
      'bad-option',
      `No path of edges joins vertices ${from} and ${to}. Choose two vertices on one connected piece.`,
    );
  }
  return marked;
}

/** Marks both halves of each edge whose sides differ in the given u, v of the file's corners. No UVs match only no UVs. */
export function uvSeams(piece: Piece, cornerUvs: Float64Array): Uint8Array {
  const { twins, sourceCorners } = piece;
  const same = (a: number, b: number): boolean => a === b || (Number.isNaN(a) && Number.isNaN(b));
  const agree = (h: number, other: number): boolean =>
    same(cornerUvs[2 * sourceCorners[h]], cornerUvs[2 * sourceCorners[other]]) &&
    same(cornerUvs[2 * sourceCorners[h] + 1], cornerUvs[2 * sourceCorners[other] + 1]);
  const marks = new Uint8Array(twins.length);
  for (let h = 0; h < twins.length; h++) {
    if (twins[h] > h && !(agree(h, next(twins[h])) && agree(next(h), twins[h]))) marks[h] = marks[twins[h]] = 1;
  }
  return marks;
}
