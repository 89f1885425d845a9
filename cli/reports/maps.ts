import type { SphereReport, UnwrapReport } from '../../workers/jobs/public-types.js';
import { counted, listed, MOST_LISTED, percent, repairLines, table, topologyInWords } from './words.js';

function vertexList(what: string, vertices: number[] = []): string {
  const more = vertices.length > MOST_LISTED ? ', …' : '';
  return vertices.length > 0 ? `; ${what} at ${vertices.slice(0, MOST_LISTED).join(', ')}${more}` : '';
}

export function describeUnwrap(report: UnwrapReport, written: string[]): string[] {
  const { file, layout, quality, pieces } = report;
  const forPainting = [
    ['Overlap', percent(quality.overlap), ''],
    ['Texture used', percent(quality.fill), ''],
  ];
  const where = pieces.some(({ punctures }) => punctures?.length) ? ', at the punctures' : '; 0 hides every seam';
  const forTiling = [['Tiling error', quality.tileError.toExponential(1), `in repeats${where}`]];
  return [
    `${file}: ${layout} layout of ${counted(quality.faces, 'face')}`,
    ...repairLines(report),
    ...listed(pieces, (piece, i) => [
      `  Piece ${i}: ${topologyInWords(piece)}` +
        vertexList(
          'zeros',
          piece.zeros?.map(({ vertex }) => vertex),
        ) +
        vertexList('punctures', piece.punctures),
    ]),
    ...table([
      ['Angle distortion', quality.angle.toFixed(3), '1 keeps angles exactly'],
      ['Area spread', quality.areaSpread.toFixed(3), '0 is one texel density everywhere'],
      ['Starved surface', percent(quality.starved), 'gets under a quarter of its share of texture'],
      ['Islands', String(quality.islands), ''],
      ['Seam length', quality.seamLength.toFixed(2), 'over the square root of the area'],
      ['Flipped triangles', String(quality.flipped), ''],
      ...(layout === 'tile' ? forTiling : forPainting),
    ]),
    `Wrote ${written.join(', ')}`,
  ];
}

export function describeSphere(report: SphereReport, written: string): string[] {
  const { file, quality, converged } = report;
  return [
    `${file}: ${counted(quality.faces, 'face')} on the unit sphere`,
    ...repairLines(report),
    ...table([
      ['Converged', converged ? 'yes' : 'NO', ''],
      ['Angle distortion', quality.angle.toFixed(3), '1 keeps angles exactly'],
      ['Flipped triangles', String(quality.flipped), ''],
      ['Sphere covered', quality.degree.toFixed(3), 'times'],
      ['Off centre', quality.offCentre.toExponential(1), ''],
    ]),
    `Wrote ${written}`,
  ];
}
