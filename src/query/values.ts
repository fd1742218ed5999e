// Some records of a file as a JavaScript array.
import type { Task } from '#core/task.js';
import { inOrder } from './output/in-order.js';
import { scan } from './scan/scan.js';
import type { Selection } from './stages/stage.js';

/** More records than this are given as a lazy view, as those of a large file are. */
export const MAX_PARSED_RECORDS = 500_000;

export function* parsedValues(selection: Selection): Task<unknown[]> {
  const values: unknown[] = [];
  // Parsing here takes no longer than receiving what another thread has parsed.
  const job = { label: 'Reading', work: { kind: 'values' }, needsThisThread: true } as const;
  yield* scan(yield* inOrder(selection), 0, job, (part) => {
    for (const value of part) values.push(value);
    return false;
  });
  return values;
}
