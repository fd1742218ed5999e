// The web platform's classes, shown by their public properties in place of their internals.
import { quote } from '#core/text/escape.js';
import type { KnownField, LibraryOpener } from '../openers/library-opener.js';
import { isObject, readBuiltIn } from '../reflect.js';
import { blobLoader, bodyLoader } from './fetch-body.js';
import { taggedPrototype } from '../openers/marks.js';
import { cached } from '#core/cached.js';

/** Reads a member from the class with this tag, ignoring a subclass's override. */
function read<Result>(value: object, tag: string, name: string): Result {
  return readBuiltIn(taggedPrototype(value, tag)!, name, value);
}

function withFields(tag: string, names: string[], previewed: string[]): LibraryOpener<object> {
  return {
    mark: names[0],
    when: (value) => taggedPrototype(value, tag) !== undefined,
    fields: (value) => names.map((name) => ({ name, read: () => read(value, tag, name) })),
    preview: (value) =>
      previewed
        .map((name) => String(read(value, tag, name)))
        .join(' ')
        .trim(),
  };
}

/** A Request or a Response. Its body is read from a clone, so that the program can still read it. */
function withBody(tag: string, names: string[], previewed: string[]): LibraryOpener<object> {
  const opener = withFields(tag, names, previewed);
  function loaderOf(message: object) {
    const body = read(message, tag, 'body');
    // Cloning a body that is a Node stream, as node-fetch has, stalls the original.
    const isWebStream = isObject(body) && taggedPrototype(body, 'ReadableStream');
    if (!isWebStream || read(message, tag, 'bodyUsed')) return undefined;
    return bodyLoader(message, () => read<() => Response>(message, tag, 'clone').call(message));
  }
  return {
    ...opener,
    fields: (message) =>
      (opener.fields!(message) as KnownField[]).map((field) =>
        field.name === 'body' ? { ...field, load: loaderOf(message) } : field,
      ),
    content(message) {
      const load = loaderOf(message);
      return load && { name: 'body', load };
    },
  };
}

function withBlobContent(opener: LibraryOpener<object>): LibraryOpener<object> {
  return { ...opener, content: (blob) => ({ name: 'content', load: blobLoader(blob as Blob) }) };
}

/** A name that occurs more than once gets an array of its values. */
function withEntries(tag: string): LibraryOpener<object> {
  const allOf = (name: string) =>
    tag === 'Headers' ? '.getSetCookie()' : `.getAll(${quote(name)})`;
  return {
    mark: 'append',
    when: (value) => taggedPrototype(value, tag) !== undefined,
    fields(value) {
      const entries = read<() => Iterable<[string, unknown]>>(value, tag, 'entries');
      const groups = new Map<string, unknown[]>();
      for (const [name, item] of entries.call(value)) {
        cached(groups, name, () => []).push(item);
      }
      return Array.from(groups, ([name, items]) =>
        items.length === 1
          ? { name, read: () => items[0], accessor: `.get(${quote(name)})` }
          : { name, read: () => items, accessor: allOf(name) },
      );
    },
  };
}

const words = (text: string) => text.split(' ');

const URL_FIELDS = words(
  'href origin protocol username password host hostname port pathname search searchParams hash',
);
const REQUEST_FIELDS = words(
  'method url headers body bodyUsed signal redirect mode credentials cache referrer',
);
const RESPONSE_FIELDS = words('status statusText ok url headers body bodyUsed redirected type');

export const WEB_OPENERS: readonly LibraryOpener<object>[] = [
  { ...withFields('URL', URL_FIELDS, ['href']), data: (url) => read(url, 'URL', 'href') },
  withEntries('URLSearchParams'),
  withEntries('Headers'),
  withEntries('FormData'),
  withBody('Request', REQUEST_FIELDS, ['method', 'url']),
  withBody('Response', RESPONSE_FIELDS, ['status', 'statusText', 'url']),
  withBlobContent(withFields('File', ['name', 'size', 'type', 'lastModified'], ['name'])),
  withBlobContent(withFields('Blob', ['size', 'type'], [])),
  withFields('AbortSignal', ['aborted', 'reason'], []),
];
