import { expect, test } from 'vitest';
import { ORM_NAMES } from '#sources/values/orm/orm-settings.js';
import { ormOpeners } from '#sources/values/orm/index.js';
import { InputError } from '#core/errors.js';
import { unmarked } from './support/browser.js';

const MARKS = [
  'dataValues',
  '_previousDataValues',
  '@instanceof',
  'dataSource',
  '__meta',
  '__platform',
  'owner',
  'entity',
  '_doc',
  'op',
  '_',
  'query',
  'dialect',
  'toHexString',
  'connectionType',
  'requestTransaction',
  'state',
  Symbol.toStringTag,
];

test('no opener takes a foreign value, fires its traps or runs its getters', () => {
  const effects = [];
  const handler = new Proxy({}, { get: (_, trap) => void effects.push(trap) });
  const proxy = new Proxy(class {}, handler);
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();

  class Query {}
  class Watched {}
  for (const mark of MARKS) {
    const get = () => effects.push(mark);
    for (const holder of [Watched, Watched.prototype]) Object.defineProperty(holder, mark, { get });
  }
  const ownGetters = Object.defineProperties(
    new Query(),
    Object.fromEntries(MARKS.map((mark) => [mark, { get: () => effects.push(mark) }])),
  );
  const holdingProxies = Object.assign(
    new Query(),
    Object.fromEntries(MARKS.map((mark) => [mark, proxy])),
  );
  const values = [
    {},
    [],
    new Map(),
    Object.create(null),
    Query,
    Query.prototype,
    new Query(),
    new Watched(),
    ownGetters,
    holdingProxies,
    proxy,
    revoked.proxy,
    Object.create(proxy),
    Object.create({ constructor: proxy }),
  ];

  // First the test that decides on loading the adapters, and then the adapters themselves.
  for (const settings of [{}, { typeorm: () => undefined }]) {
    const openers = ormOpeners(settings);
    const taken = values.map((value) => openers.some((opener) => opener.when(value)));
    expect(taken).toEqual(values.map(() => false));
  }
  expect(effects).toEqual([]);
});

test('ordinary values do not have the adapters loaded', () => {
  class Pet {
    owner = { name: 'Ann' };
  }
  const values = [
    { dialect: 'x' },
    [],
    new Map(),
    new Error('x'),
    new Pet(),
    new Proxy({}, {}),
    process,
  ];
  expect(unmarked(values)).toHaveLength(values.length);
});

test.each(ORM_NAMES)('a wrong orm.%s is named', (name) => {
  for (const wrong of [{}, 'client', () => 5]) {
    expect(() => ormOpeners({ [name]: wrong })).toThrow(`orm.${name} must be a`);
  }
  const failing = () => JSON.parse('');
  expect(() => ormOpeners({ [name]: failing })).toThrow(InputError);
});

test('a function among the settings is called once, and not while drawing', () => {
  let calls = 0;
  const openers = ormOpeners({ typeorm: () => void calls++ });
  for (const opener of openers) opener.when(new Date());
  expect(calls).toBe(1);
});
