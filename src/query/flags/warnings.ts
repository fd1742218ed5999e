// Why the result of the query flags may not be what was meant. Printing, attaching and the viewer
// all ask here.
import type { Task } from '#core/task.js';
import { analyse } from '../expression/analyse.js';
import { fieldNode } from '../fields.js';
import { firstItems, isRecord } from '../lists.js';
import type { Query } from '../query.js';
import { impossibleEqualities } from './impossible-equalities.js';
import { innerListHint } from './list.js';
import { unknownFields } from './unknown-fields.js';

const CHECKED_ROWS = 200;

/** An object can be read as one record or as a list of its values, and the choice may be wrong. */
function objectReading({ input, list, steps }: Query): string[] {
  if (input.kind !== 'object') return [];
  if (input !== list) {
    const hasRecords = firstItems(input, CHECKED_ROWS).filter(isRecord).length > 1;
    return hasRecords ? ["the object was taken as one record: try --eval 'Object.values($)'"] : [];
  }
  const names = steps.flatMap((step) =>
    step.kind === 'where' ? analyse(step.expression).names : [],
  );
  const readsOwnField = names.some((name) => fieldNode(input, [name]));
  return readsOwnField ? ["the object was taken as a list of its values: try --eval '[$]'"] : [];
}

/** Ask once the query has run. */
export function* warningsAbout(query: Query): Task<string[]> {
  const unknown = yield* unknownFields(query);
  const isOneRecord = query.input !== query.list;
  // If the record has every field that was asked for, it is the one that was meant.
  const hint = isOneRecord && unknown.length > 0 ? innerListHint(query.input) : undefined;
  if (hint) return [...unknown, `the object was taken as one record: ${hint}`];
  const misreading = query.node.children!.count === 0 ? objectReading(query) : [];
  if (misreading.length > 0) return misreading;
  return [...unknown, ...(yield* impossibleEqualities(query)), ...query.warnings];
}
