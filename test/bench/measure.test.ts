import { join } from 'node:path';
import { expect, test } from 'vitest';
import { multiply } from '../../workers/linalg/sparse.js';
import { dominantMatrix, randomVector } from '../linalg/matrices.js';
import { scratchFolder } from '../support/scratch.js';
import { readMatrix, writeMatrix } from './matrix-file.js';
import { measure } from './measure.js';
import { growthTable, timingTable } from './tables.js';

const folder = scratchFolder();
const node = (label, script) => ({ label, command: [process.execPath, '-e', script], stagesOnly: true });
const row = (label, seconds, peakBytes, target) => ({ label, target, result: { seconds, peakBytes, stages: {} } });

test('a failure is never taken for a time', () => {
  const figures = `console.error('{"stages":{"a":1,"b":2},"peakBytes":5}')`;
  const programs = [node('good', figures), node('bad', `console.error('no mesh'); ${figures}; process.exit(1)`)];
  expect(measure(programs, { runs: 2, timeoutSeconds: 100 })).toEqual([
    { seconds: 3, peakBytes: 5, stages: { a: 1, b: 2 } },
    { failure: 'failed (1): no mesh' },
  ]);
  expect(measure([node('endless', 'for (;;);')], { runs: 1, timeoutSeconds: 0.1 })).toEqual([
    { failure: 'over 0.1 s' },
  ]);
});

test('tables give ratios and name a missed target', () => {
  const rows = [row('CHOLMOD', 2, 1e6), row('ours', 5, 3e6, 2.3)];
  const table = timingTable(rows, { triangles: 2000, yardstick: rows[0], stages: true });
  expect(table).toContain('| ours | 5.00 s | 2.50 | 2.3, missed | 3 MB | 1.50 KB |');
  expect(growthTable([row('ours', 1, 1)], [row('ours', 256, 16)], 16)).toContain('| 100.0 | 15, missed | 10.0 | 11 |');
});

test('the matrix file holds the same matrix', () => {
  const matrix = dominantMatrix(3, [
    [0, 1],
    [-1, 2],
    [2, 1],
  ]);
  writeMatrix(join(folder, 'matrix.bin'), matrix);
  expect(multiply(readMatrix(join(folder, 'matrix.bin')), randomVector(3))).toEqual(multiply(matrix, randomVector(3)));
});
