// Values of popular packages: what the closed row of each says, and what it is saved as.
import { EventEmitter } from 'node:events';
import { mock } from 'node:test';
import { Temporal } from '@js-temporal/polyfill';
import { signal } from '@preact/signals-core';
import Ajv from 'ajv';
import { AxiosError, AxiosHeaders } from 'axios';
import Big from 'big.js';
import BigNumber from 'bignumber.js';
import BN from 'bn.js';
import { Decimal128, Int32, ObjectId, UUID } from 'bson';
import { load } from 'cheerio';
import dayjs from 'dayjs';
import dayjsDuration from 'dayjs/plugin/duration.js';
import Decimal from 'decimal.js';
import EventEmitter3 from 'eventemitter3';
import Fraction from 'fraction.js';
import { GraphQLList, GraphQLString } from 'graphql';
import { createDraft, enableMapSet } from 'immer';
import Immutable from 'immutable';
import ipaddr from 'ipaddr.js';
import { fn as jestFn } from 'jest-mock';
import Joi from 'joi';
import { JSDOM } from 'jsdom';
import Long from 'long';
import { LRUCache } from 'lru-cache';
import { DateTime, Duration, Interval } from 'luxon';
import { makeAutoObservable, observable } from 'mobx';
import moment from 'moment';
import { Headers as FetchHeaders, Response as FetchResponse } from 'node-fetch';
import QuickLRU from 'quick-lru';
import semver from 'semver';
import sinon from 'sinon';
import { Cookie } from 'tough-cookie';
import { expect, vi } from 'vitest';
import { computed, reactive, ref } from 'vue';
import { string as yupString } from 'yup';
import { z } from 'zod';

dayjs.extend(dayjsDuration);
enableMapSet();

const NOON = '2024-01-15T12:00:00.000Z';
const ID = '65a51e40c2f1a7b3d4e5f601';
const UUID_TEXT = '3b241101-e2bb-4255-8caf-4136c566a962';
const HTML = '<ul id="menu"><li class="a">Tea &amp; milk</li><li>Cake</li></ul>';

const having = (fields) => expect.objectContaining(fields);
const { document } = new JSDOM(HTML).window;

/** The value, after `change` has been at it. */
function changed(value, change) {
  change(value);
  return value;
}

function thrownBy(work) {
  try {
    return work();
  } catch (error) {
    return error;
  }
}

class Cart {
  items = ['tea'];
  constructor() {
    makeAutoObservable(this);
  }
  get count() {
    return this.items.length;
  }
}

const callTwice = (mock) => [mock(1, 'a'), mock({ id: 2 })];
const fill = (cache) => [cache.set('old', 1), cache.set('new', 2)];
const listen = (emitter) => emitter.on('data', fill).on('data', callTwice).on('end', fill);

const NUMBERS = [
  ['decimal.js', new Decimal('19.99'), 'Decimal 19.99', '19.99'],
  ['decimal.js', new Decimal('-1.5e+400'), 'Decimal -1.5e+400', '-1.5e+400'],
  ['decimal.js', new Decimal(NaN), 'Decimal NaN', 'NaN'],
  ['big.js', new Big('0.1').plus('0.2'), 'Big 0.3', '0.3'],
  [
    'bignumber.js',
    new BigNumber('9007199254740993.5'),
    'BigNumber 9007199254740993.5',
    '9007199254740993.5',
  ],
  ['bn.js', new BN('-18446744073709551616'), 'BN -18446744073709551616', '-18446744073709551616'],
  ['long', Long.fromString('9007199254740993'), 'Long 9007199254740993', '9007199254740993'],
  ['bson', new Decimal128('19.990'), 'Decimal128 19.990', '19.990'],
  ['bson', new Int32(7), 'Int32 7', 7],
  ['bson', new ObjectId(ID), `ObjectId ${ID}`, ID],
  ['bson', new UUID(UUID_TEXT), `UUID ${UUID_TEXT}`, UUID_TEXT],
];

