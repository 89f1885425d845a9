import { existsSync, readdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(import.meta.url);
const SOURCES = fileURLToPath(new URL('../workers/linalg/assembly', import.meta.url));
const ENTRY = join(SOURCES, 'index.ts');
const TARGET = join(SOURCES, '../kernels.generated.ts');
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --importMemory --use abort='.split(' ');

function isFresh(): boolean {
  if (!existsSync(TARGET)) return false;
  const inputs = [SCRIPT, ...readdirSync(SOURCES).map((name) => join(SOURCES, name))];
  return inputs.every((input) => statSync(input).mtimeMs < statSync(TARGET).mtimeMs);
}

async function compile(): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array | undefined;
  const { error, stderr } = await main([ENTRY, '--outFile', 'kernels.wasm', ...FLAGS], {
    writeFile: (_name, contents) => {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error || !binary) throw new Error(`The solver's kernels did not compile:\n${stderr.toString()}`);
  return binary;
}

/** Compiles the solver's AssemblyScript into a module of bytes, which tsx, vitest and the bundler all can import. */
export async function buildKernels(): Promise<void> {
  if (isFresh()) return;
  const base64 = Buffer.from(await compile()).toString('base64');
  // Renaming is atomic, so a process that starts meanwhile never sees half a file.
  const draft = TARGET.replace('kernels', `draft-${process.pid}`);
  writeFileSync(draft, `// Written by scripts/build-kernels.ts.\nexport const KERNELS_BASE64 =\n  '${base64}';\n`);
  renameSync(draft, TARGET);
}

if (process.argv[1] === SCRIPT) await buildKernels();
