#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../package.json';
import { withExamples } from './arguments.js';
import { addAnalyze, addCurve } from './commands/analyze.js';
import { addApp, addServe } from './commands/app.js';
import { addCompare, addIndex, addMatch, addSearch } from './commands/compare.js';
import { addSphere, addUnwrap } from './commands/maps.js';
import { Terminal } from './terminal.js';

const WRONG_CALL = 2;
const COMMANDS = [
  addServe,
  addUnwrap,
  addSphere,
  addAnalyze,
  addCurve,
  addCompare,
  addMatch,
  addIndex,
  addSearch,
  // Last, or the others would inherit its leniency towards extra arguments.
  addApp,
];

// `npm start` runs in the checkout's root, but its user means the folder that they typed it in.
const { INIT_CWD, npm_lifecycle_event: script, npm_package_name: project } = process.env;
if (INIT_CWD && script === 'start' && project === 'holoform') process.chdir(INIT_CWD);

const terminal = new Terminal();
const program = new Command('holoform')
  .description('Conformal UV maps and period matrices for meshes of any genus.')
  .usage('[mesh] | <command> [options]')
  .version(version)
  .helpCommand(true)
  .showHelpAfterError('Add --help for the options and examples.')
  .exitOverride();
for (const add of COMMANDS) add(program, terminal);
withExamples(
  program,
  'model.obj',
  'unwrap model.obj -o model-uv.obj',
  'analyze model.obj --tolerance 1e-4 --json',
  'compare scan.ply model.obj',
);

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') terminal.fail(error);
});
terminal.cancelOnSignals();
program
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
    else terminal.fail(error);
  })
  .finally(() => terminal.finish());