const DATES = [
  [
    'luxon',
    DateTime.fromISO(NOON, { zone: 'Europe/Paris' }),
    'DateTime 2024-01-15T13:00:00.000+01:00[Europe/Paris]',
    '2024-01-15T13:00:00.000+01:00',
  ],
  ['luxon', DateTime.fromISO('soon'), 'DateTime invalid: unparsable', null],
  ['luxon', Duration.fromObject({ hours: 1, minutes: 30 }), 'Duration PT1H30M', 'PT1H30M'],
  [
    'luxon',
    Interval.after(DateTime.utc(2024), { days: 1 }),
    'Interval 2024-01-01T00:00:00.000Z/2024-01-02T00:00:00.000Z',
    '2024-01-01T00:00:00.000Z/2024-01-02T00:00:00.000Z',
  ],
  ['moment', moment(NOON).utcOffset(330), 'Moment 2024-01-15T17:30:00.000+05:30', NOON],
  ['moment', moment.invalid(), 'Moment invalid', null],
  ['moment', moment.duration(90, 'minutes'), 'Duration PT1H30M', 'PT1H30M'],
  ['dayjs', dayjs(NOON), /^Dayjs 2024-01-1[56]T\d\d:\d\d:00\.000[+-]\d\d:\d\d$/, NOON],
  ['dayjs', dayjs.duration(2, 'days'), 'Duration P2D', 'P2D'],
  [
    '@js-temporal/polyfill',
    Temporal.PlainDate.from('2024-01-15'),
    'Temporal.PlainDate 2024-01-15',
    '2024-01-15',
  ],
  [
    '@js-temporal/polyfill',
    Temporal.Instant.from(NOON).toZonedDateTimeISO('Asia/Tokyo'),
    'Temporal.ZonedDateTime 2024-01-15T21:00:00+09:00[Asia/Tokyo]',
    '2024-01-15T21:00:00+09:00[Asia/Tokyo]',
  ],
];

