import { basename, join } from 'node:path';
import { Option, type Command } from 'commander';
import { CSV_HEADER, csvRows } from '../../workers/analysis/report-csv.js';
import { HoloformError, toErrorData } from '../../workers/core/errors.js';
import { analyze, curve } from '../../workers/index.js';
import type { AnalyzeOptions, ReadOptions } from '../../workers/jobs/public-types.js';
import { decimal, vertexList, withCommonFlags, withExamples, withMethodFlags, type JsonFlag } from '../arguments.js';
import { describeAnalysis, describeCurve } from '../reports/analysis.js';
import type { Terminal } from '../terminal.js';

type AnalyzeFlags = AnalyzeOptions & JsonFlag & { csv?: boolean; export?: string };

/** In a batch each mesh gets a folder of its name, numbered where names repeat. */
function exportFolders(root: string | undefined, meshes: string[]): (string | undefined)[] {
  if (root === undefined || meshes.length === 1) return meshes.map(() => root);
  const names = meshes.map((mesh) => basename(mesh));
  const unique = new Set(names.map((name) => name.toLowerCase())).size === names.length;
  return names.map((name, i) => join(root, unique ? name : `${i}-${name}`));
}

/** A file that cannot be handled is reported, and the others go on. */
async function analyzeAll(meshes: string[], flags: AnalyzeFlags, terminal: Terminal): Promise<void> {
  const { json, csv, export: root, ...options } = flags;
  const folders = exportFolders(root, meshes);
  if (csv) terminal.print(CSV_HEADER);
  for (const [i, file] of meshes.entries()) {
    try {
      const result = await analyze(file, { ...options, exportFolder: folders[i], ...terminal.control(file) });
      const wrote = folders[i] === undefined ? [] : [`Wrote into ${folders[i]}`];
      if (csv) terminal.print(csvRows(result).join('\n'));
      else terminal.report(json, result, () => [...(i > 0 ? [''] : []), ...describeAnalysis(result), ...wrote]);
    } catch (error) {
      if (!(error instanceof HoloformError) || error.code === 'cancelled' || error.code === 'bad-option') throw error;
      terminal.fail(error);
      if (json) terminal.print(JSON.stringify({ format: 1, file, error: toErrorData(error) }));
    }
  }
}

export function addAnalyze(program: Command, terminal: Terminal): void {
  const command = program
    .command('analyze')
    .description('report the topology, a homology basis and the period matrix, with a proved error')
    .argument('<meshes...>', 'mesh files')
    .option('--tolerance <bound>', 'refine until the error bound is at most this', decimal)
    .option('--paper-matrices', "add the paper's C, S, R and P to the report")
    .option('--export <folder>', 'write the forms, the conformal factor and the loops for NumPy and MeshLab')
    .addOption(new Option('--csv', 'print one row for each piece').conflicts(['json', 'paperMatrices']));
  withExamples(
    withCommonFlags(withMethodFlags(command)),
    'analyze model.obj',
    'analyze model.obj --tolerance 1e-4 --json',
    'analyze a.obj b.ply c.stl --csv',
  ).action((meshes: string[], flags: AnalyzeFlags) => analyzeAll(meshes, flags, terminal));
}

export function addCurve(program: Command, terminal: Terminal): void {
  const command = program
    .command('curve')
    .description('find the homology class of a closed curve, and the region that it bounds')
    .argument('<mesh>', 'a mesh file')
    .requiredOption('--vertices <i,j,k,...>', 'waypoints, counted from 0 and joined by shortest paths', vertexList);
  withExamples(withCommonFlags(command), 'curve model.obj --vertices 0,120,345').action(
    async (mesh: string, { json, vertices, ...flags }: ReadOptions & JsonFlag & { vertices: number[] }) => {
      const result = await curve(mesh, vertices, { ...flags, ...terminal.control(mesh) });
      terminal.report(json, result, () => describeCurve(result));
    },
  );
}
