import type { Lens } from '#lens/lens.js';
import { loadBundle } from '#core/runtime/package-files.js';

/** They load when first asked for, which opening a tree does not do. */
export function builtInLenses(): readonly Lens[] {
  return loadBundle<typeof import('./lenses-bundle.js')>('lenses').BUILT_IN_LENSES;
}
