// Reads an object with an opener from the settings, which may throw.
import type { Key } from '#core/tree/node.js';
import { concatenated, labelKey, listOf, ROOT_KEY } from '#core/tree/nodes.js';
import type { Opener } from './opener.js';
import type { Owner } from '../contents/properties.js';
import { runQuery } from './queries.js';
import type { Reader } from '../reader.js';
import { NO_ROWS, readDefault, readSubstitute, type Reading } from '../reading.js';
import { thrownNode, thrownText } from '../thrown.js';

/** The errors that each reader has reported, so that none is repeated for every row. */
const reported = new WeakMap<Reader, Set<string>>();

function reportOnce(reader: Reader, opener: Opener, member: string, thrown: unknown): void {
  const { openers, report } = reader.settings;
  const name = `openers[${openers.indexOf(opener)}].${member}`;
  const names = reported.get(reader) ?? new Set();
  if (names.has(name)) return;
  reported.set(reader, names.add(name));
  report?.(`${name} threw ${thrownText(reader.plain.node(thrown, ROOT_KEY))}`);
}

/** The first opener that applies. A `when` that throws counts as false. */
export function findOpener(reader: Reader, object: object): Opener<object> | undefined {
  for (const opener of reader.settings.openers) {
    try {
      if (opener.when(object)) return opener;
    } catch (thrown) {
      reportOnce(reader, opener, 'when', thrown);
    }
  }
  return undefined;
}

interface Subject {
  readonly object: object;
  readonly owner: Owner | undefined;
  readonly key: Key;
}

function applyOpener(reader: Reader, subject: Subject, opener: Opener<object>): Reading {
  const { object, owner, key } = subject;
  const query = opener.query?.(object);
  const substitute = opener.children?.(object) ?? (query && {});
  const base = substitute
    ? readSubstitute(reader, owner, substitute)
    : readDefault(reader, object, owner);
  const preview = String(opener.preview?.(object) ?? '');
  function data(): unknown {
    try {
      return opener.data?.(object);
    } catch (thrown) {
      reportOnce(reader, opener, 'data', thrown);
      return undefined;
    }
  }
  return {
    ...base,
    opener,
    type: String(opener.type?.(object) ?? base.type),
    text: preview || base.text,
    note: undefined,
    // A preview replaces the object's own fields, but not rows that the opener chose.
    previewed: preview && !substitute ? NO_ROWS : base.previewed,
    mayDescribeItself: base.mayDescribeItself && !preview,
    data,
    relations: () => opener.relations?.(object) ?? [],
    activate: query && (() => runQuery(reader, key, query)),
  };
}

/** If the opener throws, the object is read without it, with the error as its first row. */
export function readWithOpener(reader: Reader, subject: Subject, opener: Opener<object>): Reading {
  try {
    return applyOpener(reader, subject, opener);
  } catch (thrown) {
    const plain = readDefault(reader, subject.object, subject.owner);
    // The error is read without openers, or one that always throws would recurse for ever.
    const failure = thrownNode(reader.plain, thrown, labelKey('opener failed'), true);
    return {
      ...plain,
      unfolded: undefined,
      children: concatenated(listOf([failure]), plain.children),
    };
  }
}
