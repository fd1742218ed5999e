// Finds which live objects lead to a match, without making a row or a node for most of them. It
// walks breadth first, and keeps for each object the one through which it was first reached.
// It may name an object that has no match, since the rows are tested afterwards, but misses none.
import { types } from 'node:util';
import { cached } from '#core/cached.js';
import { orColorCodes } from '#core/search/needle.js';
import type { Pattern } from '#core/search/pattern.js';
import { keyText, MAX_WHOLE_TEXT_LENGTH, searchableTexts } from '#core/search/search.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { MAX_COMPUTED_DEPTH, MAX_DEPTH, ROOT_KEY } from '#core/tree/nodes.js';
import { createPacer } from '#core/write/walking.js';
import { primitiveText } from '../classify.js';
import { isIndexName, isMostlyEmpty } from '../contents/collections.js';
import { MAX_KEY_LISTING_LENGTH, holdsData } from '../contents/contents.js';
import { ObjectNode } from '../object-node.js';
import type { Outcome } from '../outcome.js';
import type { Reader } from '../reader.js';
import { isObject, ownGetter, prototypeOf, type Getter } from '../reflect.js';
import { descriptionText } from '../self-description.js';
import { ClassCatalogue, type ClassFacts } from './class-facts.js';
import { DeferredCalls, DeferredPrivateFields } from './deferred-reads.js';
import { TextTests } from './text-tests.js';
import { describeThrown } from '../index.js';

/** A Map holds about 16 million entries. Beyond this many objects, every row has to be visited. */
const MAX_OBJECTS = 8_000_000;
const VALUES_PER_CLOCK_READING = 256;
const NO_PARAMETERS: readonly unknown[] = [];

/** What a search does not look into. */
export type Gap = 'closures' | 'getters' | 'descriptions' | 'keys' | 'depth';

export class Entry {
  /** One of its rows may match, or one of the objects that were first reached through it. */
  leadsToMatch = false;
  /** Its own row may match, by its type or its text, wherever it stands. */
  isMatch = false;
  /** The other objects that have a row for it, until it is known whether that row matches. */
  otherHolders: Entry[] | undefined;

  constructor(
    readonly object: object,
    readonly parent: Entry | undefined,
    readonly depth: number,
    readonly computedDepth: number,
    /** Its parent is stored data, and not something that a getter or an opener may make anew. */
    readonly hasLastingParent: boolean,
  ) {}
}

/** How an object is reached from its holder. */
type Link = 'stored' | 'getter' | 'other';

type Work = Generator<undefined, void>;

function markPathTo(entry: Entry): void {
  for (let each: Entry | undefined = entry; each && !each.leadsToMatch; each = each.parent) {
    each.leadsToMatch = true;
  }
}

function markAsMatch(entry: Entry): void {
  entry.isMatch = true;
  if (entry.parent) markPathTo(entry.parent);
  for (const holder of entry.otherHolders ?? []) markPathTo(holder);
  entry.otherHolders = undefined;
}

/** The node, if it is nothing but the reading of a live object. */
export function asLiveObject(node: Node): ObjectNode | undefined {
  return node instanceof ObjectNode && !types.isProxy(node) && node.label === undefined
    ? node
    : undefined;
}

