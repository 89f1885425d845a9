import type { Context } from '../../core/context.js';
import { identityRows } from '../../linalg/lattice-rows.js';
import type { RepairedMesh } from '../../mesh/piece.js';
import type { GlobalOptions } from '../layout.js';
import { packBlock } from './arrange.js';
import { givenForm, startCutting } from './form-map.js';
import type { StructureOf } from './global-layout.js';
import { integrateForm } from './integrate.js';
import { mapPiece, preparePiece } from './piece-map.js';
import { pieceRequests } from './requests.js';

/**
 * All that it takes to mix the largest piece's holomorphic forms with no new solve. For coefficients c_j:
 *
 * 1. Add up c_j `maps[j]` as complex numbers u + iv.
 * 2. Scale the sum so that the signed areas of its triangles add up to `area`.
 * 3. Move the low corner of its w x h bounding box to the origin.
 * 4. With W x H the `block`, divide by min(max(w + W, h, H), max(w, W, h + H)). For one piece, that is max(w, h).
 *
 * The global layout with those coefficients is the same, but for the few vertices that it moves to untangle folds.
 */
export interface BasisMaps {
  /** The vertex of the cut mesh at each of the piece's halfedges. */
  triangles: Int32Array;
  /** For each form of the basis, u, v at each vertex of the cut mesh. */
  maps: Float32Array[];
  area: number;
  /** The room that the other pieces take. */
  block: [number, number];
}

/** Undefined where the largest piece, with the punctures of the options, has no holomorphic forms. */
export function basisMaps(
  mesh: RepairedMesh,
  options: GlobalOptions,
  structureOf: StructureOf,
  context: Context,
): BasisMaps | undefined {
  const requests = pieceRequests(mesh, { ...options, layout: 'global', coefficients: undefined });
  const prepare = (i: number): ReturnType<typeof preparePiece> =>
    preparePiece(mesh.pieces[i], requests[i], () => structureOf(i), context);
  const { slit, structure } = prepare(0);
  if (!structure) return undefined;
  const domain = startCutting(slit, structure, context)();
  const maps = identityRows(structure.genus).map((unit, j) => {
    context.progress('Preparing the forms for mixing', j / structure.genus);
    const form = givenForm(
      structure,
      unit.map((part) => [part, 0]),
    );
    return new Float32Array(integrateForm(domain, structure, form));
  });
  const others = requests.slice(1).map((request, i) => mapPiece(prepare(i + 1), request, context).map);
  return { triangles: domain.cut.triangles, maps, area: slit.area, block: packBlock(others, false).block };
}
