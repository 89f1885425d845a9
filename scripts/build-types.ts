import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

/** Writes the declarations of an entry point and of just the files that they mention, so that no inner type is shipped. */
export function buildTypes(sourceFolder: string, entry: string, outputFolder: string): void {
  rmSync(outputFolder, { recursive: true, force: true });
  const files = new Set([entry]);
  for (const file of files) {
    const source = readFileSync(join(sourceFolder, file), 'utf8');
    const { outputText, diagnostics = [] } = ts.transpileDeclaration(source, {
      fileName: file,
      reportDiagnostics: true,
    });
    if (diagnostics.length > 0)
      throw new Error(`${file}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
    const output = join(outputFolder, file.replace(/\.ts$/, '.d.ts'));
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, outputText);
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
      files.add(join(dirname(file), fileName.replace(/\.js$/, '.ts')));
    }
  }
}
