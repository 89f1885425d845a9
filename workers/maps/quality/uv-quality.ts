import { defineTask, type Context } from '../../core/context.js';
import { HoloformError } from '../../core/errors.js';
import type { PolygonMesh } from '../../mesh/polygon-mesh.js';
import { Coverage } from './coverage.js';
import { roundFigure, type UvQuality } from './figures.js';
import { measureSeams } from './seams.js';
import { stretchRatio, TriangleShape } from './stretch.js';

const STAGE = 'Measuring the map';

/** A polygon is judged by the fan of triangles that folds least in the plane, so a concave one counts as no flip. */
function bestApex(uvs: Float64Array, first: number, count: number, shape: TriangleShape): number {
  let best = 0;
  for (let apex = 0, fewest = Infinity; apex < count && fewest > 0; apex++) {
    let folds = 0;
    for (let i = 1; i + 1 < count && folds < fewest; i++) {
      shape.setInPlane(uvs, first + apex, first + ((apex + i) % count), first + ((apex + i + 1) % count));
      if (!(shape.area > 0)) folds++;
    }
    if (folds < fewest) {
      best = apex;
      fewest = folds;
    }
  }
  return best;
}

function boundingSquare(uvs: Float64Array): { u: number; v: number; side: number; inUnitSquare: boolean } {
  const low = Float64Array.of(Infinity, Infinity);
  const high = Float64Array.of(-Infinity, -Infinity);
  for (let i = 0; i < uvs.length; i++) {
    if (!Number.isFinite(uvs[i])) {
      throw new HoloformError('numerical', 'The map has coordinates that are not numbers. Try another layout.');
    }
    if (uvs[i] < low[i & 1]) low[i & 1] = uvs[i];
    if (uvs[i] > high[i & 1]) high[i & 1] = uvs[i];
  }
  const side = Math.max(high[0] - low[0], high[1] - low[1]);
  return { u: low[0], v: low[1], side, inUnitSquare: Math.min(...low) >= 0 && Math.max(...high) <= 1 };
}

/** The spread of the triangles' scales, UV area over surface area, and the share that is starved. */
function scaleFigures(areas: Float64Array, scales: Float64Array, fairScale: number): [number, number] {
  let total = 0;
  let logSum = 0;
  let logSquares = 0;
  let starved = 0;
  for (let t = 0; t < areas.length; t++) {
    const log = Math.log2(scales[t] / fairScale);
    total += areas[t];
    logSum += areas[t] * log;
    logSquares += areas[t] * log * log;
    if (scales[t] < fairScale / 4) starved += areas[t];
  }
  return [Math.sqrt(Math.max(0, logSquares / total - (logSum / total) ** 2)), starved / total];
}

/** Measures u, v for each corner of a mesh. A map with a NaN in it is an error, never a figure. */
export function measureUvs(mesh: PolygonMesh, uvs: Float64Array, context: Context): UvQuality {
  const { positions, faceStarts, corners } = mesh;
  const faces = faceStarts.length - 1;
  const square = boundingSquare(uvs);
  const coverage = new Coverage(uvs, square);
  const areas = new Float64Array(corners.length);
  const scales = new Float64Array(corners.length);
  const from = new TriangleShape();
  const to = new TriangleShape();
  const sums = { triangles: 0, flipped: 0, area: 0, image: 0, ratio: 0 };

  for (let f = 0; f < faces; f++) {
    if (f % 65536 === 0) context.progress(STAGE, f / faces);
    const first = faceStarts[f];
    const count = faceStarts[f + 1] - first;
    const apex = count > 3 ? bestApex(uvs, first, count, to) : 0;
    for (let i = 1; i + 1 < count; i++) {
      const a = first + apex;
      const b = first + ((apex + i) % count);
      const c = first + ((apex + i + 1) % count);
      from.setInSpace(positions, corners[a], corners[b], corners[c]);
      if (from.isSliver()) continue;
      to.setInPlane(uvs, a, b, c);
      coverage.add(a, b, c);
      if (!(to.area > 0)) sums.flipped++;
      sums.area += from.area;
      sums.image += Math.abs(to.area);
      sums.ratio += from.area * stretchRatio(from, to);
      areas[sums.triangles] = from.area;
      // The floor keeps a collapsed triangle's logarithm finite.
      scales[sums.triangles++] = Math.max(Math.abs(to.area), 1e-300) / from.area;
    }
  }

  const [areaSpread, starved] = scaleFigures(areas.subarray(0, sums.triangles), scales, sums.image / sums.area);
  context.progress(STAGE, 1);
  const seams = measureSeams(mesh, uvs);
  return {
    faces,
    unmapped: 0,
    flipped: sums.flipped,
    angle: roundFigure(sums.ratio / sums.area),
    areaSpread: roundFigure(areaSpread),
    starved: roundFigure(starved),
    overlap: roundFigure(coverage.overlap()),
    inUnitSquare: square.inUnitSquare,
    fill: roundFigure(sums.image / square.side ** 2),
    islands: seams.islands,
    seamLength: roundFigure(seams.length / Math.sqrt(sums.area)),
    shiftError: roundFigure(seams.shiftError),
    tileError: roundFigure(seams.tileError),
  };
}

export const measureUvsTask = defineTask(
  'measure-uvs',
  ({ mesh, uvs }: { mesh: PolygonMesh; uvs: Float64Array }, context) => measureUvs(mesh, uvs, context),
);
