import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IS_FULL_RUN, LONG_TEST_MS, slowRuns } from '../../support/seed.js';
import { ESC, view } from '../../support/viewer.js';

/** Ways to wrap a value so that touching it is counted. */
function trapMakers(fired) {
  const count = (name, result) => () => (fired.push(name), result);
  const traps = Object.getOwnPropertyNames(Reflect).map((trap) => [
    trap,
    (...args) => (
      fired.push(`${trap} ${typeof args[1] === 'string' ? args[1] : ''}`),
      Reflect[trap](...args)
    ),
  ]);
  const proxy = (target) => new Proxy(target, Object.fromEntries(traps));
  const getter = (object, name, result) =>
    Object.defineProperty(object, name, {
      get: count(`get ${String(name)}`, result),
      enumerable: true,
    });
  class Private {
    #held;
    constructor(held) {
      this.#held = held;
    }
    get counted() {
      return count('class getter', this.#held)();
    }
  }
  return [
    (a, b) => ({ a, b }),
    (a, b) => [a, b],
    (a, b) => new Map([[a, b]]),
    (a, b) => new Set([a, b]),
    (a) => proxy({ a }),
    (a) => proxy([a]),
    (a) => proxy(Object(a)),
    (a) => proxy(proxy(new Map([[1, a]]))),
    (a) => proxy(Object.assign(() => {}, { a })),
    (a) => Object.create(proxy({ a }), { own: { value: a, enumerable: true } }),
    (a) => Object.setPrototypeOf(new Error('e', { cause: a }), proxy(Error.prototype)),
    (a) => new Proxy({ a }, proxy({})),
    (a) => getter({}, 'getter', a),
    (a) => getter([a], 1, a),
    (a) => getter({ a }, Symbol.toStringTag, 'Tag'),
    (a) => getter(getter({ a }, 'splice', a), 'length', 1),
    (a) => getter({ a }, 'constructor', Object),
    (a) => getter(getter(new Error('e', { cause: a }), 'message', 'm'), 'name', 'n'),
    (a) =>
      getter(
        Object.assign(() => {}, { a }),
        'name',
        'n',
      ),
    (a) => getter(Object.assign(/x/, { a }), 'flags', ''),
    (a) => ({
      a,
      toJSON: count('toJSON', 1),
      toString: count('toString', ''),
      valueOf: count('valueOf', 1),
    }),
    (a) => Object.assign(new Date(0), { a, toISOString: count('toISOString', '') }),
    (a) => ({
      a,
      [inspect.custom]: count('inspect', ''),
      [Symbol.toPrimitive]: count('toPrimitive', ''),
    }),
    (a) => ({ a, [Symbol.iterator]: count('iterator', [].values()) }),
    (a) =>
      Object.assign(new Map([[1, a]]), {
        keys: count('keys'),
        [Symbol.iterator]: count('iterator'),
      }),
    (a) =>
      (function* () {
        yield count('generator', a)();
      })(),
    (a) => Object.assign(new Readable({ read: count('stream') }), { a }),
    (a) => new Private(a),
    (a) => {
      const promise = Promise.reject(a);
      promise.catch(() => {});
      return Object.assign(promise, { then: count('then') });
    },
    (a, b) => new WeakMap([[Object(a), b]]),
    (a) => new WeakRef(Object(a)),
  ];
}

// Every key that looks. →, @, (, ., o and c run the program's code, because they are asked to.
const KEYS = [
  ...'jjjkJGg][eeELHhzsd-|*tQ\t<>>>> \\rnNFD',
  ESC,
  '/a\r',
  '/[a-z]+\r',
  '&a\r',
  'yy',
  'yp',
  'yq',
  ':.a.a\r',
  `c.a.\t${ESC}`,
];
const lenses = (all) => all.filter(({ name }) => name !== 'Inspect');

function graph(recipe, fired) {
  const makers = trapMakers(fired);
  const made = ['text', 1];
  for (const [maker, a, b] of recipe) {
    made.push(
      makers[maker % makers.length](made.at(-1 - (a % made.length)), made[b % made.length]),
    );
  }
  return made.slice(2);
}

test(
  'no key that only looks fires a trap',
  () => {
    const recipe = fc.array(fc.tuple(fc.nat(999), fc.nat(2), fc.nat(20)), {
      minLength: 1,
      maxLength: 6,
    });
    const keys = fc.array(fc.constantFrom(...KEYS), { minLength: 15, maxLength: 40 });
    fc.assert(
      fc.property(recipe, keys, (steps, presses) => {
        const fired = [];
        const driver = view(graph(steps, fired), { lenses });
        // Getters that make new objects can give a search millions of rows.
        driver.mostTurns = 100;
        fired.length = 0;
        for (const key of ['r', ...presses]) driver.press(...key.split(/(?=\x1b)/));
        expect(fired).toEqual([]);
      }),
      { numRuns: slowRuns(100) },
    );
  },
  LONG_TEST_MS,
);

/** Each trap is tried inside and around several others. A full run tries every pair. */
const PAIR_SPACING = IS_FULL_RUN ? 1 : 8;

test(
  'nor does any lens on a pair of traps',
  () => {
    const fired = [];
    const makers = trapMakers(fired);
    for (const [outer, makeOuter] of makers.entries()) {
      for (let inner = outer % PAIR_SPACING; inner < makers.length; inner += PAIR_SPACING) {
        const value = makeOuter(makers[inner]('x', 1), 1);
        fired.length = 0;
        view(value, { lenses }).press('/q\r >>>>>>');
        expect(fired, `outer ${outer}, inner ${inner}`).toEqual([]);
      }
    }
  },
  LONG_TEST_MS,
);

test('the traps do count when the program is run', () => {
  const fired = [];
  view(graph([[12, 0, 0]], fired)).press('Gl');
  expect(fired).toEqual(['get getter']);
});
