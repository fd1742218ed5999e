import { build } from 'esbuild';
import { inkSwaps } from './ink-swaps.js';

/** A CommonJS bundle that lies in dist/, or as deep. */
export function bundle(entry, outfile, { define, ...options } = {}) {
  return build({
    entryPoints: [entry],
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

/** A bundle with React and Ink in it, apart from the host's React and its NODE_ENV. */
export function bundleWithInk(entry, outfile, { tuned, packageRoot = '../' }) {
  return bundle(entry, outfile, {
    define: { 'process.env.NODE_ENV': '"production"', PACKAGE_ROOT: `"${packageRoot}"` },
    inject: ['scripts/build/real-clock.js'],
    plugins: [inkSwaps({ tuned })],
    legalComments: 'none',
    minify: !process.argv.includes('--no-minify'),
    // Node prints the whole line that threw.
    lineLimit: 200,
  });
}
