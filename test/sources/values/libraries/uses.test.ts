// What the keys do with libraries' values.
import { createRequire } from 'node:module';
import { load } from 'cheerio';
import Decimal from 'decimal.js';
import { createDraft, finishDraft } from 'immer';
import Immutable from 'immutable';
import { JSDOM } from 'jsdom';
import { LRUCache } from 'lru-cache';
import { DateTime } from 'luxon';
import { autorun, getDependencyTree, observable } from 'mobx';
import { describe, expect, test, vi } from 'vitest';
import { computed, isReactive, reactive, ref, watchSyncEffect } from 'vue';
import { finish } from '#core/task.js';
import { diffNodes } from '#core/tree/diff.js';
import { valueNode } from '#sources/values/index.js';
import { writeCsv } from '#core/write/csv.js';
import { writeYaml } from '#core/write/yaml.js';
import { keysOf, rowOf, savedAs, valueAtCopiedPath, wide } from '../support.js';

const require = createRequire(import.meta.url);
const written = (writer, value) => [...writer(valueNode(value))].join('');

describe('a value object', () => {
  const order = (price) => ({ price: new Decimal(price), at: DateTime.utc(2024) });

  test('is found, copied and picked', () => {
    const value = [order('5'), order('19.99')];
    const driver = wide(value).press('/19.99\ryy');
    expect([driver.path, driver.copied]).toEqual(['$[1].price', ['19.99']]);
    expect(driver.pick()).toBe(value[1].price);
  });

  test('is one cell of CSV, YAML and the Table lens', () => {
    const orders = [order('19.99'), order('5')];
    expect(written(writeCsv, orders.slice(0, 1))).toBe(
      'price,at\n19.99,2024-01-01T00:00:00.000Z\n',
    );
    expect(written(writeYaml, orders[0].price)).toBe('"19.99"\n');
    const lenses = (all) => all.filter(({ name }) => name === 'Table');
    expect(wide(orders, { lenses }).press(' ').text).toMatch(/19\.99 +"?2024-01-01/);
  });

  test('differs by its value alone', () => {
    const diff = (a, b) => finish(diffNodes(valueNode(order(a)), valueNode(order(b))));
    expect(diff('1.50', '1.5').text()).toBe('no differences');
    expect(diff('19.99', '20').children.at(0).label).toBe('"19.99" → "20"');
  });

  test('has its internals and getters under @', () => {
    expect(keysOf(new Decimal(1))).toEqual([]);
    expect(wide(new Decimal('19.99')).press('@').text).toContain('d: (2) [19, 9900000]');
    expect(wide(DateTime.utc(2024)).press('@').text).toContain('year: 2024');
  });

  test("is read without a subclass's methods, whatever its class is called", () => {
    class t extends DateTime {}
    t.prototype.toISO = vi.fn();
    const value = Object.setPrototypeOf(DateTime.utc(2024), t.prototype);
    expect(rowOf(value)).toBe('DateTime 2024-01-01T00:00:00.000Z');
    expect(t.prototype.toISO).not.toHaveBeenCalled();
  });

  test('is not taken for one by its name, or by a mark alone', () => {
    const { Decimal, Moment } = {
      Decimal: class {
        s = 1;
        e = 2;
        d = 3;
      },
      Moment: class {
        _isAMomentObject = true;
      },
    };
    expect(rowOf(new Decimal())).toBe('Decimal(3) {s: 1, e: 2, d: 3}');
    expect(rowOf(new Moment())).toBe('Moment(1) {_isAMomentObject: true}');
  });
});

describe('Enter gives what the program would get', () => {
  test('in a Vue store', () => {
    const store = reactive({ user: { tags: [{}] }, count: ref(2), byId: new Map([[1, {}]]) });
    const pickAt = (at) => wide(store, { at }).pick();
    expect(pickAt('.user.tags[0]')).toBe(store.user.tags[0]);
    expect(isReactive(pickAt('.byId.get(1)'))).toBe(true);
    expect(pickAt('.count')).toBe(2);
    expect(wide(store, { at: '.user' }).press('r-').pick()[0]).toBe(store.user);
  });

  test('in a draft, so that writing to it leaves the original alone', () => {
    const original = { user: { name: 'ada' } };
    const draft = createDraft(original);
    wide(draft, { at: '.user' }).pick().name = 'grace';
    expect([original.user.name, finishDraft(draft).user.name]).toEqual(['ada', 'grace']);
  });
});

test("a proxy's target and handler start closed", () => {
  expect(
    wide(reactive({ a: { b: 1 } }), { depth: undefined }).rows.map((row) => row.slice(0, 16)),
  ).toEqual([
    '▾ Object(1) ‹pro',
    '  ▾ a: Object(1)',
    '      b: 1',
    '  ▸ [[Target]]: ',
    '  ▸ [[Handler]]:',
  ]);
});

test('looking from inside a reaction subscribes it to nothing', () => {
  const store = observable({ n: 1, list: [1], map: new Map([['a', 1]]) });
  let saved;
  const stop = autorun(() => (saved = savedAs(store)));
  expect(saved).toEqual({ n: 1, list: [1], map: { a: 1 } });
  expect(getDependencyTree(stop).dependencies).toBeUndefined();

  const count = ref(1);
  const look = vi.fn(() => savedAs({ count, double: computed(() => count.value * 2) }));
  watchSyncEffect(look);
  count.value++;
  expect(look).toHaveBeenCalledOnce();
});

test('a computed ref shows no value that is out of date', () => {
  const store = reactive({ n: 1 });
  const next = computed(() => store.n + 1);
  const double = computed(() => next.value * 2);
  expect(rowOf(double)).toBe('Ref not up to date');
  expect([double.value, rowOf(double)]).toEqual([4, 'Ref → 4']);
  store.n++;
  expect(rowOf(double)).toBe('Ref not up to date');
});

test('production builds, which rename their fields, read the same', async () => {
  const immer = await import('./node_modules/immer/dist/immer.production.mjs');
  immer.enableMapSet();
  const draft = immer.createDraft({ list: [1], map: new Map(), set: new Set([1]) });
  draft.list.push(2);
  draft.map.set('a', 1);
  draft.set.add(2);
  expect(savedAs(draft)).toEqual({ list: [1, 2], map: { a: 1 }, set: [1, 2] });

  const mobx = require('./node_modules/mobx/dist/mobx.cjs.production.min.js');
  mobx.configure({ isolateGlobalState: true });
  const store = mobx.observable({ list: [1], map: new Map([['a', 1]]), set: new Set([2]) });
  expect(savedAs(store)).toEqual({ list: [1], map: { a: 1 }, set: [2] });
});

test('a DOM element has a few rows, and its other properties under @', () => {
  const html = '<form id="f"><input name="q" value="old"></form>';
  const form = new JSDOM(html).window.document.querySelector('form');
  form.firstChild.value = 'typed';
  expect(keysOf(form)).toEqual(['tagName', 'attributes', 'childNodes', 'outerHTML']);
  expect(wide(form, { at: '.outerHTML' }).pick()).toBe(html);
  expect(wide(form.firstChild).text).toContain('value: "typed"');
  const rows = wide(form, { rows: 400 }).press('@').rows;
  expect(rows.filter((row) => row.includes('may have effects'))).toEqual([
    expect.stringMatching(/\[\[Getters]]: \d{2,3} not run/),
  ]);
});

test("a cheerio element's HTML is what cheerio writes", () => {
  const $ = load('<p title="a&quot;b">1 &lt; 2<br><!--c--><script>a<b</script></p>');
  expect(wide($('p')[0]).press('G').pick()).toBe($.html($('p')));
});

test('an LRU cache keeps its order, and leaves out what has expired', async () => {
  const cache = new LRUCache({ max: 3, ttlResolution: 0 }).set('a', 1).set('b', 2);
  cache.set('brief', 3, { ttl: 1 });
  await vi.waitUntil(() => cache.getRemainingTTL('brief') < -2);
  expect(savedAs(cache)).toEqual({ b: 2, a: 1 });
  expect([...cache.keys(), cache.size]).toEqual(['b', 'a', 3]);
});

test.each([
  ['an Immutable list', () => Immutable.fromJS({ list: ['x', 'needle'] })],
  ['an attribute', () => new JSDOM('<a href="needle">').window.document.links[0].attributes],
  ['a call of a mock', () => ((mock) => (mock({ a: 'needle' }), mock))(vi.fn())],
])('the path that yp copies in %s evaluates to the value', (_, make) => {
  const value = make();
  expect(valueAtCopiedPath(wide(value).press('/^needle$\r'), value)).toBe('needle');
});

test('DOM nodes of each type have their own rows and preview', () => {
  const html = '<!--c--><input type="checkbox" checked><p>a<!--b--></p>';
  const { document } = new JSDOM(html, { url: 'https://example.com/' }).window;
  const fragment = document.createDocumentFragment();
  fragment.append('a', document.createComment('b'), document.createElement('i'));
  expect(rowOf(document)).toBe('Document https://example.com/');
  expect(rowOf(fragment)).toBe('DocumentFragment "a" <i>');
  expect(savedAs(document.querySelector('p').childNodes)).toEqual(['a', '<!--b-->']);
  expect(savedAs(document.querySelector('input'))).toMatchObject({ checked: true });
});

test("cheerio's comments, doctypes and styles are written as HTML", () => {
  const html = '<!DOCTYPE html><html><head><style>a>b</style></head><body><!--c--></body></html>';
  const $ = load(html);
  expect(wide($.root()[0]).press('G').pick()).toBe(html);
  expect([rowOf($('body')[0]), savedAs($('body')[0]).children]).toEqual([
    'Element <body>',
    ['<!--c-->'],
  ]);
});

test("a custom ref's getter does not run, and an empty ref is saved as null", () => {
  const { customRef } = require('vue');
  const get = vi.fn();
  expect(rowOf(customRef(() => ({ get })))).toBe('Ref not up to date');
  expect([savedAs(ref()), get.mock.calls]).toEqual([null, []]);
});
