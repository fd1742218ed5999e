// The merge key `<<`, which takes the entries of other maps into a map.
import { Form, type YamlStore } from './yaml-store.js';

type Entry = readonly [key: number, value: number];

function entriesOf(members: readonly number[]): Entry[] {
  const length = members.length / 2;
  return Array.from({ length }, (_, index) => [members[2 * index]!, members[2 * index + 1]!]);
}

/** The maps that an entry merges, if it is a merge. */
function mergedMaps(store: YamlStore, [key, value]: Entry): number[] | undefined {
  if (!store.isPlain(key) || store.textOf(key) !== '<<') return undefined;
  const maps = store.formOf(value) === Form.Sequence ? store.membersOf(value) : [value];
  return maps.every((map) => store.formOf(map) === Form.Map) ? [...new Set(maps)] : undefined;
}

/**
 * The keys and values of a map with each `<<` expanded. The map's own keys win, and then the first
 * map in a list. A key that a second `<<` merges again is an ordinary duplicate key.
 */
export function withMerges(store: YamlStore, members: readonly number[]): number[] {
  const entries = entriesOf(members).map((entry) => ({ entry, maps: mergedMaps(store, entry) }));
  const own = new Set(
    entries.filter(({ maps }) => !maps).map(({ entry }) => store.textOf(entry[0])),
  );
  const result: number[] = [];
  for (const { entry, maps } of entries) {
    if (!maps) {
      result.push(...entry);
      continue;
    }
    const taken = new Map<string, Entry>();
    for (const map of maps) {
      const named = entriesOf(store.membersOf(map)).map(
        (each) => [store.textOf(each[0]), each] as const,
      );
      for (const [name, each] of new Map(named)) {
        if (!own.has(name) && !taken.has(name)) taken.set(name, each);
      }
    }
    for (const [key, value] of taken.values()) result.push(store.addMergedKey(key), value);
  }
  return result;
}
