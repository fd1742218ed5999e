import { mkdirSync, readdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../../', import.meta.url));

/** For a CommonJS bundle in dist/, which finds the package's other files from its own place. */
export const BUNDLE_OPTIONS = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  define: { PACKAGE_ROOT: '"../"', 'import.meta.url': 'bundleUrl' },
  banner: { js: `const bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
};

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

async function bundleWorker() {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    ...BUNDLE_OPTIONS,
    entryPoints: [join(root, 'src/documents/json/index-worker.ts')],
    write: false,
  });
  return outputFiles[0].contents;
}

async function update(output, sources, make) {
  const newestSource = Math.max(...[...sources, 'scripts/build/scanner.js'].map(changedAt));
  if (changedAt(output) > newestSource) return;
  // A scry that starts meanwhile must see the old file or the new one, never a part.
  const draft = join(root, `${output}.${process.pid}.tmp`);
  writeFileSync(draft, await make());
  renameSync(draft, join(root, output));
}

/** Writes the WebAssembly scanner and the indexing worker to dist/, where they are out of date. */
export async function buildScanner() {
  mkdirSync(join(root, 'dist'), { recursive: true });
  const shared = ['src/documents/json/protocol.ts', 'src/documents/json/ascii.ts'];
  const assembly = [...filesIn('src/documents/assembly'), ...shared];
  const worker = ['src/documents', 'src/support', 'src/text', 'src/tree'].flatMap(filesIn);
  await update('dist/scanner.wasm', assembly, compileScanner);
  await update('dist/index-worker.cjs', worker, bundleWorker);
}
