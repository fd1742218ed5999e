// Bundles that load on first use. Each borrows the modules that the main bundle has, so that a
// class or a cache exists once, and includes the others itself.
import { relative, sep } from 'node:path';
import { build } from 'esbuild';
import { bundle, bundleWithReact, MINIFIED, WITH_REAL_CLOCK } from './bundles.js';
import { inkSwaps } from './ink-swaps.js';
import { importedSource, sourcesLike } from './sources.js';

const MAIN_ENTRY = 'src/entry/main-entry.ts';
const COMPONENTS = 'src/viewer/components/';

/** The exports of each module that the main bundle can lend. Its components have no real Ink. */
async function mainModules() {
  const options = { write: false, packages: 'external' };
  const { metafile } = await bundle(MAIN_ENTRY, 'dist/app.cjs', options);
  const isLendable = (file) => /\.tsx?$/.test(file) && !file.startsWith(COMPONENTS);
  return exportsOf(Object.keys(metafile.inputs).filter(isLendable));
}

/** Each export becomes a constant. As a CommonJS module's, it would be read through a slow getter. */
function borrowedModule(path, names) {
  const constants = names.map((name) => `export const ${name} = /* @__PURE__ */ take('${name}');`);
  return `const lent = require('./app.cjs').modules['${path}']();
const take = (name) => lent[name];
${constants.join('\n')}`;
}

/** Redirects imports of `available` modules to the main bundle, and notes them in `borrowed`. */
function borrowing(available, borrowed) {
  return {
    name: 'borrow-from-main',
    setup(build) {
      build.onResolve({ filter: /^[.#]/, namespace: 'file' }, ({ path, importer }) => {
        const file = importedSource(path, relative('.', importer).replaceAll(sep, '/'));
        // The kit only re-exports other modules.
        if (!available.has(file) || file === 'src/lens/kit.ts') return undefined;
        return { path: file, namespace: 'main', sideEffects: false };
      });
      build.onResolve({ filter: /./, namespace: 'main' }, ({ path }) => ({ path, external: true }));
      build.onLoad({ filter: /./, namespace: 'main' }, ({ path }) => {
        borrowed.add(path);
        return { contents: borrowedModule(path, available.get(path)) };
      });
    },
  };
}

/** The names that each of these files exports. */
async function exportsOf(files) {
  const options = {
    entryPoints: files,
    format: 'esm',
    outdir: 'dist',
    write: false,
    metafile: true,
  };
  const { outputs } = (await build(options)).metafile;
  return new Map(Object.values(outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));
}

/**
 * The main entry, with the modules that other bundles borrow as its export `modules`. Each is a
 * function, so that a start does not pay for those that it never lends.
 */
function lendingEntry(files, exported) {
  const imports = files.map((file, index) => `import * as m${index} from './${file}';`);
  const entries = files.map((file, index) => {
    const members = exported.get(file).map((name) => `${name}: m${index}.${name}`);
    return `'${file}': () => ({ ${members.join(', ')} })`;
  });
  const contents = `export * from './${MAIN_ENTRY}';
${imports.join('\n')}
export const modules = { ${entries.join(', ')} };`;
  return { contents, resolveDir: '.' };
}

/** Builds dist/NAME.cjs for each NAME-bundle.ts, and dist/app.cjs. Gives esbuild's results. */
export async function buildBundles() {
  const borrowed = new Set();
  const available = await mainModules();
  const plugins = [borrowing(available, borrowed)];
  function buildFeature({ file, name }) {
    const outfile = `dist/${name}.cjs`;
    return name === 'ink'
      ? bundleWithReact(file, outfile, { plugins: [inkSwaps({ tuned: true }), ...plugins] })
      : bundle(file, outfile, { ...MINIFIED, ...WITH_REAL_CLOCK, plugins });
  }
  const features = await Promise.all(sourcesLike(/([^/]+)-bundle\.ts$/).map(buildFeature));
  const entry = lendingEntry([...borrowed].sort(), available);
  const alias = { ink: './scripts/build/ink/placeholders.js' };
  return [await bundleWithReact(entry, 'dist/app.cjs', { alias }), ...features];
}
