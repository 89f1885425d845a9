import type { CompareReport, IndexReport, SearchHit, SearchReport } from '../../workers/analysis/report-types.js';
import type { MatchReport } from '../../workers/jobs/public-types.js';
import { counted, MOST_LISTED, repairLines, table, topologyInWords } from './words.js';

export function describeComparison({ verdict, explanation, distance, lowerBound, mirrored }: CompareReport): string[] {
  const heading = `${verdict}: ${explanation}`;
  if (lowerBound === null) return [heading];
  return [
    heading,
    ...table([
      ['Least distance found', distance?.toPrecision(4) ?? 'none'],
      ['Proved lower bound', lowerBound.toPrecision(4)],
      ['Mirrored', mirrored ? 'yes' : 'no'],
    ]),
  ];
}

export function describeMatch({ a, b, distortion }: MatchReport, written: string): string[] {
  return [
    `From ${a.file}`,
    ...repairLines(a),
    `Onto ${b.file}`,
    ...repairLines(b),
    ...table([
      ['Angle distortion', distortion.angle.toFixed(3), '1 keeps angles exactly'],
      ['Area spread', distortion.areaSpread.toFixed(3), '0 is one scale everywhere'],
      ['Flipped triangles', String(distortion.flipped), ''],
    ]),
    `Wrote ${written}`,
  ];
}

export function describeIndex({ files, updated, removed, failures }: IndexReport, library: string): string[] {
  const changes = `${updated} new or changed, ${removed} removed, ${failures.length} unreadable`;
  return [`${library} holds ${counted(files, 'mesh', 'meshes')}: ${changes}.`];
}

export function describeSearch({ matches, others }: SearchReport): string[] {
  const ranking = <Hit extends SearchHit>(hits: Hit[], title: string, cell: (hit: Hit) => string): string[] => [
    ...table([
      [title, 'shape', 'file'],
      ...hits.slice(0, MOST_LISTED).map((hit) => [cell(hit), hit.shapeDistance.toFixed(4), hit.file]),
    ]),
    ...(hits.length > MOST_LISTED ? [`  … and ${hits.length - MOST_LISTED} more; --json lists all`] : []),
  ];
  if (matches.length > 0) {
    return [
      `Meshes of ${topologyInWords(matches[0])}, nearest first:`,
      ...ranking(matches, 'distance', (hit) => hit.distance.toFixed(4)),
    ];
  }
  return [
    'The library has no mesh of the same topology. The nearest in shape:',
    ...ranking(others, 'topology', topologyInWords),
  ];
}
