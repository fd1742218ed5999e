import type { Lens } from '#lens/lens.js';
import { loadBundle } from '#core/runtime/package-files.js';

/** The lenses load on first use. Opening a tree does not need them. */
export function builtInLenses(): readonly Lens[] {
  return loadBundle<typeof import('./lenses-bundle.js')>('lenses').BUILT_IN_LENSES;
}
