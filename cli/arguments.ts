import { InvalidArgumentError, Option, type Command } from 'commander';
import type { VertexPair } from '../workers/maps/layout.js';

export function decimal(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Give a number, such as 0.5 or 1e-4.');
  return value;
}

export function wholeNumber(text: string): number {
  if (!/^\s*\d+\s*$/.test(text)) throw new InvalidArgumentError('Give a whole number, 0 or more.');
  return Number(text);
}

export function vertexList(text: string): number[] {
  if (!/^\s*\d+(\s*,\s*\d+)*\s*$/.test(text)) {
    throw new InvalidArgumentError('Give vertex numbers from 0, with commas between them, such as 0,17,42.');
  }
  return text.split(',').map(Number);
}

/** Each use of the flag adds one path, as the pairs of its consecutive vertices. */
export function vertexPath(text: string, earlier: VertexPair[] = []): VertexPair[] {
  const vertices = vertexList(text);
  if (vertices.length < 2) throw new InvalidArgumentError('A path needs two vertices or more.');
  return [...earlier, ...vertices.slice(1).map((to, i): VertexPair => [vertices[i], to])];
}

export function complexList(text: string): [number, number][] {
  const parts = text.split(',').map(decimal);
  if (parts.length % 2 !== 0) throw new InvalidArgumentError('Give a real and an imaginary part for each form.');
  return parts.flatMap((re, i): [number, number][] => (i % 2 === 0 ? [[re, parts[i + 1]]] : []));
}

export function repeatable(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export interface JsonFlag {
  json?: boolean;
}

/** The flags of every command that reads meshes. */
export function withCommonFlags(command: Command): Command {
  return command
    .optionsGroup('General:')
    .option(
      '--weld <tolerance>',
      "how far to weld cracks, as a share of the mesh's size, or off (default: 1e-5)",
      (text) => (text === 'off' ? false : decimal(text)),
    )
    .option('--json', 'print the report as one line of JSON');
}

export function withMethodFlags(command: Command): Command {
  return command
    .optionsGroup('Method:')
    .addOption(
      new Option('--method <method>', "paper runs Gu and Yau's algorithms as printed").choices(['direct', 'paper']),
    )
    .option('--step <length>', "the paper's step length", decimal)
    .option('--threshold <energy>', "the change of energy under which the paper's iterations stop", decimal);
}

export function withOutputFlags(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .requiredOption('-o, --output <file>', 'the .obj or .glb file to write')
    .option('--repaired', "write the repaired mesh instead of the input's own polygons")
    .option('--overwrite-input', 'allow the output to replace the input');
}

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExamples:\n${examples.map((line) => `  holoform ${line}`.trimEnd()).join('\n')}`,
  );
}
