import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { sourcesLike } from './sources.js';

const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** A file and all that it imports. */
function withImports(entry) {
  const files = new Set([entry]);
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/from '(\.[^']*?)(?:\.js)?'/g)) {
      files.add(posix.join(posix.dirname(file), `${name}.ts`));
    }
  }
  return [...files];
}

async function compile(entry) {
  const { default: compiler } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await compiler.main([entry, '--outFile', 'out.wasm', ...FLAGS], {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${entry} did not compile:\n${stderr.toString()}`);
  return binary;
}

/** Compiles each folder NAME/assembly to dist/NAME.wasm, if that is out of date. */
export async function buildWasm() {
  for (const { file, name } of sourcesLike(/([^/]+)\/assembly\/index\.ts$/)) {
    const output = `dist/${name === 'files' ? 'scanner' : name}.wasm`;
    const sources = [...withImports(file), 'scripts/build/wasm.js'];
    if (changedAt(output) > Math.max(...sources.map(changedAt))) continue;
    writeFileSync(output, await compile(file));
  }
}
