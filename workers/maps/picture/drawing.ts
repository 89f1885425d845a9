import { bucketByKey } from '../../core/buckets.js';
import { HoloformError } from '../../core/errors.js';
import { shareUvs } from '../../io/shared-uvs.js';
import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import { coincidentVertices } from '../../mesh/repair/weld.js';
import { boundsOf } from '../atlas/island.js';

export const DRAW_STAGE = 'Drawing the layout';
const LARGEST_PICTURE = 16_384;

/** Black lines, with their width in pixels. */
export interface Layer {
  name: string;
  width: number;
  opacity: number;
  /** The two points of each line. */
  lines: Int32Array;
}

export interface Drawing {
  /** x, y in pixels from the top left. */
  points: Float64Array;
  /** From the bottom up. */
  layers: Layer[];
}

/** The picture shows the unit square, or the fewest whole repeats that hold a layout that leaves it. */
function toPixels(uvs: Float64Array, size: number): Float64Array {
  const [left, bottom, right, top] = boundsOf(uvs);
  const repeats = Math.max(1, Math.ceil(right) - Math.floor(left), Math.ceil(top) - Math.floor(bottom));

  const scale = size / repeats;
  return uvs.map((value, at) =>
    at % 2 === 0 ? (value - Math.floor(left)) * scale : size - (value - Math.floor(bottom)) * scale,
  );
}

/** A point for each corner: corners with the same u, v get the same one, even where the file splits their vertex. */
function pointsOf(
  { corners, positions }: PolygonMesh,
  cornerUvs: Float64Array,
): { uvs: Float64Array; ofCorners: Int32Array } {
  const { uvs, indices } = shareUvs(corners, positions.length / 3, cornerUvs);
  if (indices.includes(-1))
    throw new HoloformError('bad-input', 'Some faces have no UVs to draw. Unwrap the mesh first.');
  const places = new Float64Array(1.5 * uvs.length);
  for (let at = 0; at < uvs.length; at++) places[at + (at >> 1)] = uvs[at];
  const first = coincidentVertices(places);
  return { uvs, ofCorners: indices.map((point) => first[point]) };
}

/** The polygons' own edges, each once. An edge with a polygon on one side only is part of an island's outline. */
export function drawingOf(mesh: PolygonMesh, cornerUvs: Float64Array, size: number): Drawing {
  if (!(Number.isInteger(size) && size >= 1 && size <= LARGEST_PICTURE)) {
    throw new HoloformError(
      'bad-option',
      `A picture cannot be ${size} pixels wide. Give a whole number up to ${LARGEST_PICTURE}.`,
    );
  }
  const { uvs, ofCorners } = pointsOf(mesh, cornerUvs);
  const lows = new Int32Array(ofCorners.length);
  const highs = new Int32Array(ofCorners.length);
  for (let f = 0; f + 1 < mesh.faceStarts.length; f++) {
    for (let c = mesh.faceStarts[f]; c < mesh.faceStarts[f + 1]; c++) {
      const following = ofCorners[c + 1 < mesh.faceStarts[f + 1] ? c + 1 : mesh.faceStarts[f]];
      lows[c] = following === ofCorners[c] ? -1 : Math.min(ofCorners[c], following);
      highs[c] = Math.max(ofCorners[c], following);
    }
  }

  // Inner edges fill one list from its start, and outlines from its end.
  const lines = new Int32Array(2 * ofCorners.length);
  let [inner, outer] = [0, lines.length];
  const { starts, items } = bucketByKey(lows, uvs.length / 2);
  const sidesTo = new Int32Array(uvs.length / 2);
  for (let low = 0; low < sidesTo.length; low++) {
    for (let i = starts[low]; i < starts[low + 1]; i++) sidesTo[highs[items[i]]]++;
    for (let i = starts[low]; i < starts[low + 1]; i++) {
      const high = highs[items[i]];
      if (sidesTo[high] === 0) continue;
      const at = sidesTo[high] === 1 ? (outer -= 2) : (inner += 2) - 2;
      lines[at] = low;
      lines[at + 1] = high;
      sidesTo[high] = 0;
    }
  }
  const weight = Math.max(1, size / 2048);
  return {
    points: toPixels(uvs, size),
    layers: [
      { name: 'edges', width: 0.75 * weight, opacity: 0.45, lines: lines.subarray(0, inner) },
      { name: 'outlines', width: 2 * weight, opacity: 1, lines: lines.subarray(outer) },
    ],
  };
}
