// The objects that a search has reached, and which of them lead to a match.
import { cached } from '#core/cached.js';
import { prototypeOf } from '../reflect.js';

/** How an object is reached from its holder. An opener, like a getter, may make it anew each time. */
export type Link = 'stored' | 'getter' | 'opener';

export class Entry {
  /** One of its rows may match, or a row of an object that was first reached through it. */
  leadsToMatch = false;
  /** Its own row may match, by its type or its text, wherever that row stands. */
  isMatch = false;
  readonly depth: number;
  readonly computedDepth: number;
  /** Only stored links lead to it from its root, so a later walk will meet the same parent. */
  readonly hasStablePath: boolean;
  /** For a long array, the entries of its elements by index, which spares looking each one up. */
  elements: (Entry | undefined)[] | undefined;
  /** The other objects that have a row for it. They lead to a match if that row matches. */
  #otherHolders: Entry[] | undefined;

  /** `parent` is the object through which it was first reached. A root has none. */
  constructor(
    readonly object: object,
    readonly parent?: Entry,
    link?: Link,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.computedDepth = (parent?.computedDepth ?? 0) + (link === 'getter' ? 1 : 0);
    this.hasStablePath = link === 'stored' && (parent!.hasStablePath || !parent!.parent);
  }

  addHolder(holder: Entry): void {
    if (this.isMatch || (this.leadsToMatch && !this.hasStablePath)) holder.markPath();
    else if (holder !== this.parent && holder !== this.#otherHolders?.at(-1)) {
      (this.#otherHolders ??= []).push(holder);
    }
  }

  markAsMatch(): void {
    this.isMatch = true;
    this.parent?.markPath();
    for (const holder of this.#otherHolders ?? []) holder.markPath();
  }

  /** An object is entered only from its parent, unless a getter may give a new parent next time. */
  isWorthVisitingFrom(holder: Entry | undefined): boolean {
    const isEnteredElsewhere = holder && this.hasStablePath && holder !== this.parent;
    return this.isMatch || (this.leadsToMatch && !isEnteredElsewhere);
  }

  /** Notes that this object, and so each of its ancestors, leads to a match. */
  markPath(): void {
    const unmarked: Entry[] = [this];
    for (let entry = unmarked.pop(); entry; entry = unmarked.pop()) {
      if (entry.leadsToMatch) continue;
      entry.leadsToMatch = true;
      if (entry.parent) unmarked.push(entry.parent);
      // One of its other holders may be a new copy of its parent.
      if (!entry.hasStablePath) {
        for (const holder of entry.#otherHolders ?? []) unmarked.push(holder);
      }
    }
  }
}

/** A Map stalls the program each time that it grows, for longer the larger it is. */
const MAX_MAP_SIZE = 2 ** 18;

/** A map of entries, which goes on in a new Map when one is full. */
class EntryMap {
  #latest = new Map<object, Entry>();
  readonly #full: Map<object, Entry>[] = [];

  get(object: object): Entry | undefined {
    let entry = this.#latest.get(object);
    for (let index = this.#full.length - 1; !entry && index >= 0; index--) {
      entry = this.#full[index]!.get(object);
    }
    return entry;
  }

  add(entry: Entry): void {
    if (this.#latest.set(entry.object, entry).size < MAX_MAP_SIZE) return;
    this.#full.push(this.#latest);
    this.#latest = new Map();
  }
}

const newEntryMap = () => new EntryMap();

export class EntryTable {
  size = 0;
  /** By prototype, which keeps most of the maps small. */
  readonly #byPrototype = new Map<object | null, EntryMap>();
  readonly #onNewEntry: (entry: Entry) => void;

  constructor(onNewEntry: (entry: Entry) => void) {
    this.#onNewEntry = onNewEntry;
  }

  get(object: object): Entry | undefined {
    return this.#byPrototype.get(prototypeOf(object))?.get(object);
  }

  /** Makes an entry for an object that had none. To a known one it only adds the holder. */
  reach(object: object, holder?: Entry, link?: Link): Entry {
    const entries = cached(this.#byPrototype, prototypeOf(object), newEntryMap);
    const known = entries.get(object);
    if (known && holder) known.addHolder(holder);
    if (known) return known;
    const entry = new Entry(object, holder, link);
    entries.add(entry);
    this.size++;
    this.#onNewEntry(entry);
    return entry;
  }
}
