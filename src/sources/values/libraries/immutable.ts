import type { LibraryOpener } from '../openers/library-opener.js';
import { flagged } from '../openers/marks.js';

type Collection = Iterable<never>;

function opener(type: string, children: (value: Collection) => object): LibraryOpener<Collection> {
  const mark = `@@__IMMUTABLE_${type.toUpperCase()}__@@`;
  return { ...flagged(mark), type: () => `Immutable.${type}`, children };
}

function listOpener(type: string): LibraryOpener<Collection> {
  return { ...opener(type, (list) => [...list]), accessor: (index) => `.get(${index})` };
}

// A lazy Seq is left out: iterating it runs the program's callbacks.
export const IMMUTABLE_OPENERS = [
  opener('Record', (record) => Object.fromEntries(record)),
  opener('Map', (map) => new Map(map)),
  opener('Set', (set) => new Set(set)),
  listOpener('List'),
  listOpener('Stack'),
];
