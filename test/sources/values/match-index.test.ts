// Which objects a search reads without nodes, and that it pauses.
import { expect, onTestFinished, test, vi } from 'vitest';
import { Pattern } from '#core/search/pattern.js';
import { ClassCatalogue } from '#sources/values/search/class-facts.js';
import { MatchIndex } from '#sources/values/search/match-index.js';
import { range } from '../../support/viewer.js';
import { Account, USERS } from './classes.js';
import { nodeOf, raw } from './nodes.js';

const { reader } = nodeOf({});
const described = raw('new (class { a = 1; toString() { return "a"; } })()');

test.each([
  ['a plain object', {}, true],
  ['an instance', new Account('a', 1), true],
  ['an instance that describes itself', described, true],
  ['an instance with private fields only', new USERS.toJSON(1, 'a'), true],
  [
    'an instance with a field named constructor',
    Object.assign(new Account(), { constructor: 1 }),
    true,
  ],
  ['an instance whose state has no row', new USERS['a toJSON whose state has no row'](), false],
  [
    'an instance with a describer of its own',
    Object.assign(new Account(), { toString() {} }),
    false,
  ],
  ["a subclass's prototype", class extends Account {}.prototype, false],
  ['a date', new Date(), false],
])('%s is ordinary: %#', (_name, object, isOrdinary) => {
  const facts = new ClassCatalogue(reader).factsOf(object, Object.keys(object));
  expect(facts !== undefined).toBe(isOrdinary);
});

test('the index pauses in stored data, and after each batch of getters', () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 5));
  onTestFinished(() => clock.mockRestore());
  const index = new MatchIndex(reader, new Pattern('zebra'));
  index.addRoot(range(100).map((id) => new Account('ann', id)));
  const labels = new Set([...index.update('full')].map(({ label }) => label));
  expect([...labels]).toEqual(['Searching', 'Searching getters']);
});
