import { once } from 'node:events';
import { createServer, request } from 'node:http';
import http2 from 'node:http2';
import express from 'express';
import Fastify from 'fastify';
import Koa from 'koa';
import { expect, onTestFinished, test } from 'vitest';
import { keysOf, rowOf, savedAs, valueAtCopiedPath, wide } from '../support.js';

const PATH = '/users/7?tab=posts';

/** Posts JSON to a server. `listen` gets a function to call with what its handler was given. */
async function served(listen) {
  let hand;
  const handed = new Promise((resolve) => (hand = resolve));
  const server = await listen((given) => new Promise(() => hand(given)));
  onTestFinished(() => server.close().closeAllConnections());
  if (!server.listening) await once(server, 'listening');
  const headers = { 'content-type': 'application/json' };
  const { port } = server.address();
  const sent = request({ host: '127.0.0.1', port, method: 'POST', path: PATH, headers });
  sent.on('error', () => {}).end('{"name":"ada"}');
  return { ...(await handed), sent, port };
}

const nodeServer = (hand) => createServer((req, res) => hand({ req, res })).listen(0, '127.0.0.1');

function expressServer(hand, app = express()) {
  return app
    .post('/users/:id', express.json(), (req, res) => {
      req.user = { id: 1 };
      return hand({ req, res: res.status(201).set('x-id', '7') });
    })
    .listen(0, '127.0.0.1');
}

const REQUEST = {
  method: 'POST',
  url: PATH,
  headers: expect.objectContaining({ 'content-type': 'application/json' }),
  query: { tab: 'posts' },
  params: { id: '7' },
  body: { name: 'ada' },
};

test('node:http shows what was asked and answered, and folds the rest', async () => {
  const { req, res, sent, port } = await served(nodeServer);
  expect(keysOf(req)).toEqual(['method', 'url', 'headers', '[[Internals]]']);
  expect(rowOf(sent)).toBe(`ClientRequest POST http://127.0.0.1:${port}${PATH}`);
  res.writeHead(404, { 'x-why': 'gone' }).end();
  expect(wide(res).text).toMatch(/ServerResponse 404 Not Found[^]*x-why: gone/);
  const [answer] = await once(sent, 'response');
  expect(savedAs(answer)).toMatchObject({ statusCode: 404, headers: { 'x-why': 'gone' } });
  expect(answer.readableFlowing).toBe(null);
});

test('Express: the parts of a request come first, then what the app added', async () => {
  const { req, res } = await served(expressServer);
  expect(rowOf(req)).toBe(`IncomingMessage POST ${PATH}`);
  expect(keysOf(req).slice(0, 6)).toEqual(Object.keys(REQUEST));
  expect(savedAs(req)).toMatchObject({ ...REQUEST, user: { id: 1 } });
  expect(keysOf(req).length).toBeLessThan(12);
  expect(savedAs(res)).toMatchObject({ statusCode: 201, headers: { 'x-id': '7' } });
  expect(valueAtCopiedPath(wide(res).press('/x-id\r'), res)).toBe('7');
});

test("Express: an app's own query parser waits for a key", async () => {
  let parsed = 0;
  const app = express().set('query parser', function parse() {
    return { count: ++parsed };
  });
  const { req } = await served((hand) => expressServer(hand, app));
  expect(wide(req).text).toContain('query: getter, may have effects');
  expect(parsed).toBe(0);
});

test('folded rows are found by search and by path, and have their own paths', async () => {
  const { req } = await served(expressServer);
  expect(wide(req).press('/headers\r').path).toBe('$.headers');
  expect(wide(req).press('e').text).not.toContain('socket');
  expect(wide(req, { at: '.socket' }).pick()).toBe(req.socket);
  expect(valueAtCopiedPath(wide(req).press('/^rawHeaders\r'), req)).toBe(req.rawHeaders);
});

test('Koa', async () => {
  const { ctx } = await served((hand) =>
    new Koa()
      .use((ctx) => hand({ ctx: Object.assign(ctx, { status: 202, body: { ok: true } }) }))
      .listen(0, '127.0.0.1'),
  );
  const { method, url, headers, query } = REQUEST;
  expect(rowOf(ctx)).toBe(`Koa.Context POST ${PATH}`);
  expect(savedAs(ctx)).toMatchObject({
    method,
    url,
    headers,
    query,
    status: 202,
    body: { ok: true },
  });
  expect(keysOf(ctx.request).slice(0, 4)).toEqual(['method', 'url', 'headers', 'query']);
  expect(rowOf(ctx.response)).toBe('Koa.Response 202');
  expect(ctx.request._querycache).toBeUndefined();
});

test('Fastify', async () => {
  const { req, reply } = await served(async (hand) => {
    const app = Fastify();
    app.post('/users/:id', (req, reply) =>
      hand({ req, reply: reply.code(201).header('x-id', '7') }),
    );
    await app.listen({ host: '127.0.0.1', port: 0 });
    return app.server;
  });
  expect(rowOf(req)).toBe(`FastifyRequest POST ${PATH}`);
  expect(keysOf(req).slice(0, 6)).toEqual(Object.keys(REQUEST));
  expect(savedAs(req)).toMatchObject(REQUEST);
  expect(savedAs(reply)).toMatchObject({ statusCode: 201, headers: { 'x-id': '7' } });
});

test('node:http2', async () => {
  const server = http2.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => [client.destroy(), server.close()]);
  client.request({ ':path': PATH }).on('error', () => {});
  const [req, res] = await once(server, 'request');
  res.setHeader('x-id', '7');
  expect(rowOf(req)).toBe(`Http2ServerRequest GET ${PATH}`);
  expect(savedAs(req)).toMatchObject({ method: 'GET', url: PATH, headers: { ':path': PATH } });
  expect(savedAs(res)).toMatchObject({ statusCode: 200, headers: { 'x-id': '7' } });
});
