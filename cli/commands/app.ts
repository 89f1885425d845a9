import { existsSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { HoloformError } from '../../workers/core/errors.js';
import { wholeNumber, withExamples } from '../arguments.js';
import type { Terminal } from '../terminal.js';

function portNumber(text: string): number {
  const port = wholeNumber(text);
  if (port > 65535) throw new InvalidArgumentError('A port is at most 65535.');
  return port;
}

function checkExists(file: string | undefined): void {
  if (file !== undefined && !existsSync(file)) {
    throw new HoloformError('io', `${file}: Cannot read the file: it does not exist. Check the path.`);
  }
}

/** Returns the address. The server then keeps the process alive until it is interrupted. */
async function startServer(file: string | undefined, port: number, terminal: Terminal): Promise<string> {
  const { serve } = await import('../serve/serve.js');
  const server = await serve({ file, port });
  terminal.interrupted.addEventListener('abort', () => void server.close());
  terminal.print(server.url);
  return server.url;
}

export function addServe(program: Command, terminal: Terminal): void {
  const command = program
    .command('serve')
    .description('run the app in a browser on this machine, and print its address')
    .argument('[mesh]', 'a mesh file or a .holoform project to open')
    .option('--port <number>', 'the port to listen on; 0 picks a free one', portNumber, 0);
  withExamples(command, 'serve', 'serve model.obj --port 8080').action(
    async (mesh: string | undefined, { port }: { port: number }) => {
      checkExists(mesh);
      await startServer(mesh, port, terminal);
      terminal.note('Open that address in a browser. Ctrl-C stops the server.');
    },
  );
}

export function addApp(program: Command, terminal: Terminal): void {
  program.argument('[mesh]', 'open the app, on this mesh or project if one is given').allowExcessArguments();
  program.action(async (mesh?: string) => {
    if (mesh !== undefined && /^[a-z]+$/.test(mesh) && !existsSync(mesh)) {
      throw new HoloformError('bad-option', `There is no command or file named ${mesh}. See holoform --help.`);
    }
    if (program.args.length > 1) throw new HoloformError('bad-option', 'The app opens one file. See holoform --help.');
    checkExists(mesh);
    const { hasDisplay, openInBrowser, runDesktop } = await import('../desktop.js');
    const desktop = await runDesktop(mesh, { signal: terminal.interrupted });
    if ('status' in desktop) return void (process.exitCode = desktop.status);
    terminal.note(`${desktop.unavailable}, so the app is served to your browser instead. Ctrl-C stops it.`);
    const url = await startServer(mesh, 0, terminal);
    if (hasDisplay() && process.stdout.isTTY) openInBrowser(url);
  });
}
