// What a row says of instances, errors, bytes and the web's classes.
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_LENSES } from '../../../lenses/index.js';
import { keysOf, rowOf, savedAs, valueAtCopiedPath, wide } from './support.js';
import { range, view } from '../../support/viewer.js';

/** An instance with one field, whose class has these methods. */
function instanceWith(methods) {
  class Thing {
    n = 5;
  }
  Object.assign(Thing.prototype, methods);
  return new Thing();
}

describe('an instance that can say what it is', () => {
  test.each([
    ['toString', { toString: () => '5 kg' }, 'Thing 5 kg'],
    ['toJSON', { toJSON: () => 5 }, 'Thing 5'],
    ['an object from toJSON', { toJSON: () => ({ kg: 5 }) }, 'Thing → {kg: 5}'],
    ['text before an object', { toJSON: () => ({}), toString: () => 'five' }, 'Thing five'],
    ['its name once', { [inspect.custom]: () => 'Thing(5)', toString: () => 'x' }, 'Thing(5)'],
    [
      'on one line, without colours',
      { toString: () => '\x1b[1ma\x1b[0m\n  b\x07' },
      'Thing a b\\u0007',
    ],
    ['a tag in a text', { toString: () => 'got [object Object]' }, 'Thing got [object Object]'],
    ['nothing of use', { toString: () => '[object Thing]' }, 'Thing(1) {n: 5}'],
    ['an error', { toString: () => JSON.parse('{') }, 'Thing(1) {n: 5}'],
    [
      'itself',
      {
        toJSON() {
          return this;
        },
      },
      'Thing(1) {n: 5}',
    ],
    [
      'no end',
      {
        toString() {
          for (;;);
        },
      },
      '‹( runs toString› Thing(1) {n: 5}',
    ],
  ])('%s', (_, methods, row) => {
    expect(rowOf(instanceWith(methods))).toBe(row);
  });

  test('is found by that text, and keeps its rows and its saved form', () => {
    const thing = instanceWith({ toJSON: () => 'five' });
    expect(wide([1, thing]).press('/five\r').pick()).toBe(thing);
    expect([keysOf(thing), savedAs(thing)]).toEqual([['n'], { n: 5 }]);
  });

  test('is described in a long list too, beside others of its class that cannot be', () => {
    const { constructor: Thing } = instanceWith({
      toString() {
        if (this.n % 100 === 0) this.wasAsked = true;
        return `<${this.n}>`;
      },
    });
    const things = (length) => range(length).map((n) => Object.assign(new Thing(), { n: n + 1 }));
    const mixed = things(350);
    expect(wide(mixed).press('/<(300|349)>\r').path).toBe('$[348]');
    expect(mixed.filter(({ wasAsked }) => wasAsked)).toEqual([]);
  });

  test('is asked only by ( if that has effects', () => {
    let calls = 0;
    const driver = wide({ thing: instanceWith({ toString: () => `call ${++calls}` }) });
    expect([driver.press('/call\r').rows[1], calls]).toEqual([
      '  ▸ thing: ‹( runs toString› Thing(1) {n: 5}',
      0,
    ]);
    expect(driver.press('j(').rows[2].trim()).toBe('toString(): "call 1"');
  });
});

describe('many getters that cannot run', () => {
  function withGetters(holder, counter) {
    const getters = range(30).map((n) => [
      `g${n}`,
      { get: () => ++counter.runs, enumerable: true },
    ]);
    const pure = { get: () => 'fine', enumerable: true };
    return Object.defineProperties(holder, { pure, ...Object.fromEntries(getters) });
  }

  test.each([
    ['of a class', (counter) => Object.create(withGetters({}, counter))],
    ['of an object', (counter) => withGetters({}, counter)],
  ])('%s are one row, in which each can still be run', (_, make) => {
    const counter = { runs: 0 };
    const value = Object.assign(make(counter), { n: 1 });
    expect(keysOf(value).sort()).toEqual(['[[Getters]]', 'n', 'pure']);
    const driver = wide(value, { depth: undefined });
    expect(driver.rows.at(-1)).toBe('  ▸ [[Getters]]: 30 not run, as they may have effects');
    expect([driver.press(':.g7\r').path, counter.runs]).toEqual(['$.g7', 0]);
    expect(driver.press('l').pick()).toBe(1);
  });
});