// scry has no opener for these. They describe themselves, and are saved as their fields.
const SELF_DESCRIBING = [
  ['semver', semver.parse('1.2.3-beta.1'), 'SemVer 1.2.3-beta.1', having({ major: 1, patch: 3 })],
  ['ipaddr.js', ipaddr.parse('10.0.0.1'), 'IPv4 10.0.0.1', { octets: [10, 0, 0, 1] }],
  ['fraction.js', new Fraction(1, 4), '0.25', { s: 1, n: 1, d: 4 }],
  [
    'tough-cookie',
    Cookie.parse('id=7; Path=/'),
    /Cookie (id=7; Path=\/$|→ {key: "id", value: "7")/,
    having({ key: 'id', value: '7' }),
  ],
  [
    'graphql',
    new GraphQLList(GraphQLString),
    'GraphQLList [String]',
    { ofType: having({ name: 'String' }) },
  ],
];

const STATE = [
  [
    'immer',
    changed(createDraft({ n: 1, tags: ['a'] }), (draft) => draft.tags.push('b')),
    '‹draft› (2) {n: 1, tags: […]}',
    { n: 1, tags: ['a', 'b'] },
  ],
  ['immer', createDraft([1, 2]), '‹draft› (2) [1, 2]', [1, 2]],
  [
    'immer',
    changed(createDraft(new Map([['a', 1]])), (draft) => draft.set('b', 2)),
    '‹draft› Map(2) {"a" => 1, "b" => 2}',
    { a: 1, b: 2 },
  ],
  [
    'immer',
    changed(createDraft(new Set([1])), (draft) => draft.add(2)),
    '‹draft› Set(2) {1, 2}',
    [1, 2],
  ],
  [
    'vue',
    reactive({ count: ref(2), list: [1] }),
    '‹proxy› (2) {count: Ref → 2, list: […]}',
    { count: 2, list: [1] },
  ],
  ['vue', ref({ name: 'ada' }), 'Ref → {name: "ada"}', { name: 'ada' }],
  [
    'vue',
    changed(
      computed(() => 6 * 7),
      (total) => total.value,
    ),
    'Ref → 42',
    42,
  ],
  ['vue', reactive({ price: new Decimal('2.5') }).price, 'Decimal 2.5', '2.5'],
  [
    'mobx',
    observable({ a: { b: { c: { d: { e: 5 } } } }, n: 1 }),
    '‹observable› (2) {a: {…}, n: 1}',
    { a: { b: { c: { d: { e: 5 } } } }, n: 1 },
  ],
  ['mobx', new Cart(), '‹observable› Cart(2) {items: ObservableArray(1)}', { items: ['tea'] }],
  ['mobx', observable.map({ a: 1 }), 'ObservableMap(1) {"a" => 1}', { a: 1 }],
  ['mobx', observable.box('on'), 'ObservableValue → "on"', 'on'],
  ['@preact/signals-core', signal(3), 'Signal → 3', 3],
  ['immutable', Immutable.List([1, 2]), 'Immutable.List(2) [1, 2]', [1, 2]],
];

const ERRORS = [
  [
    'zod',
    z.object({ age: z.number().min(18, 'too young') }).safeParse({ age: 3 }).error,
    'ZodError: age: too young',
    having({ name: 'ZodError', issues: [having({ path: ['age'] })] }),
  ],
  [
    'yup',
    thrownBy(() => yupString().email().validateSync('x')),
    'ValidationError: this must be a valid email',
    having({ value: 'x', type: 'email' }),
  ],
  [
    'joi',
    Joi.number().validate('x').error,
    'ValidationError: "value" must be a number',
    having({ details: [having({ type: 'number.base' })] }),
  ],
  [
    'ajv',
    new Ajv.ValidationError([{ keyword: 'type' }]),
    'ValidationError: validation failed',
    having({ errors: [{ keyword: 'type' }] }),
  ],
  [
    'axios',
    new AxiosError('timeout', 'ETIMEDOUT', { method: 'get', url: '/users' }),
    'AxiosError: timeout (GET /users)',
    having({ name: 'AxiosError', code: 'ETIMEDOUT' }),
  ],
];

const OTHERS = [
  [
    'axios',
    new AxiosHeaders({ Accept: 'text/html' }),
    'AxiosHeaders(1) {Accept: "text/html"}',
    { Accept: 'text/html' },
  ],
  ['node-fetch', new FetchHeaders({ ETag: 'x' }), 'Headers(1) {etag: "x"}', { etag: 'x' }],
  [
    'node-fetch',
    new FetchResponse('', { status: 404, statusText: 'Gone' }),
    'Response 404 Gone',
    having({ status: 404 }),
  ],
  [
    'lru-cache',
    changed(new LRUCache({ max: 5, ttl: 1e9 }), fill),
    'LRUCache(2) {"new" => 2, "old" => 1}',
    { new: 2, old: 1 },
  ],
  [
    'quick-lru',
    changed(new QuickLRU({ maxSize: 2 }), fill),
    'QuickLRU(2) {"new" => 2, "old" => 1}',
    { new: 2, old: 1 },
  ],
  ['eventemitter3', listen(new EventEmitter3()), 'EventEmitter(1) {on data ×2, end}', {}],
  ['node:events', listen(new EventEmitter()), 'EventEmitter(1) {on data ×2, end}', {}],
  [
    'node:events',
    changed(new EventTarget(), (target) => target.addEventListener('ping', fill)),
    'EventTarget(1) {on ping}',
    {},
  ],
  [
    'node:test',
    changed(
      mock.fn(function save() {}),
      callTwice,
    ),
    'mock ƒ save, 2 calls: (1, "a") ({…})',
    null,
  ],
  ['jest-mock', changed(jestFn(), callTwice), 'mock ƒ, 2 calls: (1, "a") ({…})', null],
  ['vitest', changed(vi.fn(), callTwice), 'mock ƒ, 2 calls: (1, "a") ({…})', null],
  [
    'sinon',
    changed(
      sinon.spy(function save() {}),
      callTwice,
    ),
    'mock ƒ save, 2 calls: (1, "a") ({…})',
    null,
  ],
  [
    'cheerio',
    load(HTML)('li'),
    'Cheerio(2) [Element <li class="a"> "Tea & milk", Element <li> "Cake"]',
    [
      { name: 'li', attribs: { class: 'a' }, children: ['Tea & milk'] },
      { name: 'li', attribs: {}, children: ['Cake'] },
    ],
  ],
];

/** jsdom makes the wrappers of lists when they are first asked for, which no program can tell. */
export const DOM_EXHIBITS = [
  [
    'jsdom',
    document.querySelector('li'),
    'HTMLLIElement <li class="a"> "Tea & milk"',
    { tagName: 'LI', attributes: { class: 'a' }, childNodes: ['Tea & milk'] },
  ],
  [
    'jsdom',
    document.querySelectorAll('ul'),
    'NodeList(1) [HTMLUListElement <ul id="menu"> <li> <li>]',
    [having({ tagName: 'UL' })],
  ],
  ['jsdom', document.querySelector('li').classList, 'DOMTokenList(1) ["a"]', ['a']],
];

/** Each is `[package, value, row, saved]`. */
export const EXHIBITS = [...NUMBERS, ...DATES, ...SELF_DESCRIBING, ...STATE, ...ERRORS, ...OTHERS];
