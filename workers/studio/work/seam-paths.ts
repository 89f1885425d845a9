import { HoloformError } from '../../core/errors.js';
import type { VertexPair } from '../../maps/layout.js';
import { halfedgeLengths } from '../../mesh/metric.js';
import { isDiagonal } from '../../mesh/piece.js';
import { ShortestPaths } from '../../mesh/shortest-paths.js';
import { next } from '../../mesh/surface.js';
import type { MarksView } from '../../protocol/views.js';
import { edgesWhere, withTwins, type Display } from './display.js';

/** A run of edges, for the window and for the settings. */
export interface EdgeRun {
  edges: Int32Array;
  pairs: VertexPair[];
}

function pairOf({ triangles, sourceVertices }: Display, edge: number): VertexPair {
  const [a, b] = [sourceVertices[triangles[edge]], sourceVertices[triangles[next(edge)]]];
  return a < b ? [a, b] : [b, a];
}

function runOf(display: Display, edges: number[]): EdgeRun {
  return { edges: withTwins(display, edges), pairs: edges.map((edge) => pairOf(display, edge)) };
}

function checkCorner({ triangles }: Display, corner: number): void {
  if (corner >= triangles.length) throw new HoloformError('bad-option', `The model has no corner ${corner}.`);
}

/** The shortest way along the polygons' own edges. Undefined between two pieces. */
export function pathBetween({
  display,
  from,
  to,
}: {
  display: Display;
  from: number;
  to: number;
}): EdgeRun | undefined {
  for (const corner of [from, to]) checkCorner(display, corner);
  const costs = halfedgeLengths(display.positions, display.triangles);
  for (let h = 0; h < costs.length; h++) if (isDiagonal(display, h)) costs[h] = Infinity;
  const steps = new ShortestPaths(display, costs).walkBetween(display.triangles[from], display.triangles[to]);
  return (
    steps &&
    runOf(
      display,
      steps.map((step) => (step < 0 ? ~step : step)),
    )
  );
}

export function markEdges({
  display,
  seams,
  protect,
}: {
  display: Display;
  seams: VertexPair[];
  protect: VertexPair[];
}): MarksView {
  const edgesOf = (pairs: VertexPair[]): Int32Array => {
    if (pairs.length === 0) return new Int32Array(0);
    const ends = new Set(pairs.flat());
    const listed = new Set(pairs.map((pair) => pair.toSorted((a, b) => a - b).join()));
    return edgesWhere(
      display,
      (h) => ends.has(display.sourceVertices[display.triangles[h]]) && listed.has(pairOf(display, h).join()),
    );
  };
  return { drawn: edgesOf(seams), protected: edgesOf(protect) };
}

export type EdgeKind = keyof MarksView | 'seams';

/** The edges of one kind that go on from the given edge, both ways, as far as the next junction or end. */
export function runThrough({
  display,
  edge,
  kinds,
}: {
  display: Display;
  edge: number;
  kinds: Record<EdgeKind, Int32Array>;
}): (EdgeRun & { kind: EdgeKind }) | undefined {
  checkCorner(display, edge);
  const { triangles, twins } = display;
  const kind = (['drawn', 'seams', 'protected'] as const).find((name) => kinds[name].includes(edge));
  if (!kind) return undefined;
  const oneSide = (h: number): number => Math.max(h, twins[h]);
  const endsOf = (h: number): number[] => [triangles[h], triangles[next(h)]];
  const meeting = new Map<number, number[]>();
  for (const h of new Set(kinds[kind].map(oneSide))) {
    for (const vertex of endsOf(h)) meeting.set(vertex, [...(meeting.get(vertex) ?? []), h]);
  }
  const drawn = new Set(kind === 'seams' ? kinds.drawn : []);
  const run = new Set([oneSide(edge)]);
  for (const h of run) {
    for (const vertex of endsOf(h)) {
      const others = meeting.get(vertex) ?? [];
      if (others.length === 2) for (const other of others) if (!drawn.has(other)) run.add(other);
    }
  }
  return { ...runOf(display, [...run]), kind };
}
