// The built-in openers, on Node's own values and on small imitations of other libraries' values.
import { once } from 'node:events';
import { IncomingMessage } from 'node:http';
import { createServer, Socket } from 'node:net';
import { PassThrough, Readable, Writable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { settle } from '#core/task.js';
import { LIBRARY_OPENERS } from '#sources/values/libraries/libraries-bundle.js';
import { childrenText, startTag } from '#sources/values/libraries/markup.js';
import { findLibraryOpener } from '#sources/values/openers/library-lookup.js';
import {
  added,
  childNamed,
  childrenOf,
  headOf,
  linesOf,
  nameOf,
  namesOf,
  nodeOf,
} from '../nodes.js';

const instance = (fields, methods = []) =>
  Object.assign(Object.create(Object.fromEntries(methods.map((name) => [name, () => {}]))), fields);
const openerOf = (value) => findLibraryOpener({ target: value, receiver: value });
const incoming = (fields) => Object.assign(new IncomingMessage(new Socket()), fields);

test.each([...new Set(LIBRARY_OPENERS.flatMap(({ mark }) => mark ?? []))].map((mark) => [mark]))(
  "the mark %s alone does not make a value a library's",
  (mark) => {
    expect(openerOf(instance({ [mark]: 1 }))).toBeUndefined();
  },
);

test.each([
  ['Decimal', ['s', 'e', 'd'], ['toSignificantDigits']],
  ['Big', ['s', 'e', 'c', 'toExponential'], ['times', 'cmp', 'sqrt']],
  ['Dayjs', ['$y', '$d', '$M', '$D'], ['$utils']],
  ['Duration', ['humanize', '$d', '$ms'], ['asMilliseconds', 'toISOString']],
  ['Koa.Context', ['originalUrl', 'app', 'req', 'res', 'request', 'response', 'state'], ['toJSON']],
  ['Koa.Request', ['ctx', 'app', 'req', 'res', 'response'], ['toJSON']],
  ['Koa.Response', ['ctx', 'app', 'req', 'res', 'request'], ['toJSON']],
  ['a server', ['_connections', '_handle'], ['listen']],
  ['a stream', ['_readableState'], ['pipe', 'emit']],
  ['a request', ['outputData', '_header', 'method', 'path'], []],
  ['a response', ['outputData', '_header'], ['writeHead']],
  ['a text node', ['startIndex', 'type', 'parent', 'prev', 'next', 'data'], ['cloneNode']],
])('%s needs all of its fields and methods', (_, fields, methods) => {
  const without = (missing) => {
    const kept = (names) => names.filter((name) => name !== missing);
    return instance(Object.fromEntries(kept(fields).map((name) => [name, 1])), kept(methods));
  };
  expect(openerOf(without(undefined))).toBeDefined();
  expect([...fields, ...methods].filter((name) => openerOf(without(name)))).toEqual([]);
});

test('a cheerio selection needs its tag and its length', () => {
  const tag = { cheerio: '[cheerio object]' };
  expect(headOf(instance({ ...tag, length: 0 }))).toBe('Cheerio');
  for (const fields of [tag, { cheerio: 1, length: 0 }]) {
    expect(openerOf(instance(fields))).toBeUndefined();
  }
});

test('prototypes and plain objects get no opener', () => {
  class Address extends URL {}
  expect([Address.prototype, { _isAMomentObject: true }].map(openerOf)).toEqual([
    undefined,
    undefined,
  ]);
});

test('streams and servers show their state', async () => {
  const sink = () =>
    new Writable({ write: (_chunk, _encoding, done) => done(), autoDestroy: false });
  const finished = sink().end();
  const ended = new Readable({ read: () => ended.push(null), autoDestroy: false }).resume();
  await Promise.all([once(finished, 'finish'), once(ended, 'end')]);
  const states = {
    destroyed: new PassThrough().destroy(),
    ended,
    flowing: new PassThrough().resume(),
    paused: new PassThrough().pause(),
    finished,
    writable: sink(),
    'not started': new Readable(),
    'not listening': createServer(),
  };
  expect(Object.values(states).map((value) => nodeOf(value).text())).toEqual(Object.keys(states));
});

test('a mock previews its first calls and arguments', () => {
  const mock = vi.fn();
  expect(nodeOf(mock).text()).toBe('mock ƒ, not called');
  mock(1, 2, 3, 4, 5, 6);
  for (let call = 0; call < 5; call++) mock();
  expect(nodeOf(mock).text()).toBe('mock ƒ, 6 calls: (1, 2, 3, 4, 5, …) () () () () …');
  expect([nodeOf(mock).kind, ...namesOf(nodeOf(mock))]).toEqual(['function', 'calls', 'results']);
});

describe('the web platform', () => {
  const accessorsOf = (value) => childrenOf(nodeOf(value)).map(({ key }) => key.accessor);

  test('a repeated name has all its values', () => {
    const query = new URLSearchParams('a=1&b=2&b=3');
    expect(childrenOf(nodeOf(query)).map((row) => row.value())).toEqual(['1', ['2', '3']]);
    expect(accessorsOf(query)).toEqual(['.get("a")', '.getAll("b")']);
    const cookies = ['a', 'b'].map((value) => ['set-cookie', value]);
    expect(accessorsOf(new Headers(cookies))).toEqual(['.getSetCookie()']);
  });

  test('only an unread body can be loaded', async () => {
    const response = new Response('hi');
    const body = childNamed(nodeOf(response), 'body');
    expect((await settle(body.activate())).result.text()).toBe('hi');
    expect((await settle(body.extension('iterate')())).result.map(nameOf)).toEqual(['content']);
    expect(childNamed(nodeOf(response), 'headers').activate).toBeUndefined();
    await response.text();
    for (const each of [response, new Response()]) {
      expect(childNamed(nodeOf(each), 'body').activate).toBeUndefined();
    }
  });

  test('an empty Blob is text, and a binary one bytes', async () => {
    const kindOf = async (part) =>
      (await settle(nodeOf(new Blob([part])).extension('iterate')())).result[0].kind;
    expect([await kindOf(''), await kindOf('\0')]).toEqual(['string', 'bytes']);
  });

  test('@ adds the getters that an opener left out', () => {
    class Address extends URL {
      get extra() {
        return 1;
      }
    }
    const node = nodeOf(new Address('https://example.com/'));
    expect(namesOf(node)).not.toContain('extra');
    expect(added(node, 'fields').map(nameOf)).toContain('extra');
    expect(node.previewed.count).toBe(0);
  });
});

describe('requests', () => {
  const request = () => incoming({ method: 'GET', url: '/a?b=1' });

  test("show the program's own properties, and fold the internal ones", () => {
    const extra = { user: 1, _own: 1, helper() {}, [Symbol('s')]: 1, originalUrl: '/api/a' };
    const node = nodeOf(Object.assign(request(), extra));
    expect(node.text()).toBe('GET /api/a');
    expect(namesOf(node)).toEqual([
      'method',
      'url',
      'headers',
      'user',
      'originalUrl',
      '[[Internals]]',
    ]);
    const folded = namesOf(childNamed(node, '[[Internals]]'));
    expect(folded).toEqual(expect.arrayContaining(['_own', 'helper', 'Symbol(s)', 'socket']));
    expect(nodeOf(incoming({ statusCode: 404 })).text()).toBe('404');
  });

  test("of hapi and Hono show Node's request", () => {
    const hapi = { paramsArray: [], _core: {}, raw: { req: request() }, payload: 1, path: '/a' };
    const hono = instance({ finalized: false, env: { incoming: request() } }, ['json', 'html']);
    expect([nodeOf(instance(hapi)).text(), nodeOf(hono).text()]).toEqual([
      'GET /a?b=1',
      'GET /a?b=1',
    ]);
    expect(childNamed(nodeOf(hono), 'query').value()).toEqual({ b: '1' });
    expect(openerOf(Object.assign(hono, { env: {} }))).toBeUndefined();
  });

  test('an axios error names its request only if it has one', () => {
    const error = (config) => Object.assign(new Error('late'), { isAxiosError: true, config });
    const configs = [{ method: 'get', url: '/a' }, { method: 'get' }, { url: '/a' }, undefined];
    expect(configs.map((config) => nodeOf(error(config)).text())).toEqual([
      'late (GET /a)',
      'late',
      'late',
      'late',
    ]);
  });
});

test('a Zod issue without a path is only its message', () => {
  const issues = [
    { path: [], message: 'bad' },
    { path: ['a', 0], message: 'low' },
  ];
  expect(headOf(instance({ name: 'ZodError', issues }))).toBe('ZodError bad; a.0: low');
  expect(openerOf(instance({ name: 'Error', issues }))).toBeUndefined();
});

test('an LRU cache of version 6 is a Map', () => {
  const cache = instance({}, ['rforEach', 'dumpLru', 'prune']);
  Object.getPrototypeOf(cache).dump = () => [{ k: 'a', v: 1 }];
  expect([nodeOf(cache).kind, ...linesOf(nodeOf(cache))]).toEqual(['map', '0: 1']);
});

test('markup is escaped, and white space between tags left out', () => {
  expect(startTag('a', [['title', '"&']])).toBe('<a title="&quot;&amp;">');
  expect(childrenText([{ text: ' a\n b ' }, { text: '\n' }, { tag: 'b' }])).toBe('"a b" <b>');
});

test("a library's rows are picked through the program's object only under a proxy", () => {
  const error = Object.assign(new Error('late'), { isAxiosError: true });
  expect(childNamed(nodeOf(error), 'message').programValue).toBeUndefined();
  const proxy = new Proxy(error, { get: () => 'trapped' });
  expect(childNamed(nodeOf(proxy), 'message').programValue()).toBe('trapped');
});
