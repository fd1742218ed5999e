// How records are divided into pieces.
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { inOrder } from '#query/output/in-order.js';
import { planPiece } from '#query/scan/pieces.js';
import { times } from '../support.js';
import { allOf, listInRuns, positions } from './support.js';

const MEGABYTE = 2 ** 20;
const fileWith = (run) => ({ runAt: () => run });

describe('records in the order of their file', () => {
  const run = { first: 10, count: 5, start: 100, end: 200 };
  const plan = (members, file, start) => planPiece({ members: positions(members) }, file, start);

  test.each([
    [[1, 11, 12, 13, 15], 4, { from: 11, to: 14 }],
    [[1, 14], 2, { from: 14, to: 15 }],
    [[1, 10, 12, 14, 15], 4, Uint32Array.of(10, 12, 14)],
  ])('%j are read up to the end of the run', (members, end, wanted) => {
    expect(plan(members, fileWith(run), 1)).toEqual({ start: 1, end, request: { run, wanted } });
  });

  test('are read as nodes without a file, or without a run', () => {
    expect(plan([1, 2, 3], undefined, 1)).toEqual({ start: 1, end: 3 });
    expect(plan([1, 2, 3], fileWith(undefined), 1)).toEqual({ start: 1, end: 2 });
  });

  test('are read as nodes if their run is giant, wherever it lies', () => {
    const start = 100 * MEGABYTE;
    const isScanned = (bytes) =>
      'request' in plan([10], fileWith({ ...run, start, end: start + bytes }), 0);
    expect([32 * MEGABYTE, 32 * MEGABYTE + 1].map(isScanned)).toEqual([true, false]);
  });
});

describe('sorted records', () => {
  const plan = (lengths, start) => {
    const places = { starts: [0, 10, 20, 30], lengths };
    return planPiece({ members: positions([3, 2, 0, 1]), places }, fileWith(undefined), start);
  };

  test('are gathered up to one whose place is not known, which is read as a node', () => {
    expect(plan([4, 0, 6, 7], 1)).toEqual({
      start: 1,
      end: 3,
      request: {
        run: { first: 1, count: 2, start: 0, end: 12 },
        places: Float64Array.of(20, 6, 0, 4),
        wanted: { from: 1, to: 3 },
      },
    });
    expect(plan([4, 0, 6, 7], 3)).toEqual({ start: 3, end: 4 });
  });

  test('are gathered until the piece is full', () => {
    expect(plan([1, 1, MEGABYTE, 1], 0).end).toBe(2);
  });

  test.each([
    [1000, [0, 5, 10], [4, 4, 4]],
    [999, [0, 0, 0], [0, 0, 0]],
  ])('have their places looked up only if they are many: %i', (count, starts, lengths) => {
    const list = listInRuns(
      times(count, (at) => 1000 + at),
      400,
    );
    const order = positions(times(count, (at) => count - 1 - at));
    const { members, places } = finish(inOrder({ ...allOf(list), order }));
    expect(members).toBe(order);
    expect([places.starts, places.lengths].map((all) => [...all.slice(0, 3)])).toEqual([
      starts,
      lengths,
    ]);
  });
});
