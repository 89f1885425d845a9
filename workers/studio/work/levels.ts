import type { Context } from '../../core/context.js';
import { gatherRows } from '../../mesh/gather.js';
import { next } from '../../mesh/surface.js';
import type { LevelView } from '../../protocol/views.js';
import { levelAt, loopsAt } from '../../topology/progressive-cursor.js';
import { simplify, type ProgressiveMesh } from '../../topology/progressive-mesh.js';
import { bodyOf } from './body.js';
import { edgesWhere, joinSurfaces } from './display.js';
import { KeptStructure, type SubjectInput, type WithStructure } from './kept-structure.js';
import { nameLoop } from './loops.js';

/** Of the largest piece, whose vertices come first in the display. Equal steps in `detail` multiply the vertices alike. */
export function levelView(
  input: SubjectInput & { progressive?: ProgressiveMesh; detail: number },
  context: Context,
): WithStructure & { progressive: ProgressiveMesh; view: LevelView } {
  const { mesh, display } = input.subject;
  const [piece] = mesh.pieces;
  const { progressive = simplify(piece, {}, context) } = input;
  const kept = new KeptStructure(input, { ...context, warn: () => undefined });
  const homology = piece.boundaries === 0 ? kept.ifAny(0)?.homology : undefined;

  const fewest = progressive.levels[0];
  const level = levelAt(progressive, Math.round(fewest * (piece.vertexCount / fewest) ** input.detail));
  const joined = joinSurfaces([{ ...level, positions: gatherRows(display.positions, level.originalVertices, 3) }]);
  const walks = loopsAt(
    progressive,
    level.vertexCount,
    homology?.loops.map((loop) => loop.map((h) => piece.triangles[h])) ?? [],
  );

  const onLoop = new Set(walks.flatMap((walk) => [...walk]));
  const tailOf = (h: number): number => level.originalVertices[joined.triangles[h]];
  const nearLoops = edgesWhere(joined, (h) => onLoop.has(tailOf(h)));
  const edgeBetween = new Map(Array.from(nearLoops, (h) => [`${tailOf(h)} ${tailOf(next(h))}`, h]));
  const edgesOf = (walk: Int32Array): Int32Array =>
    walk.map((v, i) => edgeBetween.get(`${walk.at(i - 1)} ${v}`) ?? -1).filter((h) => h >= 0);
  const loops = homology ? walks.map((walk, k) => ({ edges: edgesOf(walk), ...nameLoop(homology, k) })) : [];
  const view = { body: bodyOf(joined, () => false), vertexCount: level.vertexCount, loops };
  return { progressive, view, structure: kept.structure };
}
