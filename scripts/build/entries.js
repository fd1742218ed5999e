// The thin files that package.json points at. All lead to one CommonJS module, so that
// import and require share their tabs and settings.

const VALUES = [
  'scry',
  'install',
  'defineConfig',
  'configure',
  'resetConfig',
  'labelled',
  'findMethod',
];
const TYPES = [
  'CompletionRule',
  'Config',
  'InstallOptions',
  'Lens',
  'LensContext',
  'Options',
  'UserCommand',
];

/** `require('scry')` is the function itself, with the named exports on it. */
const CALLABLE_EXPORTS = 'module.exports = Object.assign(scry, module.exports);';

/** The functions of a built-in module, which loads when one of them is first called. */
async function builtInSource(path) {
  const exported = await import(path);
  const names = Object.keys(exported).filter(
    (name) => name !== 'default' && typeof exported[name] === 'function',
  );
  return `function get(name) {
      try { return require('${path}')[name]; }
      catch { return process.getBuiltinModule('${path}')[name]; }
    }
    ${names.map((name) => `export const ${name} = (...args) => get('${name}')(...args);`).join('\n')}`;
}

const builtInsWithoutRequire = {
  name: 'built-ins-without-require',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, namespace }) =>
      namespace === 'built-in' ? { path, external: true } : { path, namespace: 'built-in' },
    );
    build.onLoad({ filter: /./, namespace: 'built-in' }, async ({ path }) => ({
      contents: await builtInSource(path),
    }));
  },
};

/** dist/index.cjs may be copied into an app's ES module, which has no `require` or `__filename`. */
export const INDEX_OPTIONS = {
  plugins: [builtInsWithoutRequire],
  banner: {
    js: `'use strict';
const bundleUrl = typeof __filename === 'string' ? __filename : process.argv[1] ?? process.execPath;`,
  },
  footer: { js: CALLABLE_EXPORTS },
};

export const ENTRY_FILES = {
  'index.js': `import api from './index.cjs';

export const { ${VALUES.join(', ')} } = api;
export default scry;
`,
  'index.d.ts': `export * from './types/src/entry/index.js';
export { scry as default } from './types/src/entry/index.js';
`,
  'index.d.cts': `import api = require('./types/src/entry/index.js');

declare const scry: typeof api.scry & typeof api;
declare namespace scry {
${TYPES.map((name) => `  type ${name} = api.${name};`).join('\n')}
  type Labelled<Value> = api.Labelled<Value>;
  type Opener<Value = never> = api.Opener<Value>;
}
export = scry;
`,
  'register.cjs': `require('./index.cjs').install();\n`,
  'register.d.cts': `declare global {
  var scry: typeof import('./types/src/entry/index.js').scry;
}
export {};
`,
  'types/package.json': '{ "type": "commonjs" }\n',
};
