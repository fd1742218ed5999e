import { createRequire } from 'node:module';
import { packageFile } from '#core/runtime/package-files.js';

/**
 * Has `loadBundle` give these modules, so that a test in this process runs one copy of the source:
 * `useSourceBundles({ heap: await import('#attach/heap-bundle.js') })`.
 */
export function useSourceBundles(bundles) {
  const { cache } = createRequire(import.meta.url);
  for (const [name, exports] of Object.entries(bundles)) {
    cache[packageFile(`dist/${name}.cjs`)] = { exports, loaded: true };
  }
}