export class MatchIndex {
  readonly gaps = new Set<Gap>();
  /** It has stopped for good, and rules nothing out. */
  hasGivenUp = false;
  readonly #reader: Reader;
  readonly #pattern: Pattern;
  readonly #classes: ClassCatalogue;
  /** By prototype, since one large Map would stall the program each time that it grows. */
  readonly #entries = new Map<object | null, Map<object, Entry>>();
  #entryCount = 0;
  #unread: Entry[] = [];
  readonly #rowTests: TextTests<Entry>;
  readonly #headingTests: TextTests<Entry>;
  readonly #privateFields = new DeferredPrivateFields<Entry>((entry, value) =>
    this.#follow(entry, value, 'stored'),
  );
  readonly #getters = new DeferredCalls<Entry>((entry, outcome) =>
    this.#takeGetter(entry, outcome),
  );
  readonly #describers = new DeferredCalls<Entry>((entry, outcome) =>
    this.#takeDescription(entry, outcome),
  );
  readonly #isDue = createPacer();
  #valueCount = 0;
  #work: Work | undefined;

  constructor(reader: Reader, pattern: Pattern) {
    this.#reader = reader;
    this.#pattern = pattern;
    this.#classes = new ClassCatalogue(reader);
    this.#rowTests = new TextTests(pattern, markPathTo);
    this.#headingTests = new TextTests(pattern, markAsMatch);
  }

  entryOf(object: object): Entry | undefined {
    return this.#entries.get(prototypeOf(object))?.get(object);
  }

  /** Has the object read by the next `complete`, if it has not been reached yet. */
  addRoot(object: object): Entry {
    return this.entryOf(object) ?? this.#add(new Entry(object, undefined, 0, 0, false));
  }

  /** Reads all that the roots lead to. Several jobs may wait here, and any may be cancelled. */
  *complete(): Task {
    while (!this.hasGivenUp && (this.#work || this.#unread.length > 0)) {
      this.#work ??= this.#readAll();
      try {
        if (this.#work.next().done) this.#work = undefined;
        else yield { label: 'Searching', done: this.#entryCount };
      } catch (error) {
        this.hasGivenUp = true;
        throw error;
      }
    }
  }

  #add(entry: Entry): Entry {
    cached(this.#entries, prototypeOf(entry.object), () => new Map()).set(entry.object, entry);
    this.#unread.push(entry);
    this.hasGivenUp ||= ++this.#entryCount > MAX_OBJECTS;
    return entry;
  }

  /** Stored data comes first, so that the reads which need the inspector add up to large batches. */
  *#readAll(): Work {
    const deferred = [this.#privateFields, this.#getters, this.#describers];
    for (;;) {
      while (this.#unread.length > 0) {
        const level = this.#unread;
        this.#unread = [];
        let position = 0;
        const upcoming = (steps: number) => level[position + steps]?.object;
        for (; position < level.length; position++) {
          this.#reader.ahead?.expect(upcoming);
          yield* this.#read(level[position]!);
        }
      }
      const due = deferred.find(({ isEmpty }) => !isEmpty);
      if (due) yield* due.run();
      else break;
    }
    this.#rowTests.flush();
    this.#headingTests.flush();
  }

  #shouldPause(): boolean {
    return ++this.#valueCount % VALUES_PER_CLOCK_READING === 0 && this.#isDue();
  }

  *#read(entry: Entry): Work {
    const { object } = entry;
    const isLongArray =
      !types.isProxy(object) && Array.isArray(object) && object.length > MAX_KEY_LISTING_LENGTH;
    const isUnlistable =
      types.isProxy(object) || ArrayBuffer.isView(object) || types.isModuleNamespaceObject(object);
    const names = isLongArray || isUnlistable ? [] : Object.keys(object);
    const facts = isUnlistable
      ? undefined
      : this.#classes.factsOf(object, Array.isArray(object) ? 0 : names.length);
    // Where only a describer can reach the state, its result is one of the rows.
    const isOpaque =
      facts?.kind === 'object' &&
      facts.describers.length > 0 &&
      facts.memberTexts.length === 0 &&
      !holdsData(object, names);
    if (!facts || isOpaque) return yield* this.#readAsNode(entry);

    this.#readHeading(entry, facts);
    if (!this.#mayEnter(entry)) return;
    this.#readClassMembers(entry, facts);
    if (facts.kind !== 'object') yield* this.#readElements(entry, facts);
    for (
      let index = facts.kind === 'array' ? firstNamed(names) : 0;
      index < names.length;
      index++
    ) {
      this.#rowTests.addName(names[index]!, entry);
      this.#followProperty(entry, names[index]!);
      if (this.#shouldPause()) yield;
    }
    if (this.#shouldPause()) yield;
  }

  #mayEnter({ depth, computedDepth }: Entry): boolean {
    const isWithinBounds = depth < MAX_DEPTH && computedDepth <= MAX_COMPUTED_DEPTH;
    if (!isWithinBounds) this.gaps.add('depth');
    return isWithinBounds;
  }

  #readHeading(entry: Entry, { typeTexts, describers }: ClassFacts): void {
    for (const text of typeTexts) this.#headingTests.addName(text, entry);
    for (const { method: fn, parameters } of describers) {
      this.#describers.add(fn, { fn, receiver: entry.object, parameters, subject: entry });
    }
  }

  #readClassMembers(entry: Entry, { memberTexts, getters, hasPrivateFields }: ClassFacts): void {
    for (const text of memberTexts) this.#rowTests.addName(text, entry);
    for (const getter of getters) this.#deferGetter(entry, getter, getter);
    if (hasPrivateFields) this.#privateFields.add(entry);
  }

  *#readElements(entry: Entry, { kind }: ClassFacts): Work {
    const { object } = entry;
    if (kind === 'array') {
      const { length } = object as unknown[];
      // A sparse array may be billions long.
      const indexes =
        length > MAX_KEY_LISTING_LENGTH && isMostlyEmpty(object as unknown[])
          ? Object.keys(object).filter(isIndexName)
          : undefined;
      for (let at = 0; at < (indexes?.length ?? length); at++) {
        this.#followProperty(entry, indexes?.[at] ?? at);
        if (this.#shouldPause()) yield;
      }
      return;
    }
    const pairs =
      kind === 'map' ? Map.prototype.entries.call(object) : Set.prototype.entries.call(object);
    for (const [key, value] of pairs as Iterable<[unknown, unknown]>) {
      if (kind === 'map') this.#readMapKey(entry, key);
      this.#follow(entry, value, 'stored');
      if (this.#shouldPause()) yield;
    }
  }

  #readMapKey(entry: Entry, key: unknown): void {
    if (!isObject(key)) return this.#rowTests.add(primitiveText(key), entry);
    this.gaps.add('keys');
    const text = cached(this.#keyTexts, key, () =>
      keyText({ kind: 'entry', index: 0, node: this.#reader.node(key, ROOT_KEY) })!,
    );
    if (text !== '') this.#rowTests.add(text, entry);
  }

  readonly #keyTexts = new Map<object, string>();

  #followProperty(entry: Entry, name: string | number): void {
    const getter = ownGetter(entry.object, name);
    // Each object may have a getter of its own for this name, made from the same source.
    if (getter) this.#deferGetter(entry, getter, name);
    else this.#follow(entry, (entry.object as Record<string, unknown>)[name], 'stored');
  }

  #deferGetter(entry: Entry, fn: Getter, topic: unknown): void {
    this.#getters.add(topic, {
      fn,
      receiver: entry.object,
      parameters: NO_PARAMETERS,
      subject: entry,
    });
  }

  #takeGetter(entry: Entry, outcome: Outcome | undefined): void {
    if (!outcome) this.gaps.add('getters');
    else if ('value' in outcome) this.#follow(entry, outcome.value, 'getter');
    else {
      this.#rowTests.add(describeThrown(outcome.thrown), entry);
      this.#follow(entry, outcome.thrown, 'getter');
    }
  }

  #takeDescription(entry: Entry, outcome: Outcome | undefined): void {
    if (!outcome) this.gaps.add('descriptions');
    const text = outcome && 'value' in outcome ? descriptionText(outcome.value) : '';
    if (text !== '') this.#headingTests.add(text, entry);
  }

  /** Takes the value of one of the holder's rows. */
  #follow(holder: Entry, value: unknown, link: Link): void {
    if (!isObject(value)) return this.#rowTests.add(primitiveText(value), holder);
    const known = this.entryOf(value);
    if (!known) {
      const computedDepth = holder.computedDepth + (link === 'getter' ? 1 : 0);
      const isLasting = link === 'stored' && (holder.hasLastingParent || !holder.parent);
      this.#add(new Entry(value, holder, holder.depth + 1, computedDepth, isLasting));
    } else if (known.isMatch || (known.leadsToMatch && !known.hasLastingParent)) {
      markPathTo(holder);
    } else if (known.parent !== holder && known.otherHolders?.at(-1) !== holder) {
      (known.otherHolders ??= []).push(holder);
    }
  }

  /** For what an opener shows, and for functions, errors, proxies and the like. */
  *#readAsNode(entry: Entry): Work {
    const node = this.#reader.node(entry.object, ROOT_KEY);
    for (const text of searchableTexts(node, this.#pattern)) this.#headingTests.add(text, entry);
    const hasLongText = node.textChunks && (node.size ?? Infinity) >= MAX_WHOLE_TEXT_LENGTH;
    if (hasLongText) markAsMatch(entry);
    if (node.kind === 'function') this.gaps.add('closures');
    if (node instanceof ObjectNode && node.refusedDescriber) this.gaps.add('descriptions');
    if (this.#mayEnter(entry)) yield* this.#readRows(entry, node);
    if (this.#isDue()) yield;
  }

  *#readRows(entry: Entry, { children, kind, lazyValue }: Node): Work {
    // A file searches its own bytes, and bytes are too many to look at twice.
    const { needle } = this.#pattern;
    const seek =
      needle && children?.seek && ((from: number) => children.seek!(orColorCodes(needle), from, 1));
    if (lazyValue || (kind === 'bytes' && !seek)) return markPathTo(entry);
    for (let index = 0; children && index < children.count; index++) {
      if (seek) index = yield* withoutSteps(seek(index));
      if (index < 0 || index >= children.count) return;
      yield* this.#readRow(entry, children.at(index));
      if (this.#isDue()) yield;
    }
  }

  *#readRow(entry: Entry, row: Node): Work {
    const live = asLiveObject(row);
    const texts = live ? [keyText(row.key) ?? ''] : searchableTexts(row, this.#pattern);
    for (const text of texts) this.#rowTests.add(text, entry);
    if (!live && row.kind === 'notice' && row.activate) this.gaps.add('getters');
    if (row.key.kind === 'entry' && row.key.node.identity) this.gaps.add('keys');
    if (row instanceof ObjectNode)
      this.#follow(entry, row.identity, row.computed ? 'getter' : 'other');
    else if (row.children && !row.unbounded) yield* this.#readRows(entry, row);
  }
}

/** The position of the first name that is not an index. An array's indexes come first. */
function firstNamed(names: readonly string[]): number {
  let position = names.length;
  while (position > 0 && !isIndexName(names[position - 1]!)) position--;
  return position;
}

function* withoutSteps<Result>(task: Task<Result>): Generator<undefined, Result> {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
    yield;
  }
}
