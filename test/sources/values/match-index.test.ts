// Which objects a search reads without nodes, and that it pauses.
import { Session } from 'node:inspector';
import { expect, onTestFinished, test, vi } from 'vitest';
import { finish } from '#core/task.js';
import { Pattern } from '#core/search/pattern.js';
import { ClassCatalogue } from '#sources/values/search/class-facts.js';
import { DeferredCalls } from '#sources/values/search/deferred-reads.js';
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

test.each([
  ['() => {}', true],
  ['class { #a; }', true],
  ['class { static #a = 1; }', false],
  ['Object.assign(() => {}, { a: 1 })', false],
  ['Object.defineProperty(() => {}, "mark", { value: 1 })', false],
  ['Object.setPrototypeOf(() => {}, { get a() { return 1; } })', false],
  ['{}', false],
])('%s is a function without rows: %s', (source, isBare) => {
  const value = raw(source);
  expect(new ClassCatalogue(reader).isBareFunction(value, Object.keys(value))).toBe(isBare);
});

test('a function is found by its name, and by what an opener shows for it', () => {
  const isFound = (fn, openers) => {
    const index = new MatchIndex(nodeOf({}, { openers }).reader, new Pattern('zebra'));
    const root = index.addRoot({ fn });
    finish(index.update('full'));
    return root.leadsToMatch;
  };
  const opener = { when: (value) => typeof value === 'function', preview: () => 'zebra' };
  const [zebra, horse] = raw('[function zebra() {}, function horse() {}]');
  expect([isFound(zebra, []), isFound(horse, []), isFound(horse, [opener])]).toEqual([
    true,
    false,
    true,
  ]);
});

/** Gives a clock that only proofs advance. `answer` may return false to let a proof time out. */
function clockOfProofs(msPerProof, answer = (_timeout) => true) {
  const clock = { now: 0 };
  const { post } = Session.prototype;
  const spies = [
    vi.spyOn(performance, 'now').mockImplementation(() => clock.now),
    vi.spyOn(Session.prototype, 'post').mockImplementation(function (method, options, reply) {
      if (!options?.throwOnSideEffect) return post.call(this, method, options, reply);
      const isAnswered = answer(options.timeout);
      clock.now += isAnswered ? msPerProof : options.timeout;
      // The real clock must have no say.
      if (isAnswered) post.call(this, method, { ...options, timeout: 60_000 }, reply);
    }),
  ];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  return clock;
}

test('a call that needs more time waits for the others, and is then given it', () => {
  let timeouts = 1;
  clockOfProofs(1, () => timeouts-- <= 0);
  const calls = new DeferredCalls();
  const results = [];
  for (const name of ['slow', 'quick', 'quicker']) {
    const call = { fn: raw(`() => "${name}"`), receiver: {}, parameters: [], subject: name };
    calls.add(name, call, (_subject, outcome) => results.push(outcome?.value));
  }
  while (calls.waitingCount > 0) finish(calls.runBatch());
  expect(results).toEqual(['quick', 'quicker', 'slow']);
});

test.each([
  [20, 20, 400],
  [700, 20, 400],
  [7000, 20, 200],
])('of %i getters that take %i ms each, a bounded search proves %i ms', (count, each, spent) => {
  const clock = clockOfProofs(each);
  const index = new MatchIndex(reader, new Pattern('zebra'));
  const getters = range(count).map((n) => `get g${n}() { return 1; }`);
  index.addRoot(raw(`({ ${getters.join()} })`));
  finish(index.update('bounded'));
  expect([clock.now, index.hasProofsLeft]).toEqual([spent, count > 20]);
});
