import { EventEmitter } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { finish, settle } from '#core/task.js';
import { bytesOf, isIndexName } from '#sources/values/contents/collections.js';
import { isEmitter } from '#sources/values/contents/listeners.js';
import { privateFields } from '#sources/values/contents/private-fields.js';
import { RUNTIME } from '#sources/values/expressions/expression-runtime.js';
import {
  added,
  childNamed,
  childrenOf,
  fail,
  linesOf,
  nameOf,
  namesOf,
  nodeOf,
  raw,
} from '../nodes.js';

describe('elements', () => {
  test('an index is a canonical number below 2 ** 32 - 1', () => {
    expect(['0', '4294967294'].map(isIndexName)).toEqual([true, true]);
    expect(['01', '-1', '4294967295', Symbol()].map(isIndexName)).not.toContain(true);
  });

  test('a short array has a row for each hole, and a long empty one for each gap', () => {
    expect(linesOf(nodeOf(raw('[, , 1]')))).toEqual(['0: empty', '1: empty', '2: 1']);
    const sparse = nodeOf(Object.assign(new Array(500), { 5: 'a', 6: 'b' }));
    expect(linesOf(sparse)).toEqual(['0: 5 empty items', '5: a', '6: b', '7: 493 empty items']);
    expect(sparse.size).toBe(500);
    const ends = Object.assign(new Array(500), { 0: 'a', 499: 'b' });
    expect(namesOf(nodeOf(ends))).toEqual(['0', '1', '499']);
    const full = new Array(200).fill(0).fill(1, 2);
    delete full[0];
    delete full[1];
    expect(nodeOf(full).children.count).toBe(200);
  });

  test('what is removed after the reading shows as deleted', () => {
    const [array, map, set, object] = [[1], new Map([[1, 1]]), new Set([1]), { a: 1 }];
    const lists = [array, map, set, object].map((value) => nodeOf(value).children);
    lists[1].at(0);
    array.pop();
    map.clear();
    set.clear();
    delete object.a;
    expect(lists.map((list) => list.at(0).text())).toEqual(new Array(4).fill('deleted'));
  });

  test('bytes are those of the view, and none once detached', () => {
    const { buffer } = Uint8Array.of(1, 2, 3);
    expect([...bytesOf(new DataView(buffer, 1, 1))]).toEqual([2]);
    expect([...bytesOf(buffer)]).toEqual([1, 2, 3]);
    structuredClone(buffer, { transfer: [buffer] });
    expect(bytesOf(buffer)).toHaveLength(0);
  });

  test('other properties follow as metadata, unless the list is long', () => {
    const [, total] = childrenOf(nodeOf(Object.assign([1], { total: 1 })));
    expect([nameOf(total), total.isMetadata]).toEqual(['total', true]);
    const long = Object.assign(new Array(1001).fill(0), { total: 1 });
    expect(nodeOf(long).children.count).toBe(1001);
    expect(namesOf(nodeOf(Object('ab')))).toEqual([]);
    expect(added(nodeOf([1]), 'fields').map(nameOf)).toEqual(['length', '[[Prototype]]']);
    expect(added(nodeOf(long), 'fields').map(nameOf).sort()).toEqual([
      '[[Prototype]]',
      'length',
      'total',
    ]);
  });

  test('a search skips only the primitives that cannot match', () => {
    const seek = (list, text, from = 0, direction = 1, ignoreCase = false) =>
      finish(nodeOf(list).children.seek({ texts: [text], ignoreCase }, from, direction));
    expect(seek(['a', 'B', 'b'], 'b')).toBe(2);
    expect(seek(['a', 'B', 'b'], 'b', 0, 1, true)).toBe(1);
    expect(seek(['b', 'a'], 'b', 1, -1)).toBe(0);
    expect([seek(['a'], 'b'), seek(['a'], 'b', 0, -1)]).toEqual([-1, -1]);
    expect([seek(['a', {}], 'b'), seek(raw('["a", , 1]'), 'b')]).toEqual([1, 1]);
    expect(seek(Object.defineProperty([], 0, { get: fail }), 'b')).toBe(0);
    expect([seek(Int32Array.of(1, 25), '5'), seek(Int32Array.of(1), 'x')]).toEqual([1, -1]);
  });
});

