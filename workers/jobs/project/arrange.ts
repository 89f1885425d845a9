import type { Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import { findIslands, repackIslands } from '../../maps/atlas/edit-islands.js';
import type { Layout } from '../../maps/layout.js';
import type { Model } from '../stages/model.js';
import type { IslandEdit, Recipe } from './recipe.js';
import { moveUv } from './similarity.js';

function moveIslands(
  { file, mesh }: Model,
  uvs: Float64Array,
  { faces, similarity }: IslandEdit & { kind: 'move' },
  context: Context,
): Float64Array {
  const { faceStarts, corners } = file;
  const { faceIslands } = findIslands(mesh, uvs);
  if (faces.some((face) => face >= faceIslands.length))
    throw new HoloformError('bad-input', 'An island edit names a face that the mesh does not have.');
  context.progress('Moving the islands');
  const chosen = new Set(faces.map((face) => faceIslands[face]));
  const moved = uvs.slice();
  const movedAt = new Int32Array(mesh.weldedTo.length).fill(-1);
  const moveFace = (face: number): void => {
    for (let c = faceStarts[face]; c < faceStarts[face + 1]; c++) {
      moveUv(moved, c, similarity);
      movedAt[mesh.weldedTo[corners[c]]] = c;
    }
  };
  faceIslands.forEach((island, face) => island >= 0 && chosen.has(island) && moveFace(face));
  // A face without area is on no island. It goes along with the corner whose UV it borrowed.
  faceIslands.forEach((island, face) => {
    const first = faceStarts[face];
    const lender = island < 0 ? movedAt[mesh.weldedTo[corners[first]]] : -1;
    if (lender >= 0 && uvs[2 * lender] === uvs[2 * first] && uvs[2 * lender + 1] === uvs[2 * first + 1]) moveFace(face);
  });
  return moved;
}

/** Applies the island edits after the first `applied`. They belong to the atlas, and wait while another layout is chosen. */
export function arrange(
  model: Model,
  { layout, applied }: { layout: Layout; applied: number },
  recipe: Recipe,
  context: Context,
): Layout {
  const { settings, arrangement } = recipe;
  let { cornerUvs } = layout;
  for (const edit of settings.layout === 'atlas' ? arrangement.slice(applied) : []) {
    cornerUvs =
      edit.kind === 'move'
        ? moveIslands(model, cornerUvs, edit, context)
        : repackIslands(model.mesh, cornerUvs, settings, context);
  }
  return { ...layout, cornerUvs };
}
