import { EventEmitter, once } from 'node:events';
import { createServer, get } from 'node:http';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { IS_FULL_RUN } from '../../support/seed.js';
import { PACKAGES } from '../../support/terminal.js';
import { ESC, pasted, view } from '../../support/viewer.js';

const load = createRequire(`${PACKAGES}/`);
const { reactive, ref } = load('vue');
const { observable } = load('mobx');
const Immutable = load('immutable');
const typescript = load('typescript');

const form = new FormData();
form.append('field', 'value');
const app = load('express')().get('/users/:id', function showUser() {});

// scry's own bundles are in the cache too, with thousands of getters that each take a proof.
const packagesInCache = Object.fromEntries(
  Object.entries(load.cache).filter(([file]) => file.includes('node_modules')),
);

/** Expands all, searches, and goes through every lens. None may fail. */
function tour(value) {
  const driver = view(value).press('eG/', pasted('zq-absent'), '\r');
  expect(driver.message).toMatch(/^No match for \/zq-absent($|\. Not searched)/);
  driver.press(ESC, 'g ');
  const { tab } = driver.viewer;
  for (const lens of tab.lens.applicable(tab.settings.lenses, tab.root.node)) {
    expect(tab.lens.showing.run.state, lens.name).toBeTypeOf('string');
    driver.press('s>');
  }
}

test.each([
  [
    'URL',
    new URL('https://example.com/a?q=1'),
    /URL https:\/\/example.com\/a\?q=1[^]*pathname: "\/a"/,
  ],
  ['URLSearchParams', new URLSearchParams('a=1&a=2&b=3'), /a: \(2\) \["1", "2"\][^]*b: "3"/],
  ['Headers', new Headers({ accept: 'text/html' }), /accept: "text\/html"/],
  [
    'Request',
    new Request('https://example.com/', { method: 'POST', body: 'x' }),
    /Request POST https[^]*bodyUsed: false/,
  ],
  ['Response', new Response('x', { status: 404 }), /Response 404[^]*ok: false/],
  ['FormData', form, /field: "value"/],
  ['Blob', new Blob(['abc'], { type: 'text/plain' }), /size: 3[^]*type: "text\/plain"/],
  ['AbortSignal', AbortSignal.abort('enough'), /aborted: true[^]*reason: "enough"/],
  [
    'EventEmitter',
    new EventEmitter().on('data', () => {}),
    /\[\[Listeners\]\]: \(1\) {data: \[…\]}/,
  ],
  ['stream', new PassThrough().pause(), /PassThrough paused/],
  ['namespace', await import('node:querystring'), /parse: /],
  ['boxed string', Object('text'), /String text/],
  ['Vue reactive', reactive({ list: [1], count: ref(2) }), /‹proxy›[^]*list: \(1\) \[1\]/],
  ['Vue ref', ref(5), /value: 5/],
  [
    'MobX object',
    observable({ count: 2, list: [1] }),
    /count: 2[^]*list: .*ObservableArray\(1\) \[1\]/,
  ],
  ['MobX map', observable.map({ a: 1 }), /ObservableMap\(1\)[^]*"a" => 1/],
  ['MobX set', observable.set([1]), /ObservableSet\(1\)/],
  [
    'Immutable',
    Immutable.fromJS({ list: [1, 2] }),
    /Immutable.Map\(1\)[^]*"list" => Immutable.List\(2\) \[1, 2\]/,
  ],
  ['Immutable record', Immutable.Record({ a: 1 })(), /Immutable.Record\(1\)[^]*a: 1/],
  ['globalThis', globalThis, /setTimeout/],
  ['process', process, /version: "v\d+/],
  ...(IS_FULL_RUN ? [['require.cache', packagesInCache, /node_modules/]] : []),
  ['Express app', app, /ƒ app\(req, res, next\)/],
  [
    'SourceFile',
    typescript.createSourceFile('a.ts', 'const a: number = f(1);', 99, true),
    /SourceFileObject[^]*statements/,
  ],
])(
  '%s reads well',
  (_, value, expected) => {
    expect(view(value, { depth: 1, columns: 200, rows: 200 }).text).toMatch(expected);
    tour(value);
  },
  180_000,
);

test('an http server, with its request and response', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  get({ host: '127.0.0.1', port: server.address().port, path: '/ping' }).on('error', () => {});
  const [request, response] = await once(server, 'request');
  const value = { server, request, response };
  expect(view(value).text).toMatch(
    /Server listening[^]*IncomingMessage GET \/ping[^]*ServerResponse 200/,
  );
  tour(value);
  expect(request.readableFlowing).toBe(null);
});
