// Koa, Fastify, hapi and Hono wrap Node's request and response, and forward to them through getters.
import { parse } from 'node:querystring';
import type { Field, KnownField, LibraryOpener } from '../openers/library-opener.js';
import { inheritedData, isObject, ownData, symbolData } from '../reflect.js';
import { outgoingHeaders, readUncached } from './http.js';
import { hasMethods, hasOwn } from '../openers/marks.js';

const INTERNALS = new Set(
  'app ctx req res request response raw log originalUrl matched router routerPath routerName captures'.split(
    ' ',
  ),
);

const member = (object: object, name: string) => ownData(object, name) as object;

/** A property of Node's own message. node:http2 has getters where node:http has data. */
const rawValue = (raw: object, name: string) => inheritedData(raw, name) ?? readUncached(raw, name);

const requestText = (raw: object) => ['method', 'url'].map((name) => rawValue(raw, name)).join(' ');

function requestFields(raw: object): KnownField[] {
  return ['method', 'url', 'headers'].map((name) => ({ name, read: () => rawValue(raw, name) }));
}

/** Parses the query here, since a framework's own getter would cache it on the request. */
function queryField(raw: object): KnownField {
  const read = () => ({ ...parse(/\?([^#]*)/.exec(String(rawValue(raw, 'url')))?.[1] ?? '') });
  return { name: 'query', read };
}

const koaStatus = (wrapper: object) => rawValue(member(wrapper, 'res'), 'statusCode');

function koaResponseFields(response: object): KnownField[] {
  return [
    { name: 'status', read: () => koaStatus(response) },
    { name: 'body', read: () => ownData(response, '_body') },
  ];
}

function koaContextFields(context: object): Field[] {
  const raw = member(context, 'req');
  const response = koaResponseFields(member(context, 'response'));
  return [
    ...requestFields(raw),
    queryField(raw),
    'params',
    ...response,
    'state',
    'request',
    'response',
  ];
}

const isKoaPart = (value: object) =>
  hasOwn(value, 'app', 'req', 'res') && hasMethods(value, 'toJSON');

/** Fastify stores a reply's headers apart from Node's until it sends them. */
function replyHeaders(reply: object): object {
  const unsent = symbolData(reply, 'fastify.reply.headers') as object | undefined;
  return { ...(outgoingHeaders(member(reply, 'raw')) as object), ...unsent };
}

const replyStatus = (reply: object) => rawValue(member(reply, 'raw'), 'statusCode');

function isFastifyPart(value: object): boolean {
  const symbols = Object.getOwnPropertySymbols(value);
  const isMarked = symbols.some(({ description }) => description?.startsWith('fastify.'));
  return isMarked && isObject(ownData(value, 'raw'));
}

const HAPI_INTERNALS = new Set(['events', 'logs', 'orig', 'paramsArray', 'raw', 'route', 'server']);

/** Node's request, which a Hono context has when it is served by Node. */
function honoIncoming(context: object): object | undefined {
  const environment = ownData(context, 'env');
  const incoming = isObject(environment) && ownData(environment, 'incoming');
  return isObject(incoming) ? incoming : undefined;
}

function honoFields(context: object): Field[] {
  const fields = requestFields(honoIncoming(context)!).map((field) => ({
    ...field,
    accessor: `.env.incoming.${field.name}`,
  }));
  const query = { ...queryField(honoIncoming(context)!), accessor: '.req.query()' };
  return [...fields, query, 'req', 'var', 'res'];
}

export const FRAMEWORK_OPENERS: readonly LibraryOpener<object>[] = [
  {
    mark: 'paramsArray',
    when: (value) => hasOwn(value, '_core', 'raw', 'payload', 'path'),
    preview: (request) => requestText(member(member(request, 'raw'), 'req')),
    fields: () => ['method', 'path', 'headers', 'query', 'params', 'payload', 'auth', 'response'],
    internals: HAPI_INTERNALS,
  },
  {
    mark: 'finalized',
    when: (value) => hasMethods(value, 'json', 'html') && honoIncoming(value) !== undefined,
    preview: (context) => requestText(honoIncoming(context)!),
    fields: honoFields,
    internals: new Set(['env']),
  },
  {
    mark: 'originalUrl',
    when: (value) => isKoaPart(value) && hasOwn(value, 'request', 'response', 'state'),
    type: () => 'Koa.Context',
    preview: (context) => requestText(member(context, 'req')),
    fields: koaContextFields,
    internals: INTERNALS,
  },
  {
    mark: 'ctx',
    when: (value) => isKoaPart(value) && hasOwn(value, 'ctx', 'response'),
    type: () => 'Koa.Request',
    preview: (request) => requestText(member(request, 'req')),
    fields(request) {
      const raw = member(request, 'req');
      return [...requestFields(raw), queryField(raw), 'params', 'body'];
    },
    internals: INTERNALS,
  },
  {
    mark: 'ctx',
    when: (value) => isKoaPart(value) && hasOwn(value, 'ctx', 'request'),
    type: () => 'Koa.Response',
    preview: (response) => String(koaStatus(response)),
    fields: (response) => [
      ...koaResponseFields(response),
      { name: 'headers', read: () => outgoingHeaders(member(response, 'res')) },
    ],
    internals: INTERNALS,
  },
  {
    mark: 'raw',
    when: (value) => hasOwn(value, 'params', 'query') && isFastifyPart(value),
    type: () => 'FastifyRequest',
    preview: (request) => requestText(member(request, 'raw')),
    fields: (request) => [...requestFields(member(request, 'raw')), 'query', 'params', 'body'],
    internals: INTERNALS,
  },
  {
    mark: 'raw',
    when: (value) => hasOwn(value, 'request') && isFastifyPart(value),
    type: () => 'FastifyReply',
    preview: (reply) => String(replyStatus(reply)),
    fields: (reply) => [
      { name: 'statusCode', read: () => replyStatus(reply) },
      { name: 'headers', read: () => replyHeaders(reply), accessor: '.getHeaders()' },
      'sent',
      'request',
    ],
    internals: INTERNALS,
  },
];
