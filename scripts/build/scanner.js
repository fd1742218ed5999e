import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from './bundles.js';

const root = fileURLToPath(new URL('../../', import.meta.url));

function changedAt(path) {
  return statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function filesIn(folder) {
  return readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name));
}

async function compileScanner() {
  const { default: compiler } = await import('assemblyscript/asc');
  const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];
  let binary;
  const { error, stderr } = await compiler.main(
    ['src/documents/assembly/index.ts', '--baseDir', root, '--outFile', 'scanner.wasm', ...flags],
    { writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`The scanner did not compile:\n${stderr.toString()}`);
  return binary;
}

/** Compiles the WebAssembly scanner if it is out of date, and bundles the indexing worker. */
export async function buildScanner() {
  await bundle('src/documents/json/index-worker.ts', 'dist/index-worker.cjs');
  const sources = [
    ...filesIn('src/documents/assembly'),
    'src/documents/json/protocol.ts',
    'src/documents/json/ascii.ts',
    'scripts/build/scanner.js',
  ];
  if (changedAt('dist/scanner.wasm') > Math.max(...sources.map(changedAt))) return;
  writeFileSync(join(root, 'dist/scanner.wasm'), await compileScanner());
}