describe('properties', () => {
  test('an error has its hidden details, but no methods or private ones', () => {
    const hidden = { code: { value: 7 }, _inner: { value: 1 }, retry: { value: fail } };
    const error = Object.assign(Object.defineProperties(new Error('far'), hidden), { id: 1 });
    expect(namesOf(nodeOf(error))).toEqual(['message', 'stack', 'id', 'code']);
    expect(namesOf(nodeOf(Object.create(null, hidden)))).toEqual([]);
  });

  test("an object has its enumerable symbols, and a promise hasn't", () => {
    const symbols = { [Symbol('a')]: { enumerable: true }, [Symbol('b')]: {} };
    expect(namesOf(nodeOf(Object.create(Object.prototype, symbols)))).toEqual(['Symbol(a)']);
    expect(namesOf(nodeOf(Object.defineProperties(new Promise(() => {}), symbols)))).toEqual([]);
  });

  test('a module has its exports', async () => {
    const node = nodeOf(await RUNTIME.import('data:text/javascript,export const a = 1'));
    expect([node.type, ...linesOf(node)]).toEqual(['Module', 'a: 1']);
  });

  test('a preview runs no getter, and a setter alone has no value', () => {
    const { children } = nodeOf(raw('{ get a() { return 1 }, set b(value) {}, c: 2 }'));
    expect([0, 1, 2].map((index) => children.glance(index).text())).toEqual([
      '(…)',
      'setter only',
      '2',
    ]);
    expect([children.at(0).text(), children.at(0).note]).toEqual(['1', 'getter']);
  });

  test("a class's getters are metadata, unless they are native or hidden by a property", () => {
    const map = raw(`new (class extends Map {
      b = 2; get a() { return 1 } get b() {} get [Symbol()]() {}
    })()`);
    expect(linesOf(nodeOf(map))).toEqual(['b: 2', 'a: 1']);
    expect(childNamed(nodeOf(map), 'a').isMetadata).toBe(true);
    expect(namesOf(nodeOf(Buffer.alloc(0)))).toEqual([]);
  });

  test('six impure getters are folded, and five are not', () => {
    const getters = (count) =>
      Array.from({ length: count }, (_, n) => `get g${n}() { return this.a++ }`);
    const withPure = (count) => nodeOf(raw(`{ a: 1, get b() { return 1 }, ${getters(count)} }`));
    expect(namesOf(withPure(6))).toEqual(['a', 'b', '[[Getters]]']);
    expect(childNamed(withPure(6), '[[Getters]]').children.count).toBe(6);
    expect([withPure(6).size, withPure(5).children.count]).toEqual([8, 7]);
    const Class = raw(`class { a = 1; get b() { return 1 } ${getters(6).join(' ')} }`);
    for (const instance of [new Class(), new Class()]) {
      expect(namesOf(nodeOf(instance))).toEqual(['a', 'b', '[[Getters]]']);
    }
  });

  test('private fields are those of the instance or of the class, without methods', () => {
    const Class = raw('class { #a = 1; b; #c() {} static #d = 2 }');
    expect(privateFields(new Class())).toEqual([{ name: '#a', value: 1 }]);
    expect(privateFields(Class)).toEqual([{ name: '#d', value: 2 }]);
    expect(privateFields(Object.create(Class.prototype))).toEqual([]);
    expect(privateFields(Object.create({ constructor: 1 }))).toEqual([]);
  });

  test("@ adds a function's scopes, but not the global one", () => {
    const names = added(nodeOf(raw('(function outer(a) { return () => a })(1)')), 'fields');
    expect(names.map(nameOf).filter((name) => /Closure|Global/.test(name))).toEqual([
      '[[Closure (outer)]]',
    ]);
  });
});

