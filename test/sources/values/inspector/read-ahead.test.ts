import { expect, onTestFinished, test, vi } from 'vitest';
import { ReadAhead } from '#sources/values/inspector/read-ahead.js';
import { range, view } from '../../../support/viewer.js';
import { raw } from '../nodes.js';

class Item {
  constructor(public id) {}
}

/** Reads the `id` of the object in each item, and gives the results and the batches' sizes. */
function readAll(items, { objectOf = (item) => item, refuses = (_object) => false } = {}) {
  const ahead = new ReadAhead();
  const sizes = [];
  const read = {
    one: ({ id }) => (sizes.push(1), id),
    many: (objects) => (
      sizes.push(objects.length),
      objects.some(refuses) ? [] : objects.map(({ id }) => id)
    ),
  };
  const ids = items.map((item, index) => {
    ahead.expect((steps) => items[index + steps]);
    return ahead.read(read, objectOf(item), read);
  });
  return { ids, sizes, readAgain: (object) => ahead.read(read, object, read) };
}

function stopClock() {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  return clock;
}

const items = () => range(2400).map((id) => new Item(id));

test('batches grow up to a limit, for items and for the instances inside them', () => {
  stopClock();
  const sizes = [4, 16, 64, 256, 1000, 1000, 60];
  expect(readAll(items())).toMatchObject({ ids: range(2400), sizes });
  const nested = items().map((item) => ({ other: new Date(), inner: new Map([[1, [item]]]) }));
  expect(readAll(nested, { objectOf: ({ inner }) => inner.get(1)[0] })).toMatchObject({
    ids: range(2400),
    sizes,
  });
});

test('batches stay small where each read is slow', () => {
  const clock = stopClock();
  let now = 0;
  const refuses = () => void clock.mockReturnValue((now += 0.125));
  expect(Math.max(...readAll(items(), { refuses }).sizes)).toBe(32);
});

test('batches that fail are tried ever more rarely', () => {
  const { ids, sizes } = readAll(items(), { refuses: () => true });
  expect(ids).toEqual(range(2400));
  expect(sizes.filter((size) => size > 1).length).toBeLessThan(50);
});

test('batches start again after an object that was refused', () => {
  stopClock();
  const { ids, sizes } = readAll(items(), { refuses: ({ id }) => id === 2 });
  expect(ids).toEqual(range(2400));
  expect(sizes).toEqual([4, 1, 1, 4, 1, 1, 1, 1, 4, 16, 64, 256, 1000, 1000, 54]);
});

test('a result is not kept for long', () => {
  const clock = stopClock();
  const list = items();
  const { readAgain } = readAll(list);
  list[2399].id = 'new';
  expect(readAgain(list[2399])).toBe(2399);
  clock.mockReturnValue(200);
  expect(readAgain(list[2399])).toBe('new');
});

test('r shows a change at once', () => {
  const Counter = raw('class { #n = 0; add() { this.#n++; } }');
  const list = range(100).map(() => new Counter());
  const driver = view(list);
  list[2].add();
  expect(driver.press('r').rows[3]).toContain('#n: 1');
});
