import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import ts from 'typescript';
import { importedSource } from './sources.js';

const ENTRY = 'src/entry/index.ts';

/** Users' compilers would look for `#core/…` in src/, which the package does not hold. */
function withRelativeImports(declarations, source) {
  const toSourceRoot = posix.relative(posix.dirname(source), 'src');
  return declarations.replace(/(from |import\()(['"])#/g, `$1$2${toSourceRoot}/`);
}

/** Writes the declarations that the public interface reaches, and no others. */
export function buildTypes() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const output = { noEmit: false, declaration: true, emitDeclarationOnly: true, noCheck: true };
  const folders = { rootDir: resolve('.'), outDir: resolve('dist/types') };
  const program = ts.createProgram([resolve(ENTRY)], { ...options, ...output, ...folders });

  rmSync('dist/types', { recursive: true, force: true });
  const sources = new Set([ENTRY]);
  for (const source of sources) {
    const { emitSkipped } = program.emit(program.getSourceFile(resolve(source)), (file, text) => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, withRelativeImports(text, source));
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        const imported = importedSource(fileName, source);
        if (imported) sources.add(imported);
      }
    });
    if (emitSkipped) throw new Error(`${source} has a type that cannot be declared: annotate it`);
  }
}
