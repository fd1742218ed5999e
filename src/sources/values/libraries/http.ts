// Requests and responses of node:http and node:http2, with what Express and others add to them.
import { parse } from 'node:querystring';
import type { Field, KnownField, LibraryOpener } from '../openers/library-opener.js';
import {
  findDescriptor,
  functionName,
  getterOf,
  inheritedData,
  isObject,
  ownData,
  readBuiltIn,
} from '../reflect.js';
import { callLibrary, hasMethods, hasOwn, libraryPrototype } from '../openers/marks.js';

const INTERNALS = new Set(
  `aborted agent allowHalfOpen app baseUrl chunkedEncoding client complete connection destroyed
  finished httpVersion httpVersionMajor httpVersionMinor joinDuplicateHeaders maxHeaderSize
  maxHeadersCount maxRequestsOnConnectionReached outputData outputSize parser rawHeaders
  rawTrailers req res reusedSocket route sendDate shouldKeepAlive socket strictContentLength
  timeoutCb upgrade upgradeOrConnect useChunkedEncodingByDefault writable insecureHTTPParser
  method url statusCode statusMessage`.split(/\s+/),
);

/** Whether it is one of Express's two built-in parsers. Any other is the program's code. */
function isStockQueryParser(parser: unknown): boolean {
  if (typeof parser !== 'function') return false;
  return parser === parse || functionName(parser) === 'parseExtendedQueryString';
}

/** The primitives among these properties, with spaces between them. */
function fieldsText(object: object, ...names: string[]): string {
  const values = names.map((name) => inheritedData(object, name));
  return values.filter((value) => value && !isObject(value) && typeof value !== 'symbol').join(' ');
}

/** Runs a library's caching getter on a temporary child object, so the original is unchanged. */
export function readUncached(object: object, name: string): unknown {
  const prototype = libraryPrototype(object, name);
  if (!prototype || Object.hasOwn(object, name)) return ownData(object, name);
  return readBuiltIn(prototype, name, Object.create(object) as object);
}

export const outgoingHeaders = (message: object): unknown => callLibrary(message, 'getHeaders');

/** Express 5 parses the query in a getter. */
function queryField(request: object): Field {
  const app = inheritedData(request, 'app');
  const settings = isObject(app) ? ownData(app, 'settings') : undefined;
  const parser = isObject(settings) ? inheritedData(settings, 'query parser fn') : undefined;
  const isKnown = isStockQueryParser(parser);
  const isInherited = !Object.hasOwn(request, 'query');
  if (!isKnown || !isInherited || !getterOf(findDescriptor(request, 'query'))) return 'query';
  return uncachedField(request, 'query');
}

/** Headers given to `writeHead` alone are kept only as the text that was sent. */
function sentHeaderFields(message: object): Field[] {
  const headers = outgoingHeaders(message) as object;
  const field = { name: 'headers', read: () => headers, accessor: '.getHeaders()' };
  return Object.keys(headers).length === 0 && ownData(message, '_header') ? ['_header'] : [field];
}

const uncachedField = (object: object, name: string): KnownField => ({
  name,
  read: () => readUncached(object, name),
});

const isIncoming = (value: object) => hasOwn(value, 'rawHeaders', 'httpVersion', '_readableState');
const isOutgoing = (value: object) => hasOwn(value, 'outputData', '_header');
const isHttp2 = (value: object) => libraryPrototype(value, 'stream') !== undefined;

function outgoingRequestText(request: object): string {
  const part = (name: string) => fieldsText(request, name);
  const host = callLibrary<string | undefined>(request, 'getHeader', 'host') ?? part('host');
  return `${part('method')} ${part('protocol')}//${host}${part('path')}`;
}

function http2Text(message: object, ...names: string[]): string {
  return names.map((name) => readUncached(message, name)).join(' ');
}

export const HTTP_OPENERS: readonly LibraryOpener<object>[] = [
  // What a server receives.
  {
    mark: 'rawHeaders',
    when: (value) => isIncoming(value) && Boolean(ownData(value, 'method')),
    preview: (request) =>
      fieldsText(request, 'method', hasOwn(request, 'originalUrl') ? 'originalUrl' : 'url'),
    fields: (request) => [
      'method',
      'url',
      uncachedField(request, 'headers'),
      queryField(request),
      'params',
      'body',
    ],
    internals: INTERNALS,
  },
  // What a client receives.
  {
    mark: 'rawHeaders',
    when: isIncoming,
    preview: (response) => fieldsText(response, 'statusCode', 'statusMessage'),
    fields: (response) => [
      'statusCode',
      'statusMessage',
      uncachedField(response, 'headers'),
      'body',
    ],
    internals: INTERNALS,
  },
  // What a server sends.
  {
    mark: 'outputData',
    when: (value) => isOutgoing(value) && hasMethods(value, 'writeHead'),
    preview: (response) => fieldsText(response, 'statusCode', 'statusMessage'),
    fields: (response) => [
      'statusCode',
      'statusMessage',
      ...sentHeaderFields(response),
      'headersSent',
      'writableEnded',
    ],
    internals: INTERNALS,
  },
  // What a client sends.
  {
    mark: 'outputData',
    when: (value) => isOutgoing(value) && hasOwn(value, 'method', 'path'),
    preview: outgoingRequestText,
    fields: (request) => [
      'method',
      'protocol',
      'host',
      'path',
      ...sentHeaderFields(request),
      'res',
    ],
    internals: INTERNALS,
  },
  {
    mark: 'authority',
    when: (value) => isHttp2(value) && hasOwn(value, '_readableState'),
    preview: (request) => http2Text(request, 'method', 'url'),
    fields: (request) => [
      ...['method', 'url', 'headers'].map((name) => uncachedField(request, name)),
      'query',
      'params',
      'body',
    ],
    internals: INTERNALS,
  },
  {
    mark: 'createPushResponse',
    when: isHttp2,
    preview: (response) => http2Text(response, 'statusCode'),
    fields: (response) => [
      uncachedField(response, 'statusCode'),
      ...sentHeaderFields(response),
      'headersSent',
    ],
    internals: INTERNALS,
  },
];