describe('listeners', () => {
  const listenersOf = (emitter) => childNamed(nodeOf(emitter), '[[Listeners]]').value();

  test('replace the internals of an emitter', () => {
    const emitter = Object.assign(new EventEmitter().on('a', fail).on('b', raw).on('b', fail), {
      id: 1,
    });
    emitter._events.unused = undefined;
    expect(namesOf(nodeOf(emitter))).toEqual(['id', '[[Listeners]]']);
    expect(listenersOf(emitter)).toStrictEqual({ a: [fail], b: [raw, fail] });
    expect(nodeOf(emitter).children.glance(1).label).toBe('on a, b ×2');
    expect(nodeOf(new EventEmitter()).children.glance(0).kind).toBe('notice');
  });

  test('are found in an EventTarget, and inside records', () => {
    const target = new EventTarget();
    for (const listener of [raw, fail]) target.addEventListener('a', listener);
    expect(listenersOf(target)).toEqual({ a: [raw, fail] });
    const emitter = Object.assign(new EventEmitter(), { _events: { a: { fn: fail } } });
    expect(listenersOf(emitter)).toEqual({ a: [fail] });
  });

  test('need both the store and the method', () => {
    const partial = [{ _events: {} }, { emit() {} }, { dispatchEvent() {} }];
    expect([...partial, { [Symbol('kEvents')]: new Map() }].map(isEmitter)).not.toContain(true);
  });
});

describe('internal slots', () => {
  test('a promise has its state, and once settled its result', () => {
    const [pending, done] = [nodeOf(new Promise(() => {})), nodeOf(Promise.resolve(1))];
    expect([pending.text(), pending.pending, pending.children.count]).toEqual(['pending', true, 0]);
    expect([done.text(), ...linesOf(done)]).toEqual(['fulfilled', '[[PromiseResult]]: 1']);
  });

  test('a value that the inspector would run code for is read only on request', () => {
    const risky = Object.defineProperty({}, 'splice', { get: () => undefined });
    for (const holder of [Promise.resolve(risky), new WeakSet([risky])]) {
      const [row] = childrenOf(nodeOf(holder));
      expect(row.text()).toMatch(/^not read/);
      const read = finish(row.activate()).value();
      expect(read instanceof Set ? [...read][0] : read).toBe(risky);
    }
  });

  test('an object that only inherits from WeakRef has no target', () => {
    expect(namesOf(nodeOf(Object.create(WeakRef.prototype)))).toEqual([]);
  });
});

describe('(', () => {
  function* upTo(end, after = () => {}) {
    for (let n = 0; n < end; n++) yield n;
    after();
  }

  test('loads an iterator a page at a time', () => {
    const [items] = added(nodeOf(upTo(150)), 'iterate');
    expect([items.size, items.note, items.children.at(100).text()]).toEqual([
      100,
      'so far',
      'more',
    ]);
    expect(finish(items.children.at(100).activate()).value()).toBe(100);
    expect([items.size, items.children.count, items.note]).toEqual([150, 150, undefined]);
    expect(items.children.at(150).text()).toBe('no more');
  });

  test('keeps the items before a failure', () => {
    const [items] = added(nodeOf(upTo(1, fail)), 'iterate');
    expect([items.note, ...linesOf(items)]).toEqual(['so far', '0: 0', 'error: Error: no']);
  });

  test('awaits an async iterator', async () => {
    const node = nodeOf(raw('(async function* () { yield 1; yield 2 })()'));
    const [items] = (await settle(node.extension('iterate')())).result;
    expect([items.note, ...linesOf(items)]).toEqual([undefined, '0: 1', '1: 2']);
  });

  test('waits for the first item, but ends the page when a later one is slow', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    async function* slow() {
      for (const item of [1, 2]) yield await new Promise((done) => setTimeout(done, 1000, item));
    }
    const loading = settle(nodeOf(slow()).extension('iterate')());
    await vi.runAllTimersAsync();
    const [items] = (await loading).result;
    expect([items.note, items.value()]).toEqual(['so far', [1]]);
  });

  test('parses a function, unless it is native', () => {
    expect(added(nodeOf(raw('() => 1')), 'iterate')[0].value().type).toMatch(/^Arrow/);
    expect(nodeOf(Math.max).extension('iterate')).toBeUndefined();
    expect(nodeOf({}).extension('iterate')).toBeUndefined();
    expect(nodeOf({}).extension('retainers')).toBeUndefined();
  });
});
