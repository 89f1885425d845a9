import { serialContext } from '../../../workers/core/context.js';
import { atlasLayout } from '../../../workers/maps/atlas/atlas-layout.js';
import { DEFAULT_LAYOUT_OPTIONS } from '../../../workers/maps/layout.js';
import { measureUvs } from '../../../workers/maps/quality/uv-quality.js';
import { repairMesh } from '../../../workers/mesh/repair/repair.js';
import { polygonsOf } from '../../support/shapes.js';

/** The atlas of a shape or polygon mesh, with its figures. */
export function atlasOf(shape, options = {}) {
  const source = shape.faceStarts ? shape : polygonsOf(shape);
  const mesh = repairMesh(source, {}, serialContext());
  const warnings = [];
  const { cornerUvs } = atlasLayout(mesh, { ...DEFAULT_LAYOUT_OPTIONS, ...options }, serialContext(warnings));
  return { source, mesh, cornerUvs, warnings, ...measureUvs(source, cornerUvs, serialContext()) };
}

export const GUARANTEED = { unmapped: 0, flipped: 0, overlap: 0, inUnitSquare: true };

export const edgeKey = (a, b) => `${Math.min(a, b)}-${Math.max(a, b)}`;

/** Each side of each polygon: its face, its two vertices and their UVs. */
export function sidesOf({ source: { corners, faceStarts }, cornerUvs }) {
  return Array.from(faceStarts.subarray(1)).flatMap((end, face) =>
    Array.from({ length: end - faceStarts[face] }, (_, k) => {
      const ends = [faceStarts[face] + k, faceStarts[face] + k + 1 < end ? faceStarts[face] + k + 1 : faceStarts[face]];
      return {
        face,
        vertices: ends.map((c) => corners[c]),
        uvs: ends.map((c) => [...cornerUvs.subarray(2 * c, 2 * c + 2)]),
      };
    }),
  );
}

/** The keys of the edges whose two sides lie apart in the layout. */
export function seamsOf(atlas) {
  const places = new Map();
  const seams = new Set();
  for (const { vertices, uvs } of sidesOf(atlas)) {
    const [key, place] = [edgeKey(...vertices), String(vertices[0] < vertices[1] ? uvs : uvs.toReversed())];
    if ((places.get(key) ?? place) !== place) seams.add(key);
    places.set(key, place);
  }
  return seams;
}
