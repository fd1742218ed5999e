import type * as QueryTools from '../query/query-bundle.js';
import { loadBundle } from '../support/package-files.js';

let loaded: typeof QueryTools | undefined;

/** The query engine, which loads when a list is first sorted, grouped or shown as a table. */
export function queryTools(): typeof QueryTools {
  return (loaded ??= loadBundle<typeof QueryTools>('query'));
}
