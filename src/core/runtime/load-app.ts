// Finds the main bundle from the small entry, which a bundler may have copied into an app.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { hasWebAssembly, NO_WEBASSEMBLY } from './unsupported.js';

const NOT_INSTALLED =
  'scry cannot run from inside a bundle, and its package is not installed near this one: ' +
  'install it, and mark it as external (esbuild --external:scry)';

function installedFolder(): string {
  for (const start of [() => import.meta.url, () => join(process.cwd(), 'index.js')]) {
    try {
      return dirname(createRequire(start()).resolve('scry/package.json'));
    } catch {
      // Try the next starting point.
    }
  }
  throw new Error(NOT_INSTALLED);
}

let app: unknown;

export function loadApp(): unknown {
  if (app) return app;
  if (!hasWebAssembly()) throw new Error(`scry: ${NO_WEBASSEMBLY}`);
  // A bundler gives each file its own `module` object, which has no file name.
  const isBundled = typeof module.filename !== 'string';
  const file = isBundled ? join(installedFolder(), 'dist/app.cjs') : './app.cjs';
  app = createRequire(isBundled ? file : import.meta.url)(file);
  return app;
}
