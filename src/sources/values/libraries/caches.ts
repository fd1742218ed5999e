// LRU caches, as their entries, most recently used first. Their own `get` and iterators would
// reorder entries, evict them or start timers.
import { types } from 'node:util';
import type { LibraryOpener } from '../openers/library-opener.js';
import { privateFields } from '../contents/private-fields.js';
import { callLibrary, hasMethods } from '../openers/marks.js';

interface Expiring {
  readonly value: unknown;
  readonly start?: number;
  readonly ttl?: number;
  readonly expiry?: number;
}

type Entry = readonly [key: unknown, item: Expiring];

function isFresh({ start, ttl, expiry }: Expiring): boolean {
  const end = expiry ?? (start && ttl ? start + ttl : Infinity);
  return end > Date.now();
}

function freshEntries(oldestFirst: readonly Entry[]): Map<unknown, unknown> {
  const fresh = oldestFirst.filter(([, item]) => isFresh(item));
  return new Map(fresh.reverse().map(([key, { value }]) => [key, value]));
}

/** quick-lru has two generations of entries. A key may be in both, and the newer one counts. */
function quickLruEntries(cache: object): Entry[] {
  const generations = privateFields(cache).map(({ value }) => value);
  const [newer, older] = generations.filter(types.isMap) as Map<unknown, Expiring>[];
  return [...[...older!].filter(([key]) => !newer!.has(key)), ...newer!];
}

export const CACHE_OPENERS: readonly LibraryOpener<object>[] = [
  // lru-cache, from version 7 on.
  {
    mark: 'purgeStale',
    when: (value) => hasMethods(value, 'dump', 'rentries', 'getRemainingTTL'),
    type: () => 'LRUCache',
    children: (cache) => freshEntries(callLibrary(cache, 'dump')),
  },
  // lru-cache up to version 6, whose dump has only the fresh entries.
  {
    mark: 'rforEach',
    when: (value) => hasMethods(value, 'dump', 'dumpLru', 'prune'),
    type: () => 'LRUCache',
    children: (cache) =>
      new Map(callLibrary<{ k: unknown; v: unknown }[]>(cache, 'dump').map(({ k, v }) => [k, v])),
  },
  {
    mark: 'entriesAscending',
    when: (value) => types.isMap(value) && hasMethods(value, 'entriesDescending', 'peek'),
    type: () => 'QuickLRU',
    children: (cache) => freshEntries(quickLruEntries(cache)),
  },
];
