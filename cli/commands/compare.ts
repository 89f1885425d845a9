import type { Command } from 'commander';
import { compare, index, match, search } from '../../workers/index.js';
import type { CompareOptions, MatchOptions, ReadOptions } from '../../workers/jobs/public-types.js';
import { decimal, withCommonFlags, withExamples, withOutputFlags, type JsonFlag } from '../arguments.js';
import { describeComparison, describeIndex, describeMatch, describeSearch } from '../reports/comparisons.js';
import type { Terminal } from '../terminal.js';

export function addCompare(program: Command, terminal: Terminal): void {
  const command = program
    .command('compare')
    .description('tell whether two surfaces are conformally the same')
    .argument('<a>', 'a mesh file')
    .argument('<b>', 'another')
    .option('--tolerance <distance>', 'surfaces this near count as the same (default: 0.01)', decimal);
  withExamples(withCommonFlags(command), 'compare scan.ply model.obj').action(
    async (a: string, b: string, { json, ...flags }: CompareOptions & JsonFlag) => {
      const result = await compare(a, b, { ...flags, ...terminal.control(`${a} and ${b}`) });
      terminal.report(json, result, () => describeComparison(result));
    },
  );
}

export function addMatch(program: Command, terminal: Terminal): void {
  const command = program
    .command('match')
    .description("move each of A's vertices to its place on B")
    .argument('<a>', 'a mesh file')
    .argument('<b>', 'another, with the same genus and number of boundaries')
    .option('--landmarks <file>', 'a text file with a vertex of A and a vertex of B on each line');
  withExamples(
    withCommonFlags(withOutputFlags(command)),
    'match template.obj scan.ply -o fitted.obj',
    'match template.obj scan.ply -o fitted.obj --landmarks pairs.txt',
  ).action(async (a: string, b: string, { json, ...flags }: MatchOptions & JsonFlag & { output: string }) => {
    const result = await match(a, b, { ...flags, ...terminal.control(`${a} and ${b}`) });
    terminal.report(json, { ...result, positions: undefined }, () => describeMatch(result, flags.output));
  });
}

export function addIndex(program: Command, terminal: Terminal): void {
  const command = program
    .command('index')
    .description('build or update a library of the meshes in a folder, for search')
    .argument('<folder>', 'searched with its subfolders')
    .requiredOption('-o, --output <library>', 'the library file to write or update');
  withExamples(withCommonFlags(command), 'index scans -o library.json').action(
    async (folder: string, { json, output, ...flags }: ReadOptions & JsonFlag & { output: string }) => {
      const result = await index(folder, output, { ...flags, ...terminal.control(folder) });
      terminal.report(json, result, () => describeIndex(result, output));
    },
  );
}

export function addSearch(program: Command, terminal: Terminal): void {
  const command = program
    .command('search')
    .description('rank the meshes of a library by how near they are to a given one')
    .argument('<mesh>', 'a mesh file')
    .requiredOption('--in <library>', 'a file made by index');
  withExamples(withCommonFlags(command), 'search model.obj --in library.json').action(
    async (mesh: string, { json, in: library, ...flags }: ReadOptions & JsonFlag & { in: string }) => {
      const result = await search(mesh, library, { ...flags, ...terminal.control(mesh) });
      terminal.report(json, result, () => describeSearch(result));
    },
  );
}
