import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

export const WITH_REAL_CLOCK = { inject: ['scripts/build/real-clock.js'] };

export const MINIFIED = {
  legalComments: 'none',
  minify: !process.argv.includes('--no-minify'),
  // Node prints the whole line that threw.
  lineLimit: 200,
};

/** Calls of `loadBundle` are type-checked against `bundleName`, so it must match the output file. */
function checkDeclaredName(entry, outfile) {
  const declared = /declare const bundleName: '(.*)'/.exec(readFileSync(entry, 'utf8'))?.[1];
  const isBuiltForUse = outfile.startsWith('dist/');
  if (declared && isBuiltForUse && declared !== basename(outfile, '.cjs')) {
    throw new Error(`${entry} becomes ${outfile}, but its bundleName is '${declared}'`);
  }
}

/** Builds a CommonJS bundle for dist/, or a folder as deep. `entry` is a file, or esbuild's `stdin`. */
export function bundle(entry, outfile, { define, ...options } = {}) {
  if (typeof entry === 'string') checkDeclaredName(entry, outfile);
  return build({
    ...(typeof entry === 'string' ? { entryPoints: [entry] } : { stdin: entry }),
    outfile,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    metafile: true,
    logLevel: 'warning',
    define: { PACKAGE_ROOT: '"../"', 'import.meta.url': 'bundleUrl', ...define },
    banner: {
      js: `'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
    ...options,
  });
}

/** A bundle with a React of its own, apart from the host's React and its NODE_ENV. */
export function bundleWithReact(entry, outfile, { packageRoot = '../', ...options }) {
  return bundle(entry, outfile, {
    define: { 'process.env.NODE_ENV': '"production"', PACKAGE_ROOT: `"${packageRoot}"` },
    ...WITH_REAL_CLOCK,
    ...MINIFIED,
    ...options,
  });
}
