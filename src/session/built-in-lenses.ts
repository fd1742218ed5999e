import type { Lens } from '../lens/lens.js';
import { loadBundle } from '../support/package-files.js';

let loaded: readonly Lens[] | undefined;

/** They load when first asked for, which opening a tree does not do. */
export function builtInLenses(): readonly Lens[] {
  loaded ??= loadBundle<typeof import('./lenses-bundle.js')>('lenses').BUILT_IN_LENSES;
  return loaded;
}
