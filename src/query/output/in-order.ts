// Reading a file's records in sorted order. One scan notes each record's offset, and a second
// gathers the records from those offsets.
import type { Task } from '#core/task.js';
import type { Records } from '../scan/pieces.js';
import { scan } from '../scan/scan.js';
import type { Selection } from '../stages/stage.js';

/** Below this, reading the records as nodes is faster than a scan for their offsets. */
const MIN_GATHERED_RECORDS = 1000;

/** The selection's records, for a scan that takes them in the order in which they are shown. */
export function* inOrder({ list, members, order }: Selection): Task<Records> {
  if (!order) return { list, members };
  const children = list.children!;
  const starts = new Float64Array(children.count);
  const lengths = new Uint32Array(children.count);
  if (children.file && order.count >= MIN_GATHERED_RECORDS) {
    yield* scan({ list, members }, 0, { label: 'Reading', work: { kind: 'places' } }, (places) => {
      for (let at = 0; at < places.length; at += 3) {
        starts[places[at]!] = places[at + 1]!;
        lengths[places[at]!] = places[at + 2]! - places[at + 1]!;
      }
      return false;
    });
  }
  return { list, members: order, places: { starts, lengths } };
}
