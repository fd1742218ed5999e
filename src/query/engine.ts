import { loadBundle } from '#core/runtime/package-files.js';
import type * as Engine from './query-bundle.js';

/** It loads when a list is first queried, summed up or shown as a table. */
export function queryEngine(): typeof Engine {
  return loadBundle<typeof Engine>('query');
}