test('an error shows the data that it hides, and opens in the Stack lens', () => {
  const error = Object.defineProperty(new Error('no'), 'details', { value: { field: 'age' } });
  expect(keysOf(error)).toEqual(['message', 'stack', 'details']);
  expect(Object.keys(savedAs(error))).toEqual(['name', 'message', 'stack']);
  expect(wide(error).press(' ').viewer.tab.lens.showing.run.lens.name).toBe('Stack');
});

describe('bytes', () => {
  const json = Buffer.from('{"id":12345678901234567890}');
  const inLens = (name, value) =>
    wide(value, { lenses: BUILT_IN_LENSES.filter((lens) => lens.name === name) }).press(' ').text;

  test.each([
    [Buffer.from('héllo\n'), 'Buffer(7) "héllo\\n"'],
    [new TextEncoder().encode('plain').buffer, 'ArrayBuffer(5) "plain"'],
    [Buffer.from([0x89, 0x50, 0x4e, 0x47]), 'Buffer(4) [89 50 4e 47]'],
    [Buffer.from('a\0b\0'), 'Buffer(4) [61 00 62 00]'],
  ])('case %# reads as text only if it is', (bytes, row) => {
    expect(rowOf(bytes)).toBe(row);
  });

  test('( adds the text, or the exact JSON', () => {
    expect(wide(Buffer.from('{oops')).press('(').rows[1].trim()).toBe('text: "{oops"');
    expect(wide(json).press('(').text).toMatch(/JSON: .*\n +id: 12345678901234567890\n/);
  });

  test('the Text and Decoded lenses read them, and they are saved as before', () => {
    const straddling = Buffer.from(`a${'é'.repeat(40_000)}`);
    expect(inLens('Text', Buffer.from('one\ntwo'))).toContain('one\ntwo');
    expect([...wide(straddling).viewer.tab.root.node.textChunks()].join('')).toBe(`${straddling}`);
    expect(inLens('Decoded', json)).toContain('{\n  "id": 12345678901234567890\n}');
    expect(savedAs(Buffer.from('abcd'))).toEqual([97, 98, 99, 100]);
  });
});

describe('a fetch body', () => {
  test.each([
    ['( on a Response', () => new Response('{"ok":true}'), '('],
    ['→ on its row', () => new Response('{"ok":true}'), ':.body\rl'],
    ['( on its row', () => new Response('{"ok":true}'), ':.body\r('],
    [
      '( on a Request',
      () => new Request('https://example.com/', { method: 'PUT', body: '{"ok":true}' }),
      '(',
    ],
    ['( on a Blob', () => new Blob(['{"ok":true}']), '('],
  ])('is read by %s, and is still there for the program', async (_, make, keys) => {
    const message = make();
    const driver = await wide(message).press(keys).idle();
    expect(driver.text).toMatch(/(body|content): .*(\{|\n +)ok: true/);
    expect(await message.text()).toBe('{"ok":true}');
  });

  test('that has no end shows what has come', async () => {
    const start = (controller) => controller.enqueue(Buffer.from('data: 1'));
    const response = new Response(new ReadableStream({ start }));
    expect((await wide(response).press('(').idle()).text).toContain('body: "data: 1" ‹so far›');
    expect(String((await response.body.getReader().read()).value)).toBe('data: 1');
  });
});

test.each([
  ['Headers', new Headers({ 'x-a': 'needle' })],
  [
    'repeated headers',
    new Headers([
      ['set-cookie', 'a'],
      ['set-cookie', 'needle'],
    ]),
  ],
  ['URLSearchParams', new URLSearchParams('size=needle')],
  ['repeated parameters', new URL('https://example.com/?a"=1&a"=needle')],
  ['FormData', await new Response(new URLSearchParams('q=needle')).formData()],
])('the path that yp copies in %s evaluates to the value', (_, value) => {
  expect(valueAtCopiedPath(wide(value).press('/^needle$\r'), value)).toBe('needle');
});

test('no preview ends in two marks, at any width', () => {
  const value = { v: { text: 'x'.repeat(50), a: { b: 1 }, list: [[1]], more: range(9) } };
  const rows = range(100).map((extra) => view(value, { depth: 1, columns: 20 + extra }).rows[1]);
  expect(rows.filter((row) => row.includes('……'))).toEqual([]);
  expect(rows.filter((row) => row.endsWith('…')).length).toBeGreaterThan(50);
});
