// The web platform's classes keep their data in internals that say little to a reader.
import type { Opener } from '../opener.js';
import { inheritsFrom, prototypeChain, readBuiltIn } from '../reflect.js';

type WebClass =
  | 'URL'
  | 'URLSearchParams'
  | 'Headers'
  | 'FormData'
  | 'Request'
  | 'Response'
  | 'File'
  | 'Blob'
  | 'AbortSignal';

const prototypeNamed = (name: WebClass): object => globalThis[name].prototype;

/** The name is tested first because touching a global such as `Headers` loads all of fetch. */
function isInstance(name: WebClass): Opener['when'] {
  return (value) =>
    inheritsFrom(value, name) &&
    name in globalThis &&
    prototypeChain(value).includes(prototypeNamed(name));
}

function withFields(name: WebClass, fields: string, previewed: string): Opener<object> {
  const read = (value: object, field: string) => readBuiltIn(prototypeNamed(name), field, value);
  return {
    when: isInstance(name),
    children: (value) =>
      Object.fromEntries(fields.split(' ').map((field) => [field, read(value, field)])),
    preview: (value) =>
      previewed
        .split(' ')
        .flatMap((field) => (field ? String(read(value, field)) : []))
        .join(' ')
        .trim(),
  };
}

/** A name that occurs more than once gets an array of its values. */
function withEntries(name: WebClass): Opener<object> {
  return {
    when: isInstance(name),
    children(value) {
      const { entries } = prototypeNamed(name) as { entries: () => Iterable<[string, unknown]> };
      const groups = new Map<string, unknown[]>();
      for (const [key, item] of entries.call(value)) {
        if (groups.has(key)) groups.get(key)!.push(item);
        else groups.set(key, [item]);
      }
      return Object.fromEntries(
        Array.from(groups, ([key, items]) => [key, items.length === 1 ? items[0] : items]),
      );
    },
  };
}

export const WEB_OPENERS: readonly Opener[] = [
  withFields(
    'URL',
    'href origin protocol username password host hostname port pathname search searchParams hash',
    'href',
  ),
  withEntries('URLSearchParams'),
  withEntries('Headers'),
  withEntries('FormData'),
  withFields(
    'Request',
    'method url headers body bodyUsed signal redirect mode credentials cache referrer',
    'method url',
  ),
  withFields(
    'Response',
    'status statusText ok url headers body bodyUsed redirected type',
    'status statusText',
  ),
  withFields('File', 'name size type lastModified', 'name'),
  withFields('Blob', 'size type', ''),
  withFields('AbortSignal', 'aborted reason', ''),
];
