// Unwraps every mesh in a folder, prints the quality table, and fails on a broken guarantee.
//   npm run survey -- FOLDER [--layout atlas|global|tile]
import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { toErrorData } from '../workers/core/errors.js';
import { unwrap, type UnwrapResult, type UvQuality } from '../workers/index.js';
import { MESH_EXTENSIONS } from '../workers/io/read-mesh.js';
import type { LayoutKind } from '../workers/maps/layout.js';

const COLUMNS = [
  'faces',
  'angle',
  'areaSpread',
  'starved',
  'flipped',
  'overlap',
  'islands',
  'seamLength',
  'fill',
] as const;

/** The atlas keeps an island whole where the file winds some of its faces against their neighbours. */
function mostReversedTriangles({ repairs, quality, uvs }: UnwrapResult): number {
  const faces = repairs.find(({ kind }) => kind === 'reversed-faces')?.count ?? 0;
  const diagonals = uvs.length / 2 - 3 * quality.faces;
  return faces > 0 ? faces + diagonals : 0;
}

/** No tiling closes over a sphere's punctures, or over an edge that the repair had to cut. */
function hasOpenSeams({ pieces, repairs }: UnwrapResult): boolean {
  return (
    pieces.some(({ genus, boundaries }) => genus + boundaries === 0) ||
    repairs.some(({ kind }) => kind === 'non-manifold-edges' || kind === 'non-orientable-edges')
  );
}

/** What each layout promises, as the tests that must hold. */
const GUARANTEES: Record<LayoutKind, Record<string, (result: UnwrapResult) => boolean>> = {
  atlas: {
    flipped: (result) => result.quality.flipped <= mostReversedTriangles(result),
    overlap: ({ quality }) => quality.overlap === 0,
    starved: ({ quality }) => quality.starved <= 0.02,
    'outside the unit square': ({ quality }) => quality.inUnitSquare,
  },
  global: {
    'orders of the zeros': ({ pieces }) =>
      pieces.every(
        ({ genus, boundaries, zeros = [] }) =>
          genus === 0 || boundaries > 0 || zeros.reduce((sum, { order }) => sum + order, 0) === 2 * genus - 2,
      ),
  },
  tile: { tileError: (result) => result.quality.tileError <= 1e-5 || hasOpenSeams(result) },
};

const { values, positionals } = parseArgs({ options: { layout: { type: 'string' } }, allowPositionals: true });
const layout = (['atlas', 'global', 'tile'] as const).find((kind) => kind === (values.layout ?? 'atlas'));
if (positionals.length !== 1 || !layout) {
  console.error('Usage: npm run survey -- FOLDER [--layout atlas|global|tile]');
  process.exit(2);
}

const [folder] = positionals;
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => MESH_EXTENSIONS.includes(extname(name).toLowerCase()))
  .sort();
const nameWidth = Math.max(6, ...files.map((name) => name.length));
const printRow = (name: string, cells: (string | number)[], remark = ''): void =>
  console.log(
    `${name.padEnd(nameWidth)} ${cells.map((cell) => String(cell).padStart(10)).join(' ')} ${remark}`.trimEnd(),
  );

const qualities: UvQuality[] = [];
let failed = 0;
printRow('file', [...COLUMNS, 'seconds']);
for (const name of files) {
  try {
    const start = performance.now();
    const result = await unwrap(join(folder, name), { layout });
    const broken = Object.entries(GUARANTEES[layout]).flatMap(([what, holds]) => (holds(result) ? [] : [what]));
    const cells = [...COLUMNS.map((column) => result.quality[column]), ((performance.now() - start) / 1000).toFixed(2)];
    printRow(name, cells, broken.length > 0 ? `BROKEN: ${broken.join(', ')}` : '');
    qualities.push(result.quality);
    if (broken.length > 0) failed++;
  } catch (error) {
    const { code, message } = toErrorData(error);
    const isStatedLimit = code === 'limit' && layout !== 'atlas';
    printRow(name, [], `${isStatedLimit ? 'refused' : 'FAILED'}: ${message}`);
    if (!isStatedLimit) failed++;
  }
}

const median = (column: (typeof COLUMNS)[number]): number =>
  qualities.map((quality) => quality[column]).sort((a, b) => a - b)[qualities.length >> 1];
if (qualities.length > 0) printRow('median', COLUMNS.map(median));
console.log(`${files.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || files.length === 0 ? 1 : 0;
