// Lists of objects, largest first. They are sorted in the worker, so the viewer never waits.
import type { ArrayPool } from './array-pool.js';

/** Many lists in one array. */
export interface Groups {
  readonly starts: Uint32Array;
  readonly members: Uint32Array;
}

export function membersOf({ starts, members }: Groups, group: number): Uint32Array {
  return members.subarray(starts[group], starts[group + 1]);
}

/** Sizes below this are sorted by counting, and nearly all are. */
const MAX_COUNTED_SIZE = 1 << 16;

/** All objects but the root. */
export function largestFirst(sizes: Float64Array, pool: ArrayPool): Uint32Array {
  const bucketOf = (object: number) =>
    MAX_COUNTED_SIZE - Math.min(MAX_COUNTED_SIZE, sizes[object]!);
  const starts = new Uint32Array(MAX_COUNTED_SIZE + 2);
  for (let object = 1; object < sizes.length; object++) starts[bucketOf(object) + 1]!++;
  const largeCount = starts[1]!;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket]! += starts[bucket - 1]!;
  const sorted = pool.take();
  for (let object = 1; object < sizes.length; object++) {
    sorted[starts[bucketOf(object)]!++] = object;
  }
  sorted.subarray(0, largeCount).sort((a, b) => sizes[b]! - sizes[a]! || a - b);
  return sorted.subarray(0, sizes.length - 1);
}

/**
 * Groups the objects, and keeps their order. `starts` must be zeros, one more than there are
 * groups. An object whose group is beyond those is left out.
 */
export function groupBy(objects: Uint32Array, groupOf: Uint32Array, into: Groups): Groups {
  const { starts, members } = into;
  const groupCount = starts.length - 1;
  for (let at = 0; at < objects.length; at++) {
    const group = groupOf[objects[at]!]!;
    if (group < groupCount) starts[group]!++;
  }
  for (let group = 1; group <= groupCount; group++) starts[group]! += starts[group - 1]!;
  for (let at = objects.length - 1; at >= 0; at--) {
    const group = groupOf[objects[at]!]!;
    if (group < groupCount) members[--starts[group]!] = objects[at]!;
  }
  return into;
}
