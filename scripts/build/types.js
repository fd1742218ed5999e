import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

/** Writes the declarations that the public interface reaches, and no others. */
export function buildTypes() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const output = { noEmit: false, declaration: true, emitDeclarationOnly: true, noCheck: true };
  const folders = { rootDir: resolve('.'), outDir: resolve('dist/types') };
  const program = ts.createProgram([resolve('src/index.ts')], {
    ...options,
    ...output,
    ...folders,
  });

  rmSync('dist/types', { recursive: true, force: true });
  const sources = new Set([resolve('src/index.ts')]);
  for (const source of sources) {
    const { emitSkipped } = program.emit(program.getSourceFile(source), (file, text) => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.')) {
          sources.add(resolve(dirname(source), fileName.replace(/\.js$/, '.ts')));
        }
      }
    });
    if (emitSkipped) throw new Error(`${source} has a type that cannot be declared: annotate it`);
  }
}
