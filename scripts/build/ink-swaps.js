// The changes made to Ink while bundling. A swap replaces a module that Ink imports with a file in
// ./ink. The build fails if a change no longer applies, or if a swap lacks a member that Ink uses.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { missingMembers } from './swap-members.js';

const EXPECTED_INK = '6.8.0';

const swapFolder = fileURLToPath(new URL('ink', import.meta.url));
const inkFolder = dirname(fileURLToPath(import.meta.resolve('ink')));
const yogaFolder = join(dirname(fileURLToPath(import.meta.resolve('yoga-layout'))), '..');
const WASM_LITERAL = /"data:application\/octet-stream;base64,([^"]{1000,})"/;

/** Needed for a synchronous CommonJS bundle that leaves its host alone. */
const FOR_LOADING = {
  'yoga-layout': 'yoga.js',
  'node:process': 'process.js',
  './components/App.js': 'app.js',
  'signal-exit': 'unused.js',
  'patch-console': 'unused.js',
  'terminal-size': 'unused.js',
  'es-toolkit/compat': 'unused.js',
};

const FOR_SPEED = {
  './output.js': 'output.js',
  './measure-text.js': 'measure-text.js',
  './wrap-text.js': 'wrap-text.js',
  './squash-text-nodes.js': 'squash-text-nodes.js',
  './get-max-width.js': 'zero-width.js',
  'widest-line': 'zero-width.js',
  'wrap-ansi': 'unused.js',
  'ansi-escapes': 'ansi-escapes.js',
  chalk: 'chalk.js',
};

function edited(path, pattern, replacement) {
  const source = readFileSync(path, 'utf8');
  const contents = source.replace(pattern, replacement);
  if (contents === source) throw new Error(`${pattern} no longer occurs in ${path}`);
  return { contents };
}

/** Yoga's WebAssembly, which the package has only as base64 in its source. */
export function yogaBinary() {
  const source = readFileSync(join(yogaFolder, 'binaries/yoga-wasm-base64-esm.js'), 'utf8');
  return Buffer.from(WASM_LITERAL.exec(source)[1], 'base64');
}

/**
 * The esbuild plugin. Without `tuned`, Ink draws as it does when installed: the baseline of tests
 * and benchmarks. `overrides` gives other files for some swaps.
 */
export function inkSwaps({ tuned, overrides }) {
  const swaps = { ...FOR_LOADING, ...(tuned && FOR_SPEED), ...overrides };
  const unapplied = new Set(Object.keys(swaps));
  return {
    name: 'ink-swaps',
    setup(build) {
      const { version } = JSON.parse(readFileSync(join(inkFolder, '../package.json'), 'utf8'));
      if (version !== EXPECTED_INK) throw new Error(`Check the swaps against Ink ${version}`);

      build.onLoad({ filter: /yoga-wasm-base64-esm\.js$/ }, ({ path }) =>
        edited(path, WASM_LITERAL, '""'),
      );
      build.onResolve({ filter: /^yoga-internal:/ }, ({ path }) => ({
        path: join(yogaFolder, path.replace('yoga-internal:', '')),
      }));

      // React DevTools support is Ink's only use of top-level await.
      build.onLoad({ filter: /[\\/]ink[\\/]build[\\/]reconciler\.js$/ }, ({ path }) =>
        edited(path, /await (import\('\.\/devtools\.js'\)|loadPackageJson\(\))/g, '({})'),
      );
      build.onLoad({ filter: /[\\/]ink[\\/]build[\\/]utils\.js$/ }, ({ path }) =>
        edited(path, /process\.env\['DEV'\] === 'true'/, 'false'),
      );

      // A new context value for each frame would render every <Text> again, memoised or not.
      if (tuned) {
        build.onLoad({ filter: /[\\/]ink[\\/]build[\\/]ink\.js$/ }, ({ path }) =>
          edited(
            path,
            /value: (\{ isScreenReaderEnabled: [\w.]+ \})/,
            'value: (this.accessibility ??= $1)',
          ),
        );
      }

      build.onResolve({ filter: /./, namespace: 'file' }, ({ path, importer }) => {
        const isForInk = path.startsWith('.') ? importer.startsWith(inkFolder) : true;
        if (!isForInk || !Object.hasOwn(swaps, path)) return undefined;
        unapplied.delete(path);
        const replacement = resolve(swapFolder, swaps[path]);
        const errors = missingMembers(importer, path, replacement).map((member) => ({
          text: `The swap for ${path} lacks "${member}", which Ink uses`,
        }));
        return { path: replacement, errors };
      });
      build.onEnd(() => ({
        errors: [...unapplied].map((name) => ({ text: `Ink no longer imports ${name}` })),
      }));
    },
  };
}
