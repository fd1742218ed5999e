import type { LibraryOpener } from '../openers/library-opener.js';
import { inheritedData, isObject, ownData } from '../reflect.js';
import { taggedPrototype } from '../openers/marks.js';

const INTERNALS = new Set(['name', 'isAxiosError', 'request']);

/** `GET https://example.com/a`, which the message of an axios error leaves out. */
function requestText(error: object): string {
  const config = ownData(error, 'config');
  const [method, url] = isObject(config) ? [ownData(config, 'method'), ownData(config, 'url')] : [];
  if (typeof method !== 'string' || typeof url !== 'string') return '';
  return ` (${method.toUpperCase()} ${url})`;
}

export const AXIOS_OPENERS: readonly LibraryOpener<object>[] = [
  // Its class has each of its methods as a getter.
  {
    mark: 'getContentType',
    when: (value) => taggedPrototype(value, 'AxiosHeaders') !== undefined,
    type: () => 'AxiosHeaders',
    fields: (headers) => Object.keys(headers),
  },
  {
    mark: 'isAxiosError',
    when: (value) =>
      inheritedData(value, 'isAxiosError') === true &&
      typeof ownData(value, 'message') === 'string',
    preview: (error) => (ownData(error, 'message') as string) + requestText(error),
    fields: () => ['message', 'code', 'status', 'response', 'config', 'stack', 'cause'],
    internals: INTERNALS,
  },
];
