import { describe, expect, test } from 'vitest';
import { amended, faultNode, indexKey, listOf, ROOT_KEY } from '#core/tree/nodes.js';
import { valueNode } from '#sources/values/index.js';
import { Targets } from '#viewer/state/targets.js';
import { Driver, range, view } from '../../support/viewer.js';

const arrayOf = (key, nodes) => amended(valueNode([]), { key, children: listOf(nodes) });
const open = (source, options) => new Driver().addTab(() => source, options);
const shortfallAfter = (driver, keys) => new Targets(driver.press(keys).viewer.tab).shortfall;

describe('targets are incomplete', () => {
  test('if the damage lies inside them, or cut short a result', () => {
    const damaged = arrayOf(indexKey(1), [faultNode(indexKey(0), 'cut')]);
    const root = arrayOf(ROOT_KEY, [valueNode([1], indexKey(0)), damaged]);
    const driver = open({ root, fault: 'cut' }, { depth: 1 });
    expect(
      ['g', 'j', 'j', 'g#&$[0] === 1\r#g', 'j'].map((keys) => shortfallAfter(driver, keys)),
    ).toEqual(['damage', undefined, 'damage', 'damage', undefined]);
  });

  test('if a pipe may add to them, as it may to any filtered or grouped row', () => {
    const piped = () => open({ root: valueNode([{ a: 1 }]), completeness: 'open' }, { depth: 1 });
    expect(['g', 'j', '&a\rG', '#%'].map((keys) => shortfallAfter(piped(), keys))).toEqual([
      'open',
      undefined,
      'open',
      'open',
    ]);
  });
});

test('gathering many targets pauses, and < takes their keys', () => {
  const { tab } = view(range(1200)).press('j|<').viewer;
  const task = new Targets(tab).nodes();
  expect([task.next(), task.next()].map(({ value }) => value.done)).toEqual([500, 1000]);
  expect(task.next().value.at(-1).value()).toBe(1199);
});

test("a tab's title has the root's own text, unless that repeats its type", () => {
  const titleWith = (text, changes) =>
    open({ root: amended(valueNode({}), { type: 'Job', text: () => text, ...changes }) }).viewer.tab
      .title;
  const titles = [
    titleWith('7'),
    titleWith('Job 7'),
    titleWith(''),
    titleWith('7', { pending: true }),
  ];
  expect(titles).toEqual(['Job 7', 'Job', 'Job', 'Job']);
});

test('a table closes when its list is gone, and a filtered list says how much it shows', async () => {
  const state = { list: [{ a: 1 }, { a: 2 }] };
  const driver = view(state).press('#&$.a > 1\r#');
  expect(driver.text).toContain('1 of 2 shown');
  expect(driver.press('u^').text).not.toContain('shown');
  delete state.list;
  expect((await driver.press('r').idle()).viewer.tab.list).toBeUndefined();
});

test.each([true, false])('the bell follows its setting: %s', (bell) => {
  const driver = view(1, { bell });
  driver.viewer.ringBell();
  expect(driver.bells).toBe(Number(bell));
});
