// Dividing records into the pieces that one thread reads in one go.
import type { Task } from '#core/task.js';
import type { Children } from '#core/tree/node.js';
import type { RecordFile } from '#core/tree/record-file.js';
import { positionsIn, type Positions } from '../positions.js';
import type { RunRequest } from './run-reader.js';
import { bisect } from '#core/bisect.js';

/** Small enough to stay in the processor's cache, and to be read between two keys. */
const RUN_BYTES = 512 * 2 ** 10;
/** A longer run holds a giant record, which is better read as a node. */
const MAX_RUN_BYTES = 32 * 2 ** 20;

/** Where records lie in their file, by position. The length is 0 where that is not known. */
interface Places {
  readonly starts: Float64Array;
  readonly lengths: Uint32Array;
}

/** Some of a list's children. */
export interface Records {
  readonly list: { readonly children?: Children | undefined };
  /** Their positions: ascending, unless there are `places`. */
  readonly members: Positions;
  readonly places?: Places;
  /** For progress, when these are part of a longer job: the records before them, and in all. */
  readonly part?: { readonly first: number; readonly total: number };
  /** Waits for more members. False if none are sure to come. */
  awaitMore?(): Task<boolean>;
}

/** A few records from all over a list. As nodes they are read sooner than the runs around them. */
export function asNodes(children: Children, positions: Uint32Array): Records {
  const { count, expect } = children;
  const withoutFile = { count, expect, at: (index: number) => children.at(index) };
  return { list: { children: withoutFile }, members: positionsIn(positions) };
}

/** The members from `start` up to `end`. Without a request, they are to be read as nodes. */
export interface PlannedPiece {
  readonly start: number;
  readonly end: number;
  readonly request?: RunRequest;
}

function wantedOf(members: Positions, start: number, end: number): RunRequest['wanted'] {
  const [from, to] = [members.at(start), members.at(end - 1) + 1];
  if (to - from === end - start) return { from, to };
  const listed = new Uint32Array(end - start);
  for (let index = start; index < end; index++) listed[index - start] = members.at(index);
  return listed;
}

function gatheredPiece(
  members: Positions,
  { starts, lengths }: Places,
  start: number,
): PlannedPiece {
  const { count } = members;
  const places: number[] = [];
  let size = 0;
  let end = start;
  for (; end < count && size < RUN_BYTES; end++) {
    const position = members.at(end);
    if (!lengths[position]) break;
    places.push(starts[position]!, lengths[position]);
    // A line break follows each.
    size += lengths[position] + 1;
  }
  if (end === start) return { start, end: start + 1 };
  const run = { first: start, count: end - start, start: 0, end: size };
  return {
    start,
    end,
    request: { run, places: Float64Array.from(places), wanted: { from: start, to: end } },
  };
}

/** The piece that begins with the member at `start`. */
export function planPiece(
  { members, places }: Records,
  file: RecordFile | undefined,
  start: number,
): PlannedPiece {
  if (!file) return { start, end: members.count };
  if (places) return gatheredPiece(members, places, start);
  const run = file.runAt(members.at(start), RUN_BYTES);
  if (!run) return { start, end: start + 1 };
  const end = bisect(
    start + 1,
    members.count,
    (index) => members.at(index) < run.first + run.count,
  );
  if (run.end - run.start > MAX_RUN_BYTES) return { start, end };
  return { start, end, request: { run, wanted: wantedOf(members, start, end) } };
}
