import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { HoloformError } from '../../workers/core/errors.js';
import { pretzel } from '../support/shapes.js';
import { Bench, WORKS } from './bench.js';
import { levelsFor, loadSource, loopSubdivision, type Source } from './meshes.js';
import { benchStudio } from './studio.js';

const ROWS = [...WORKS, 'scaling', 'pieces', 'genus', 'startup', 'studio', 'huge'];

interface Options {
  triangles: number[];
  rows: string[];
  runs: number;
  timeout: number;
  pieces: number;
  stages: boolean;
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

function rowNames(text: string): string[] {
  const names = text.split(',');
  if (!names.every((name) => ROWS.includes(name))) throw new InvalidArgumentError(`Choose among ${ROWS.join(', ')}.`);
  return names;
}

function runRows(bench: Bench, sources: Source[], { triangles, rows, pieces }: Options): void {
  const levels = sources.map((source, i) => levelsFor(source, triangles[Math.min(i, triangles.length - 1)]));
  sources.forEach((source, i) => {
    const works = WORKS.filter((work) => rows.includes(work) && (work !== 'sphere' || source.isSphere));
    if (works.length > 0) bench.againstCholmod(loopSubdivision(source, levels[i]), works);
  });
  if (rows.includes('scaling')) bench.scaling(sources[0], levels[0]);
  if (rows.includes('pieces')) bench.pieces(pieces);
  if (rows.includes('genus')) {
    bench.againstCholmod({ name: 'Genus 31', ...pretzel(31, 2) }, ['analyze', 'global', 'atlas'], { targets: false });
  }
  if (rows.includes('startup')) bench.startUp(sources.find(({ isSphere }) => isSphere) ?? sources[0]);
  if (rows.includes('huge')) {
    bench.againstCholmod(loopSubdivision(sources[0], levelsFor(sources[0], 5e6)), ['solver', 'global', 'atlas']);
  }
}

async function main(names: string[], options: Options): Promise<void> {
  const sources = await Promise.all(names.map(loadSource));
  const machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, Node ${process.versions.node}. Medians of ${options.runs}.\n`);
  const folder = mkdtempSync(join(tmpdir(), 'holoform-bench-'));
  try {
    const bench = new Bench(folder, { runs: options.runs, timeoutSeconds: options.timeout, stages: options.stages });
    runRows(bench, sources, options);
    if (options.rows.includes('studio')) await benchStudio(folder, options.triangles[0], options.timeout);
    if (bench.failed) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const command = new Command('npm run bench --')
  .description('Times Holoform against CHOLMOD and xatlas, and prints Markdown tables.')
  .argument('[meshes...]', 'files, or names of samples', ['pretzel', 'elephant'])
  .option(
    '--triangles <counts>',
    'subdivide each mesh to about so many; the last count serves the rest, and 1 leaves a mesh as it is',
    (text) => text.split(',').map(wholeNumber),
    [500_000],
  )
  .option('--rows <names>', 'what to measure; "huge" adds 5 million triangles', rowNames, ROWS.slice(0, -1))
  .option('--runs <count>', 'runs of each program', wholeNumber, 3)
  .option('--timeout <seconds>', 'the longest that one run may take', wholeNumber, 180)
  .option('--pieces <count>', 'for the row "pieces"', wholeNumber, 10_000)
  .option('--no-stages', 'leave out the time of each stage')
  .action(main);

await command.parseAsync().catch((error: unknown) => {
  if (!(error instanceof HoloformError)) throw error;
  command.error(error.message);
});
